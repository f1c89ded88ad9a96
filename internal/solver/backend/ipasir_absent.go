//go:build !(ipasir && cgo && unix)

package backend

func loadIpasir(string) (Factory, error) {
	return nil, &UnsupportedError{"IPASIR is not built into this program; " +
		"on Linux or macOS, install a C compiler and run `CGO_ENABLED=1 go install -tags ipasir ./cmd/strata`"}
}
