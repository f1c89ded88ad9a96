package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

// manual returns the text of each page, by its path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(testkit.Root(t), "docs", "*.md"))
	if len(paths) == 0 {
		t.Fatalf("the manual has no pages: %v", err)
	}
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(testkit.Root(t), "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return pages
}

// anchors returns the names that a Markdown viewer gives to a page's headings.
func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^a-z0-9 -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return names
}

func TestManualLinks(t *testing.T) {
	pages := manual(t)
	for path, page := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(page, -1) {
			target, anchor := path, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if !exists(target) || anchor != "" && !slices.Contains(anchors(pages[target]), anchor) {
				t.Errorf("%s: %s leads nowhere", filepath.Base(path), link[0][1:])
			}
		}
	}
}

// TestManualExamples runs the commands of each console block, and compares what they print.
func TestManualExamples(t *testing.T) {
	shell := testkit.Peer(t, "sh")
	for path, page := range manual(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.Symlink(filepath.Join(testkit.Root(t), "testdata"), filepath.Join(dir, "testdata")); err != nil {
				t.Skip(err)
			}
			for _, example := range examples(page) {
				command := exec.CommandContext(t.Context(), shell, "-c", example.command)
				command.Dir, command.Stdin = dir, strings.NewReader(example.input)
				// Many examples show an answer whose exit code is not 0.
				if got, err := command.CombinedOutput(); !example.output.Match(got) {
					t.Errorf("%s: %v, and it printed\n%swant\n%s", example.command, err, got, example.output)
				}
			}
		})
	}
}

type example struct {
	command, input string
	output         *regexp.Regexp
}

// examples leaves out the commands that need another program than Strata. A request of replan
// is input. In the output, a time stands for any time, "…" for any part of a line, and a line
// of only "…" for any lines.
func examples(page string) (found []example) {
	skipped, seconds := regexp.MustCompile(`(?m)^ *…\n`), regexp.MustCompile(`\d+\\\.\d+ s\b`)
	for _, block := range regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(page, -1) {
		for _, session := range strings.Split(block[1], "\n$ ")[1:] {
			command, rest, _ := strings.Cut(session+"\n", "\n")
			if strings.HasPrefix(command, "cake_lpr") || strings.Contains(command, "strata-verified") {
				continue
			}
			var input, output string
			for line := range strings.Lines(rest) {
				if strings.HasPrefix(line, `{"op"`) {
					input += line
				} else {
					output += regexp.QuoteMeta(line)
				}
			}
			output = strings.ReplaceAll(skipped.ReplaceAllString(output, `(.*\n)*`), "…", ".*")
			output = seconds.ReplaceAllString(output, `[\d.]+ s`)
			command = strings.Replace(command, "go run ./cmd/strata", "strata", 1)
			found = append(found, example{command, input, regexp.MustCompile("^" + output + "$")})
		}
	}
	return found
}
