package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-shellwords"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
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
	if filepath.Separator == '\\' {
		line = strings.ReplaceAll(line, `\`, `\\`)
	}
	var parser shellwords.Parser
	args, err := parser.Parse(line)
	if err != nil {
		return store.Config{}, errors.New("close each quote, and put quotes around words with ( ) or `")
	}
	if parser.Position >= 0 {
		return store.Config{}, errors.New("no shell runs the command, so ; & | < > need quotes; to use them, write sh -c '…'")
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

func placeholders() []string {
	return []string{"{domain}", "{problem}", "{sas}", "{plan}", "{seed}", "{horizon}", "{time-limit}", "{memory-limit}", "{cwd}"}
}

func uses(config store.Config, placeholder string) bool {
	return slices.ContainsFunc(config.Args, func(arg string) bool { return strings.Contains(arg, placeholder) })
}

func anytime(config store.Config) bool {
	value, ok := config.Flag("--anytime")
	return !config.Peer && ok && value != "false"
}

// FindProgram returns the absolute path of a peer's program.
func FindProgram(peer store.Config, directory string) (string, error) {
	path, err := exec.LookPath(strings.ReplaceAll(peer.Args[0], "{cwd}", directory))
	if err != nil {
		return "", fmt.Errorf("cannot run %q: %w", peer.Args[0], errors.Unwrap(err))
	}
	return filepath.Abs(path)
}

// CheckFlags asks Strata whether it takes a configuration's flags, by giving
// it a task that is not there: it looks at its flags first.
func (r *Runner) CheckFlags(ctx context.Context, config store.Config, horizons []int) error {
	scratch, err := os.MkdirTemp("", "strata-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	absent := suite.Task{SASFile: "absent.sas"}
	line := r.commandLine(Jobs([]store.Config{config}, []suite.Task{absent}, 1, horizons)[0], "plan")
	probe := exec.CommandContext(ctx, line[0], line[1:]...)
	probe.Dir = scratch
	_, err = probe.Output()
	exit, ran := errors.AsType[*exec.ExitError](err)
	if !ran {
		return err
	}
	if exit.ExitCode() == exitUsage || exit.ExitCode() == exitUnsupported {
		return &UsageError{config.Name, strings.TrimSpace(string(exit.Stderr))}
	}
	return nil
}

// CheckHorizons reports whether a configuration fits a benchmark with or
// without fixed horizons.
func CheckHorizons(config store.Config, fixed bool) error {
	_, own := config.Flag("--horizon")
	switch placed := uses(config, "{horizon}"); {
	case placed && !fixed:
		return errors.New("{horizon} needs --horizons")
	case fixed && config.Peer && !placed:
		return errors.New("with --horizons, a peer's command needs {horizon}")
	case fixed && !config.Peer && own:
		return errors.New("with --horizons, leave out --horizon")
	}
	return nil
}

// inputs returns the files from which the job's planner reads its task, or
// nil if the task does not come in the form that it needs.
func (j Job) inputs() []string {
	fromSAS := j.Config.SAS || j.Task.ProblemFile == ""
	if j.Config.Peer {
		fromSAS = !uses(j.Config, "{problem}") && (uses(j.Config, "{sas}") || fromSAS)
	}
	switch {
	case j.Task.SASFile == "" && (fromSAS || uses(j.Config, "{sas}")), j.Task.ProblemFile == "" && !fromSAS:
		return nil
	case fromSAS:
		return []string{j.Task.SASFile}
	}
	return []string{j.Task.DomainFile, j.Task.ProblemFile}
}

// commandLine returns the job's command. Placeholders are replaced after the
// words were split, so that a file's name stays one word and plain text.
func (r *Runner) commandLine(job Job, planFile string) []string {
	seconds := strconv.FormatFloat(r.Limits.Seconds, 'f', -1, 64)
	megabytes := strconv.FormatInt(r.Limits.MemoryBytes>>20, 10)
	seed, horizon := strconv.Itoa(job.Seed), strconv.Itoa(job.Horizon)
	var pairs []string
	for i, value := range []string{
		job.Task.DomainFile, job.Task.ProblemFile, job.Task.SASFile, planFile, seed, horizon, seconds, megabytes, r.Directory,
	} {
		pairs = append(pairs, placeholders()[i], value)
	}
	replacer := strings.NewReplacer(pairs...)
	args := slices.Clone(job.Config.Args)
	for i := range args {
		args[i] = replacer.Replace(args[i])
	}
	if job.Config.Peer {
		args[0] = cmp.Or(r.Programs[job.Config.Name], args[0])
		return args
	}
	line := slices.Concat([]string{r.Strata, "plan"}, job.inputs(), []string{"--json", "--quiet", "--time-limit", seconds})
	if r.Limits.MemoryBytes > 0 {
		line = append(line, "--memory-limit", megabytes)
	}
	if job.Seed != 0 {
		line = append(line, "--seed", seed)
	}
	if job.Horizon != store.AnyHorizon {
		line = append(line, "--horizon", horizon)
	}
	// Otherwise the plan comes with the JSON, and no write to disk is timed.
	if anytime(job.Config) {
		line = append(line, "--plan-file", planFile)
	}
	return append(line, args...)
}
