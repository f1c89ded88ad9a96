// Package exact is rational arithmetic without rounding. Small numbers, which are nearly all
// that tasks have, take no allocation.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// MaxBits limits a numerator or a denominator, as repeated squaring would fill any memory.
const MaxBits = 4096

// A Number is a fraction in lowest terms, or [Undefined], or [TooLong]. Equal numbers are ==,
// and the zero value is 0.
type Number struct {
	numerator int64
	form      int64  // the denominator less 1, or one of the marks below
	wide      string // the encoded big.Rat
}

const (
	isWide = -1 - iota
	isUndefined
	isTooLong
)

var (
	// Undefined is the value of a fluent that has none, of a division by zero, and of all
	// that is computed from them.
	Undefined = Number{form: isUndefined}
	// TooLong stands for a number of more than [MaxBits], and for all that is computed from it.
	TooLong = Number{form: isTooLong}
)

// Int returns a whole number, which must not be the least int64.
func Int(n int64) Number { return Number{numerator: n} }

// FromRat converts a fraction.
func FromRat(r *big.Rat) Number {
	switch bits := max(r.Num().BitLen(), r.Denom().BitLen()); {
	case bits < 64:
		return Number{numerator: r.Num().Int64(), form: r.Denom().Int64() - 1}
	case bits > MaxBits:
		return TooLong
	}
	encoded, _ := r.GobEncode() // fails only for numbers of gigabytes
	return Number{numerator: int64(r.Sign()), form: isWide, wide: string(encoded)}
}

var literal = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e([-+]?\d+))?|\d+/\d+)$`)
})

// Parse reads "12", "-0.5", "1e3" or "1/3".
func Parse(text string) (n Number, ok bool) {
	if text == "" || text[0] > '9' {
		return n, false
	} else if whole, err := strconv.ParseInt(text, 10, 63); err == nil {
		return Int(whole), true
	}
	parts := literal().FindStringSubmatch(text)
	if parts == nil {
		return n, false
	}
	if exponent, _ := strconv.Atoi(cmp.Or(parts[1], "0")); exponent > MaxBits || exponent < -MaxBits {
		return TooLong, true
	}
	if above, below, isRatio := strings.Cut(text, "/"); isRatio { // big.Rat would read "010/3" as octal
		a, _ := Parse(above)
		b, _ := Parse(below)
		return a.Div(b), b != Number{}
	}
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		return n, false
	}
	return FromRat(r), true
}

// Valid reports whether the number is neither [Undefined] nor [TooLong].
func (a Number) Valid() bool { return a.form >= isWide }

// Short reports whether the number is [Undefined], or has less than 64 bits above and below the line.
func (a Number) Short() bool { return a.form >= 0 || a.form == isUndefined }

// Rat returns a new copy of a valid number.
func (a Number) Rat() *big.Rat {
	if a.form >= 0 {
		return big.NewRat(a.numerator, a.form+1)
	}
	r := new(big.Rat)
	_ = r.GobDecode([]byte(a.wide)) // it is what FromRat encoded
	return r
}

// Whole returns the number if it is an int64.
func (a Number) Whole() (n int64, ok bool) { return a.numerator, a.form == 0 }

// Denominator returns that of a valid number.
func (a Number) Denominator() Number {
	if a.form >= 0 {
		return Int(a.form + 1)
	}
	return FromRat(new(big.Rat).SetInt(a.Rat().Denom()))
}

// Floor rounds a valid number down, and clamps it to half the range of an int64.
func (a Number) Floor() int64 {
	const most = math.MaxInt64 / 2
	if a.form >= 0 {
		floor := a.numerator / (a.form + 1)
		if a.form > 0 && a.numerator < 0 {
			floor--
		}
		return min(max(floor, -most), most)
	}
	r := a.Rat()
	if floor := new(big.Int).Div(r.Num(), r.Denom()); floor.BitLen() < 63 {
		return floor.Int64()
	}
	return a.numerator * most
}

// Float returns about the value, or NaN if there is none.
func (a Number) Float() float64 {
	switch {
	case a.form >= 0:
		return float64(a.numerator) / float64(a.form+1)
	case a.form == isWide:
		f, _ := a.Rat().Float64()
		return f
	}
	return math.NaN()
}

// Sign returns -1, 0 or 1 for a valid number, and 0 for any other.
func (a Number) Sign() int { return cmp.Compare(a.numerator, 0) }

// Less compares valid numbers.
func (a Number) Less(b Number) bool {
	if a.small() && b.small() {
		return a.numerator*(b.form+1) < b.numerator*(a.form+1)
	}
	return a.Rat().Cmp(b.Rat()) < 0
}

// small numbers can be multiplied crosswise and added without overflow.
func (a Number) small() bool {
	const limit = 1 << 31
	return uint64(a.form) < limit-1 && -limit < a.numerator && a.numerator < limit
}

func reduced(numerator, denominator int64) Number {
	if denominator == 1 {
		return Int(numerator)
	}
	a, b := max(numerator, -numerator), denominator
	for b != 0 {
		a, b = b, a%b
	}
	return Number{numerator: numerator / a, form: denominator/a - 1}
}

func slowly(operation func(z, x, y *big.Rat) *big.Rat, a, b Number) Number {
	switch {
	case a.form == isUndefined || b.form == isUndefined:
		return Undefined
	case a.form == isTooLong || b.form == isTooLong:
		return TooLong
	}
	return FromRat(operation(new(big.Rat), a.Rat(), b.Rat()))
}

// Add returns a + b.
func (a Number) Add(b Number) Number {
	if a.small() && b.small() {
		return reduced(a.numerator*(b.form+1)+b.numerator*(a.form+1), (a.form+1)*(b.form+1))
	}
	return slowly((*big.Rat).Add, a, b)
}

// Neg returns -a.
func (a Number) Neg() Number {
	if a.form == isWide {
		return FromRat(new(big.Rat).Neg(a.Rat()))
	}
	a.numerator = -a.numerator
	return a
}

// Sub returns a - b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a * b.
func (a Number) Mul(b Number) Number {
	if a.small() && b.small() {
		return reduced(a.numerator*b.numerator, (a.form+1)*(b.form+1))
	}
	return slowly((*big.Rat).Mul, a, b)
}

// Div returns a / b.
func (a Number) Div(b Number) Number {
	switch {
	case b == Number{}:
		return Undefined
	case a.small() && b.small():
		sign := int64(b.Sign())
		return reduced(sign*a.numerator*(b.form+1), sign*b.numerator*(a.form+1))
	}
	return slowly((*big.Rat).Quo, a, b)
}

// Scale returns the least multiple of a whole scale that makes a valid number whole too.
func Scale(scale, a Number) Number {
	if product := scale.Mul(a); product.Valid() {
		return scale.Mul(product.Denominator())
	}
	return TooLong
}

// String returns what [Text] does, or "undefined".
func (a Number) String() string {
	switch a.form {
	case 0:
		return strconv.FormatInt(a.numerator, 10)
	case isUndefined:
		return "undefined"
	case isTooLong:
		return "too long"
	}
	return Text(a.Rat())
}

// Text returns "4.25", or a ratio such as "1/3" if no decimal is exact.
func Text(r *big.Rat) string {
	if digits, ends := r.FloatPrec(); ends {
		return r.FloatString(digits)
	}
	return r.RatString()
}
