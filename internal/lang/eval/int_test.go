package eval_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval"
	"yilsynth/internal/lang/eval/evaltest"
)

// nearPowers draws numbers close to where machine arithmetic overflows.
func nearPowers(t *rapid.T) *big.Int {
	n := big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "sign"))
	n.Lsh(n, rapid.SampledFrom([]uint{0, 31, 32, 62, 63, 64}).Draw(t, "bits"))
	return n.Add(n, big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "offset")))
}

func TestIntAgreesWithBigInt(t *testing.T) {
	evaltest.Check(t, 3000, func(t *rapid.T) {
		a, b := nearPowers(t), nearPowers(t)
		x, y := eval.BigInt(a), eval.BigInt(b)
		check := func(op string, got eval.Int, want *big.Int) {
			if _, fits := got.Int64(); got.Big().Cmp(want) != 0 || fits != want.IsInt64() {
				t.Fatalf("%v %s %v = %v, want %v", a, op, b, got, want)
			}
		}
		check("+", x.Add(y), new(big.Int).Add(a, b))
		check("-", x.Sub(y), new(big.Int).Sub(a, b))
		check("*", x.Mul(y), new(big.Int).Mul(a, b))
		check("cmp", eval.NewInt(int64(x.Cmp(y))), big.NewInt(int64(a.Cmp(b))))
		if b.Sign() != 0 {
			q, r := x.DivMod(y)
			check("/", q, new(big.Int).Div(a, b))
			check("%", r, new(big.Int).Mod(a, b))
		}
	})
}
