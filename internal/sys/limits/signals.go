package limits

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// OnSignals returns a context that ends with [ErrInterrupted] on SIGINT,
// SIGTERM or SIGHUP, and with [ErrTime] on SIGXCPU. Writing to a closed pipe
// becomes an ordinary error. The signals stay caught until the process ends.
func OnSignals(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	received := make(chan os.Signal, 1)
	signal.Notify(received, append(timeSignals(), os.Interrupt, syscall.SIGTERM)...)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(received, syscall.SIGHUP)
	}
	// Unlike ignoring it, catching SIGPIPE does not carry over to child processes.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		switch <-received {
		case os.Interrupt, syscall.SIGTERM, syscall.SIGHUP:
			cancel(ErrInterrupted)
		default:
			cancel(ErrTime)
		}
	}()
	return ctx
}
