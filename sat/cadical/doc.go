// Package cadical runs CaDiCaL, by Armin Biere and others, in this process.
//
// The package is empty unless it is built with cgo and the tag cadical. That
// needs a C++ compiler, cadical.hpp and libcadical.a, which Debian and Ubuntu
// have as libcadical-dev.
//
// When CaDiCaL cannot allocate, the error matches [syscall.ENOMEM].
package cadical
