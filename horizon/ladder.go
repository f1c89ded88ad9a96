package horizon

import "math"

// A ladder is an ascending series of horizons, given as the function that
// finds its first rung at or above a horizon. Rungs are floats so that no
// parameter can make them overflow.
type ladder func(atLeast int) float64

func multiples(step int) ladder {
	return func(atLeast int) float64 {
		return math.Ceil(float64(atLeast)/float64(step)) * float64(step)
	}
}

func powers(first, rate float64) ladder {
	return func(atLeast int) float64 {
		if float64(atLeast) <= first {
			return first
		}
		exponent := math.Ceil(math.Log((float64(atLeast)-0.5)/first) / math.Log(rate))
		return max(float64(atLeast), math.Round(first*math.Pow(rate, exponent)))
	}
}
