//go:build ipasir && cgo && unix

package backend

import "github.com/strata-planner/strata/sat/ipasir"

func loadIpasir(path string) (Factory, error) {
	library, err := ipasir.Open(path)
	if err != nil {
		return nil, err
	}
	return library.New, nil
}
