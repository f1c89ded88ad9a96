package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// run calls the program on a formula that was written, and returns a verdict
// that is well formed but not yet checked.
func (c *Command) run(ctx context.Context, f files) (sat.Answer, error) {
	running, kill := context.WithCancel(ctx)
	defer kill()
	process := exec.CommandContext(running, c.words[0], c.arguments(f)...)
	var complaints tail
	process.Stderr = &complaints
	process.WaitDelay = 500 * time.Millisecond // a stray grandchild may hold the pipes open

	var answer sat.Answer
	var runErr, readErr error
	if c.uses(modelPlaceholder) {
		runErr = runTied(process)
		answer, readErr = readAnswerFile(f.model)
	} else {
		output, input := io.Pipe()
		process.Stdout = input
		finished := make(chan struct{})
		go func() {
			runErr = runTied(process)
			close(finished)
			_ = input.Close()
		}()
		answer, readErr = sat.ReadAnswer(output)
		select {
		case <-finished:
		default: // it is still running, and its output is already rubbish
			kill()
			_ = output.Close()
			<-finished
			runErr = nil // the fault is the output, not how the kill ended it
		}
	}
	if err := ctx.Err(); err != nil {
		return sat.Answer{}, err
	}

	claimed := sat.Unknown
	if exit, exited := errors.AsType[*exec.ExitError](runErr); exited {
		if claimed = adapt.StatusOf(exit.ExitCode()); claimed == sat.Unknown {
			return sat.Answer{}, c.faultf("failed (%v)%s", exit, complaints.suffix())
		}
	} else if runErr != nil && !errors.Is(runErr, exec.ErrWaitDelay) {
		return sat.Answer{}, c.faultf("could not be run: %v", runErr)
	}
	switch {
	case readErr != nil:
		return sat.Answer{}, c.faultf("gave no readable answer: %v%s", readErr, complaints.suffix())
	case answer.Status == sat.Unknown:
		return sat.Answer{}, c.faultf("gave up%s", complaints.suffix())
	case claimed != sat.Unknown && claimed != answer.Status:
		return sat.Answer{}, c.faultf("answered %v, but its exit code means %v", answer.Status, claimed)
	}
	return answer, nil
}

func readAnswerFile(path string) (sat.Answer, error) {
	file, err := os.Open(path)
	if err != nil {
		return sat.Answer{}, errors.New("it wrote no {model} file")
	}
	defer func() { _ = file.Close() }()
	return sat.ReadAnswer(file)
}

// A tail keeps the end of what is written to it.
type tail struct{ text []byte }

func (t *tail) Write(p []byte) (int, error) {
	const kept = 300
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-kept):]
	return len(p), nil
}

func (t *tail) suffix() string {
	if text := bytes.TrimSpace(t.text); len(text) > 0 {
		return fmt.Sprintf("; its last words were %q", text)
	}
	return ""
}
