package atomicfile

// This file keeps track of drafts and scratch folders, so that none outlives the program.

import (
	"errors"
	"maps"
	"os"
	"slices"
	"sync"
	"sync/atomic"
)

var temporary = struct {
	sync.Mutex
	names     map[string]bool
	abandoned bool
	// listed is a copy of names for [RemoveInCrash], which cannot take the lock.
	listed atomic.Pointer[[]string]
}{names: map[string]bool{}}

// Abandon makes every unfinished and future [Write] fail and leave nothing
// behind, and removes the folders of [NewScratch]. A program calls it before it
// exits without waiting for its writers.
func Abandon() {
	temporary.Lock()
	defer temporary.Unlock()
	temporary.abandoned = true
	for name := range temporary.names {
		_ = os.RemoveAll(name)
	}
}

// NewScratch makes a folder in the temporary directory, for [Discard] or
// [Abandon] to remove.
func NewScratch(prefix string) (string, error) {
	return track(func() (string, error) { return os.MkdirTemp("", prefix) })
}

// Discard removes a folder that [NewScratch] made.
func Discard(name string) {
	temporary.Lock()
	defer temporary.Unlock()
	if temporary.names[name] {
		_ = os.RemoveAll(name) // a draft is gone already if it was renamed
		delete(temporary.names, name)
		relist()
	}
}

// track remembers what create makes, unless the program is ending.
func track(create func() (name string, err error)) (string, error) {
	temporary.Lock()
	defer temporary.Unlock()
	if temporary.abandoned {
		return "", errors.New("the program is ending")
	}
	name, err := create()
	if err == nil {
		temporary.names[name] = true
		relist()
	}
	return name, err
}

func relist() { temporary.listed.Store(new(slices.Collect(maps.Keys(temporary.names)))) }
