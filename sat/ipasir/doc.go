// Package ipasir loads, at run time, any shared library that implements
// IPASIR, the incremental interface of the SAT competitions.
//
// The package is empty unless it is built with cgo and the tag ipasir, on a
// Unix system. The tag keeps the dynamic linker out of programs that do not
// need it.
package ipasir
