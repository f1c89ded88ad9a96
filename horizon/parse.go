package horizon

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Builtin returns one specification for each kind of built-in schedule that
// has defaults, with those defaults spelled out. That is every kind but [List].
func Builtin() []string {
	return []string{Linear{}.String(), Geometric{}.String(), Bisect{}.String(), A{}.String(), B{}.String(), C{}.String()}
}

// Parse reads a schedule in one of these forms:
//
//	linear:STEP
//	geometric:RATE
//	bisect
//	list:HORIZON,HORIZON,...
//	A:WIDTH,STEP
//	B:SHARE,STEP,WIDTH
//	C:RATE,WIDTH
//
// Letter case does not matter. Parameters left off the end keep their defaults.
func Parse(spec string) (Schedule, error) {
	name, rest, hasParameters := strings.Cut(spec, ":")
	var p parameters
	if hasParameters {
		p.words = strings.Split(rest, ",")
	}
	var schedule Schedule
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "linear":
		schedule = Linear{Step: p.whole("step", 1)}
	case "geometric":
		schedule = Geometric{Rate: p.rate()}
	case "bisect":
		schedule = Bisect{}
	case "list":
		schedule = p.list()
	case "a":
		schedule = A{Width: p.whole("width", 1), Step: p.whole("step", 1)}
	case "b":
		schedule = B{Share: p.share(), Step: p.whole("step", 1), Width: p.whole("width", 1)}
	case "c":
		schedule = C{Rate: p.rate(), Width: p.whole("width", 1)}
	default:
		return nil, fmt.Errorf("unknown schedule %q; choose from %s or list:2,5,10", spec, strings.Join(Builtin(), ", "))
	}
	if p.err == nil && len(p.words) > 0 {
		p.err = fmt.Errorf("too many parameters; the full form is %v", schedule)
	}
	if p.err != nil {
		return nil, fmt.Errorf("schedule %q: %w", spec, p.err)
	}
	return schedule, nil
}

// parameters hands out the words of a specification in order, and zero once
// they run out. It stops at the first bad one.
type parameters struct {
	words []string
	err   error
}

func (p *parameters) next() (word string, ok bool) {
	if len(p.words) == 0 || p.err != nil {
		return "", false
	}
	word, p.words = p.words[0], p.words[1:]
	return strings.TrimSpace(word), true
}

func (p *parameters) whole(name string, least int) int {
	word, ok := p.next()
	if !ok {
		return 0
	}
	value, err := strconv.Atoi(word)
	if err != nil || value < least || value >= None {
		p.err = fmt.Errorf("the %s must be a whole number from %d to %d, not %q", name, least, None-1, word)
	}
	return value
}

func (p *parameters) rate() float64 {
	return p.fraction("the rate must be a number above 1", 1, math.MaxFloat64)
}

func (p *parameters) share() float64 {
	return p.fraction("the share must be a number above 0 and at most 1", 0, 1)
}

func (p *parameters) fraction(rule string, above, atMost float64) float64 {
	word, ok := p.next()
	if !ok {
		return 0
	}
	value, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(value) || value <= above || value > atMost {
		p.err = fmt.Errorf("%s, not %q", rule, word)
	}
	return value
}

func (p *parameters) list() List {
	if len(p.words) == 0 {
		p.err = errors.New("name the horizons, as in list:2,5,10")
	}
	var list List
	for len(p.words) > 0 && p.err == nil {
		list = append(list, p.whole("horizon", 0))
	}
	return list
}

// positiveOr and growthOr give a parameter that was left out its default.
func positiveOr(value, fallback int) int {
	if value > 0 {
		return value
	}
	return fallback
}

func growthOr(rate float64) float64 {
	if rate > 1 {
		return rate
	}
	return 1.41
}
