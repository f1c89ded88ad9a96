package cdcl

import (
	"context"
	"errors"
	"testing"

	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/sat"
)

// endlessLayer calls a function before each clause.
func endlessLayer(before func(count int)) *layered.Layer {
	return &layered.Layer{Variables: 2, Clauses: func(yield func([]sat.Lit) bool) {
		for count := 0; ; count++ {
			if before(count); !yield([]sat.Lit{sat.Var(2).Neg(), sat.Var(3).Neg()}) {
				return
			}
		}
	}}
}

func TestAStencilRefusesMoreThanItCanNumber(t *testing.T) {
	if _, err := newStencil(t.Context(), endlessLayer(func(int) {}), 1000); !errors.Is(err, sat.ErrFull) {
		t.Errorf("got %v", err)
	}
}

func TestBuildingAStencilEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := NewStencil(ctx, endlessLayer(func(count int) {
		if count == 1000 {
			cancel()
		} else if count > 1_000_000 {
			t.Fatal("it goes on")
		}
	}))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
