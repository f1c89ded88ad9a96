package explicit

import "testing"

// MixFinely has everything take turns from the start, and as often as it can.
func MixFinely(t *testing.T) {
	oldTurn, oldStart := turn, lateStart
	turn, lateStart = 1, 0
	t.Cleanup(func() { turn, lateStart = oldTurn, oldStart })
}
