package prop

import (
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/meter"
)

// Grow makes room for n more elements. It doubles, where append would copy a
// large slice many more times, and keeps indices within 32 bits.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	if len(s)+n > datalog.MaxRows {
		meter.Abort(datalog.ErrTooLarge)
	}
	return append(make([]T, 0, min(2*len(s)+n, datalog.MaxRows)), s...)
}

// Lists is a list of lists of indices. The zero value is empty.
type Lists struct {
	ends  []int32
	items []int32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return len(l.ends) }

// At returns a list.
func (l *Lists) At(i int32) []int32 {
	if i == 0 {
		return l.items[:l.ends[0]]
	}
	return l.items[l.ends[i-1]:l.ends[i]]
}

// Add appends a copy of the list.
func (l *Lists) Add(list []int32) {
	l.items = append(l.items, list...)
	l.ends = append(l.ends, int32(len(l.items)))
}

// Bucket returns, for each key below keys, the items that pairs gives for it.
// It calls pairs twice.
func Bucket(keys int, pairs func(add func(key, item int32))) Lists {
	l := Lists{ends: make([]int32, keys)}
	pairs(func(key, _ int32) { l.ends[key]++ })
	total := int32(0)
	for key, count := range l.ends {
		l.ends[key] = total
		total += count
	}
	l.items = make([]int32, total)
	pairs(func(key, item int32) {
		l.items[l.ends[key]] = item
		l.ends[key]++
	})
	return l
}

// Invert returns, for each item below items, the lists that hold it.
func (l *Lists) Invert(items int) Lists {
	return Bucket(items, func(add func(key, item int32)) {
		for i := range int32(l.Len()) {
			for _, item := range l.At(i) {
				add(item, i)
			}
		}
	})
}
