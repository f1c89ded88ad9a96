package runner

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-shellwords"

	"github.com/strata-planner/strata/internal/bench/store"
)

// ParseConfig reads "NAME=FLAGS OF PLAN".
func ParseConfig(spec string) (store.Config, error) {
	config, err := parse(spec, "NAME=FLAGS, as in 'slow=--schedule linear:1'")
	if err == nil && len(config.Args) > 0 && !strings.HasPrefix(config.Args[0], "-") {
		err = fmt.Errorf("%q is not a flag of strata plan; for another program, use --peer", config.Args[0])
	}
	return config, err
}

// ParsePeer reads "NAME=COMMAND".
func ParsePeer(spec string) (store.Config, error) {
	config, err := parse(spec, "NAME=COMMAND, as in 'other=planner {domain} {problem} {plan}'")
	config.Peer = true
	if err == nil && len(config.Args) == 0 {
		err = errors.New("the command is empty")
	}
	return config, err
}

func parse(spec, form string) (store.Config, error) {
	name, line, ok := strings.Cut(spec, "=")
	name = strings.TrimSpace(name)
	if !ok || name == "" || strings.HasPrefix(name, "--") {
		return store.Config{}, errors.New("write " + form)
	}
	if !utf8.ValidString(spec) || strings.ContainsFunc(name, unicode.IsControl) {
		return store.Config{}, errors.New("it holds a control character or is not UTF-8")
	}
	args, err := SplitWords(line)
	if err != nil {
		return store.Config{}, err
	}
	placeholder := regexp.MustCompile(`(^|[^$])(\{[a-z_-]+\})`)
	for _, match := range placeholder.FindAllStringSubmatch(line, -1) {
		// Strata's own --solver exec:… has placeholders too.
		if known := append(placeholders(), "{cnf}", "{proof}"); !slices.Contains(known, match[2]) {
			return store.Config{}, fmt.Errorf("unknown placeholder %s; there are %s", match[2], strings.Join(placeholders(), " "))
		}
	}
	return store.Config{Name: name, Args: args}, nil
}

// SplitWords splits a line as a shell would, and refuses what needs a shell.
func SplitWords(line string) ([]string, error) {
	if filepath.Separator == '\\' {
		line = strings.ReplaceAll(line, `\`, `\\`)
	}
	var parser shellwords.Parser
	words, err := parser.Parse(line)
	if err != nil {
		return nil, errors.New("close each quote, and put quotes around words with ( ) or `")
	}
	if parser.Position >= 0 {
		return nil, errors.New("no shell runs the command, so ; & | < > need quotes; to use them, write sh -c '…'")
	}
	return words, nil
}
