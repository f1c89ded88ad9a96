// Package crash gives a program a last word when the Go runtime is about to
// end it. No recover catches a failed allocation or a panic in another
// goroutine; the runtime prints every stack and exits with code 2, which
// experiment scripts take for something else.
//
// It works on Linux only. Importing it changes how a process ends that has no
// memory to start in, so it is for commands and not for the library.
package crash

// An Ending is how the process ends after one kind of crash.
type Ending struct {
	Code int
	// Message is the line on standard error. After a panic the runtime's reason follows.
	Message string
	// Report, if not nil, returns what goes to standard output. It must not
	// allocate, lock or store a pointer.
	Report func() []byte
}

// Endings are what [Intercept] does in place of the runtime.
type Endings struct {
	OutOfMemory, OutOfTime, Other Ending
	// Tidy, if not nil, runs first, under the same rules as a Report.
	Tidy func()
}

// CodeWithoutMemory is the exit code of a process that runs out of memory
// before [Intercept], as when "ulimit -v" leaves the runtime no room to start.
const CodeWithoutMemory = 22
