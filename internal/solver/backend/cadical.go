//go:build cadical && cgo

package backend

import "github.com/strata-planner/strata/sat/cadical"

func linkedCadical() (backEnd, error) {
	return backEnd{factory: cadical.New, prover: cadical.Prove}, nil
}
