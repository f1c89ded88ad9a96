package limits

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestUnits(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90": 90 * time.Second, "90S": 90 * time.Second, "0.5": time.Second / 2, "1h30m": 90 * time.Minute,
		"": 0, "0": 0, "-1": 0, "soon": 0, "nan": 0, "99999999999999": 0,
	} {
		var got Duration
		if err := got.Set(text); got != Duration(want) || (err != nil) != (want == 0) {
			t.Errorf("time %q reads as %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]Bytes{
		"4096": 4 << 30, "4096M": 4 << 30, "8g": 8 << 30, "1.5 GiB": 3 << 29, "512kb": 512 << 10,
		"": 0, "0": 0, "-1G": 0, "G": 0, "8b": 0, "8gg": 0, "nan": 0, "inf": 0, "1e30": 0,
	} {
		var got Bytes
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("size %q reads as %d, %v", text, got, err)
		}
	}
}

func TestTimeLimit(t *testing.T) {
	limits := Limits{Time: Duration(time.Millisecond)}
	got, err := Run(t.Context(), limits, func(ctx context.Context) (string, error) {
		<-ctx.Done()
		return "partial", ctx.Err()
	})
	if got != "partial" || !errors.Is(err, ErrTime) {
		t.Errorf("work that stops gives %q, %v", got, err)
	}
	_, err = Run(t.Context(), limits, func(context.Context) (string, error) {
		<-t.Context().Done()
		return "late", nil
	})
	if !errors.Is(err, ErrTime) {
		t.Errorf("work that goes on gives %v", err)
	}
}

func TestMemoryLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	_, err := Run(t.Context(), Limits{Memory: Resident() + 32<<20}, func(ctx context.Context) (int, error) {
		var blocks [][]byte
		defer runtime.KeepAlive(&blocks)
		for ctx.Err() == nil && len(blocks) < 1024 {
			block := make([]byte, 1<<20)
			for i := 0; i < len(block); i += 1024 {
				block[i] = 1
			}
			blocks = append(blocks, block)
		}
		return len(blocks), ctx.Err()
	})
	if !errors.Is(err, ErrMemory) {
		t.Errorf("got %v", err)
	}
}
