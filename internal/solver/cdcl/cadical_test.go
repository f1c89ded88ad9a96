//go:build cadical && cgo

package cdcl_test

import (
	"testing"

	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat/cadical"
)

func TestAgreesWithCadical(t *testing.T) { sattest.Compare(t, newPlainSolver, cadical.New, 100) }
