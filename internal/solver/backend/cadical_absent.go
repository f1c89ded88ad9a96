//go:build !(cadical && cgo)

package backend

func linkedCadical() (backEnd, error) {
	return backEnd{}, &UnsupportedError{"CaDiCaL is not built into this program; " +
		"install libcadical-dev and a C++ compiler and run `CGO_ENABLED=1 go install -tags cadical ./cmd/strata`, " +
		"or use --solver exec:'cadical {cnf} {proof}'"}
}
