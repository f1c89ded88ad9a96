package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

const megabyte = 1 << 20

func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "supervise":
		if Supervise(context.Background(), os.Stdin, os.Stdout) != nil {
			os.Exit(1)
		}
	case "hold":
		memory := touch(100 * megabyte)
		time.Sleep(time.Minute)
		runtime.KeepAlive(memory)
	case "spike":
		touch(100 * megabyte)
	default:
		os.Exit(m.Run())
	}
}

func touch(bytes int) []byte {
	memory := make([]byte, bytes)
	for i := 0; i < bytes; i += 1024 {
		memory[i] = 1
	}
	return memory
}

func self(t *testing.T) string {
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func script(t *testing.T, text string) Command {
	return Command{Args: []string{"/bin/sh", "-c", text, self(t)}, Scratch: Scratch(t.TempDir()), Time: 30 * time.Second}
}

func run(t *testing.T, command Command) Usage {
	t.Helper()
	usage, err := Run(t.Context(), []string{self(t), "supervise"}, command)
	if err != nil {
		t.Fatal(err)
	}
	return usage
}

// printedPids waits until the command has printed count process ids.
func printedPids(command Command, count int) (pids []int) {
	for range 3000 {
		text, _ := os.ReadFile(command.Scratch.Stdout())
		if words := strings.Fields(string(text)); len(words) == count {
			for _, word := range words {
				pid, _ := strconv.Atoi(word)
				pids = append(pids, pid)
			}
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	return pids
}

func wantGone(t *testing.T, pids []int) {
	t.Helper()
	if len(pids) == 0 {
		t.Fatal("the command printed no process ids")
	}
	for _, pid := range pids {
		if err := syscall.Kill(pid, 0); !errors.Is(err, syscall.ESRCH) {
			t.Errorf("process %d is still there: %v", pid, err)
		}
	}
}

func TestExitCodeOutputAndDirectory(t *testing.T) {
	command := script(t, "pwd; exit 7")
	usage := run(t, command)
	printed, _ := os.ReadFile(command.Scratch.Stdout())
	if usage.ExitCode != 7 || usage.KilledAt != "" || string(printed) != command.Scratch.Work()+"\n" {
		t.Errorf("got %+v and %q", usage, printed)
	}
	if usage := run(t, script(t, "kill -SEGV $$")); usage.ExitCode != 139 {
		t.Errorf("a crash gave exit code %d", usage.ExitCode)
	}
}

func TestPeakMemoryIsTheCommandsOwn(t *testing.T) {
	ballast := touch(200 * megabyte)
	if peak := run(t, script(t, "true")).PeakBytes; peak <= 0 || peak > 50*megabyte {
		t.Errorf("a shell's peak is %d bytes", peak)
	}
	runtime.KeepAlive(ballast)
	if peak := run(t, script(t, `"$0" spike; true`)).PeakBytes; peak < 100*megabyte {
		t.Errorf("a short-lived child of 100 MB gave a peak of %d bytes", peak)
	}
}

func TestMemoryLimitCoversAllProcesses(t *testing.T) {
	command := script(t, `"$0" hold & "$0" hold & wait`)
	command.MemoryBytes = 170 * megabyte
	if usage := run(t, command); usage.KilledAt != MemoryLimit || usage.PeakBytes < command.MemoryBytes {
		t.Errorf("got %+v", usage)
	}
}

func TestTimeLimitEndsAndCountsDescendants(t *testing.T) {
	command := script(t, "while :; do :; done & echo $!; setsid sleep 60 & echo $!; wait")
	command.Time = time.Second
	usage := run(t, command)
	if usage.KilledAt != TimeLimit || usage.Wall < command.Time || usage.CPU < 20*time.Millisecond {
		t.Errorf("got %+v", usage)
	}
	wantGone(t, printedPids(command, 2))
}

func TestNothingOutlivesACommandThatExits(t *testing.T) {
	command := script(t, "sleep 60 & echo $!")
	if usage := run(t, command); usage.KilledAt != "" || usage.ExitCode != 0 {
		t.Errorf("got %+v", usage)
	}
	wantGone(t, printedPids(command, 1))
}

func TestCancellingEndsTheCommandAndRemovesItsScratch(t *testing.T) {
	command := script(t, "sleep 60 & echo $!; wait")
	ctx, cancel := context.WithCancel(t.Context())
	pids := make(chan []int, 1)
	go func() {
		pids <- printedPids(command, 1)
		cancel()
	}()
	if _, err := Run(ctx, []string{self(t), "supervise"}, command); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantGone(t, <-pids)
	if _, err := os.Stat(string(command.Scratch)); err == nil {
		t.Error("the scratch directory is still there")
	}
}

func TestMissingProgram(t *testing.T) {
	command := script(t, "")
	command.Args = []string{"/no/such/planner"}
	_, err := Run(t.Context(), []string{self(t), "supervise"}, command)
	if !strings.Contains(fmt.Sprint(err), "cannot run /no/such/planner") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkFloor reports what is measured for a program that does nothing.
func BenchmarkFloor(b *testing.B) {
	program, err := exec.LookPath("true")
	if err != nil {
		b.Skip(err)
	}
	least := Usage{Wall: time.Hour, PeakBytes: 1 << 40}
	for b.Loop() {
		command := Command{Args: []string{program}, Scratch: Scratch(b.TempDir()), Time: time.Minute}
		usage, err := Run(b.Context(), []string{os.Args[0], "supervise"}, command)
		if err != nil {
			b.Fatal(err)
		}
		least.Wall, least.PeakBytes = min(least.Wall, usage.Wall), min(least.PeakBytes, usage.PeakBytes)
	}
	b.ReportMetric(least.Wall.Seconds()*1000, "least-ms")
	b.ReportMetric(float64(least.PeakBytes)/megabyte, "least-MB")
}
