package limits

import (
	"context"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/strata-planner/strata/internal/sys/crash"
)

// A watch backs up the limits, which are enforced in three steps. At a limit the
// context ends. Past it by 3% of the memory, or by the grace period, [Run]
// abandons the work. Past it by 8%, or by twice that period, the process ends.
//
// The last step is for a huge slice that is being copied. That cannot be
// preempted, so it holds up the collector and with it every goroutine that
// allocates. The watch therefore allocates nothing, and has a processor beside
// those of the copy and of the waiting collector.
type watch struct {
	started time.Time
	time    time.Duration
	memory  Bytes
	cancel  context.CancelCauseFunc
	// overrun receives when the work is to be abandoned at once.
	overrun chan struct{}

	mutex   sync.Mutex
	stopped bool
}

func startWatch(limits Limits, cancel context.CancelCauseFunc) *watch {
	w := &watch{
		started: time.Now(), time: time.Duration(limits.Time), memory: limits.Budget(),
		cancel: cancel, overrun: make(chan struct{}, 1),
	}
	if w.time == 0 && w.memory == 0 {
		return w
	}
	if w.time == 0 {
		w.time = math.MaxInt64
	}
	if w.memory > 0 {
		debug.SetMemoryLimit(int64(w.memory - w.memory/8)) // collect harder before giving up
	}
	if runtime.GOMAXPROCS(0) < 3 {
		runtime.GOMAXPROCS(3)
	}
	go func() {
		for pause, goOn := w.check(); goOn; pause, goOn = w.check() {
			time.Sleep(pause)
		}
	}()
	return w
}

func (w *watch) stop() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.stopped = true
}

func (w *watch) check() (pause time.Duration, goOn bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.stopped {
		return 0, false
	}
	pause = w.checkTime()
	if w.memory > 0 {
		pause = min(pause, w.checkMemory())
	}
	return min(max(pause, time.Millisecond), time.Second), true
}

func (w *watch) checkTime() (pause time.Duration) {
	left := w.time - time.Since(w.started)
	if left > 0 {
		return left
	}
	if left < -2*grace {
		crash.OutOfTime()
	}
	return grace / 10
}

func (w *watch) checkMemory() (pause time.Duration) {
	const fastestGrowth = 4 << 20 // bytes a millisecond
	left := w.memory - Resident()
	if left < 0 {
		w.cancel(ErrMemory)
	}
	if left < -w.memory/32 && len(w.overrun) == 0 {
		w.overrun <- struct{}{}
	}
	if left < -w.memory/12 {
		crash.OutOfMemory()
	}
	return time.Duration(left/fastestGrowth) * time.Millisecond
}
