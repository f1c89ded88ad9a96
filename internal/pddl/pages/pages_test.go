package pages

import (
	"slices"
	"testing"
)

func TestReleaseKeepsNeighbours(t *testing.T) {
	for _, span := range [][2]int{{0, 0}, {1, 2}, {3, 5000}, {1, 1 << 20}, {1023, 1<<20 + 1025}} {
		s := slices.Repeat([]int32{1}, 1<<21)
		Release(s[span[0]:span[1]])
		if slices.Contains(s[:span[0]], 0) || slices.Contains(s[span[1]:], 0) {
			t.Errorf("releasing %v changes other elements", span)
		}
	}
}
