package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12", "+7": "7", "-0.50": "-0.5", ".25": "0.25", "3.": "3", "1e3": "1000", "25e-3": "0.025", "2/6": "1/3", "010/4": "2.5", "010.5": "10.5",
		"123456789012345678901234567890": "123456789012345678901234567890", "1e5000": "too long", "1e99999999999999999999": "too long",
		"": "", "-": "", "1/0": "", "1,5": "", "0x10": "", "1_000": "", "1.2.3": "", "e5": "", "inf": "", "1/2/3": "",
	} {
		if n, ok := Parse(text); ok != (want != "") || ok && n.String() != want {
			t.Errorf("Parse(%q) = %v, %t; want %q", text, n, ok, want)
		}
	}
}

// The sizes lie around those at which the representation changes.
func TestAgainstBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	part := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(1), []uint{0, 0, 3, 30, 31, 32, 62, 63, 64, 90}[r.IntN(10)])
		return n.Add(n, big.NewInt(r.Int64N(5)-2))
	}
	random := func() *big.Rat {
		x := new(big.Rat).SetInt(part())
		if below := part(); r.IntN(2) == 0 && below.Sign() != 0 {
			x.SetFrac(x.Num(), below)
		}
		return x.Mul(x, big.NewRat(2*r.Int64N(2)-1, 1))
	}
	for range 20_000 {
		x, y := random(), random()
		a, b := FromRat(x), FromRat(y)
		quotient := Undefined
		if y.Sign() != 0 {
			quotient = FromRat(new(big.Rat).Quo(x, y))
		}
		floor := new(big.Int).Div(x.Num(), x.Denom())
		if a.Rat().Cmp(x) != 0 || a.Add(b) != FromRat(new(big.Rat).Add(x, y)) || a.Sub(b) != FromRat(new(big.Rat).Sub(x, y)) ||
			a.Mul(b) != FromRat(new(big.Rat).Mul(x, y)) || a.Div(b) != quotient || a.Less(b) != (x.Cmp(y) < 0) || a.Sign() != x.Sign() ||
			floor.BitLen() < 62 && a.Floor() != floor.Int64() {
			t.Fatalf("wrong for %v and %v", x, y)
		}
	}
}

func TestInvalidNumbersSpread(t *testing.T) {
	square := Int(3)
	for range 12 {
		square = square.Mul(square)
	}
	if square != TooLong || square.Mul(Number{}) != TooLong || square.Add(Undefined) != Undefined || Undefined.Neg() != Undefined {
		t.Errorf("3 to the 4096th is %v", square)
	}
}
