package limits

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A Duration is a flag's value such as 90, 90s, 5m or 1h30m. A bare number is
// in seconds.
type Duration time.Duration

// Set implements the flag interface.
func (d *Duration) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value <= 0 {
		return errors.New("expected a positive time such as 90, 90s or 5m")
	}
	*d = Duration(value)
	return nil
}

// Type implements the flag interface.
func (d *Duration) Type() string { return "time" }

func (d Duration) String() string {
	if d == 0 {
		return ""
	}
	return time.Duration(d).String()
}

// Bytes is a flag's value such as 4096, 4096M or 8G. A bare number is in MiB,
// and all units are powers of 1024.
type Bytes int64

// Set implements the flag interface.
func (b *Bytes) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	number := strings.TrimRight(text, "kmgtib")
	shift, known := 20, number == text
	for i, letter := range []string{"k", "m", "g", "t"} {
		if unit := text[len(number):]; unit == letter || unit == letter+"b" || unit == letter+"ib" {
			shift, known = 10*(i+1), true
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	value = math.Ldexp(value, shift)
	if !known || err != nil || math.IsNaN(value) || value < 1 || value > 1<<60 {
		return errors.New("expected a positive size such as 4096, 4096M or 8G")
	}
	*b = Bytes(value)
	return nil
}

// Type implements the flag interface.
func (b *Bytes) Type() string { return "size" }

func (b Bytes) String() string {
	if b == 0 {
		return ""
	}
	return fmt.Sprintf("%d MiB", (b+1<<19)>>20)
}
