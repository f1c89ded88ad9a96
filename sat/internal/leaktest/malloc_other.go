//go:build !(linux && cgo && (cadical || ipasir))

package leaktest

func cBytes() int { return 0 }
