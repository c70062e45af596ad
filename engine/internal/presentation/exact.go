package presentation

import (
	"cmp"
	"math"
	"math/big"
)

// A product {a, b, c, d} stands for (a - b)(c - d).
type product [4]float64

// compareProducts compares without rounding. It splits each difference and each product into its rounded
// value and the error, and adds all parts up as in Shewchuk, "Adaptive Precision Floating-Point
// Arithmetic and Fast Robust Geometric Predicates".
func compareProducts(x, y product) int {
	var room [17]float64
	parts := room[:0]
	for _, p := range [2]product{x, {y[1], y[0], y[2], y[3]}} {
		for _, a := range twoSum(p[0], -p[1]) {
			for _, b := range twoSum(p[2], -p[3]) {
				if a == 0 || b == 0 {
					continue
				}
				rounded := float64(a * b)
				if size := math.Abs(rounded); size < 0x1p-900 || size > 0x1p900 {
					return x.exact().Cmp(y.exact()) // The error, or the sum, may not fit a float64.
				}
				parts = grow(grow(parts, math.FMA(a, b, -rounded)), rounded)
			}
		}
	}
	if len(parts) == 0 {
		return 0
	}
	return cmp.Compare(parts[len(parts)-1], 0)
}

// twoSum returns the rounded sum, and what it lacks of the exact one.
func twoSum(a, b float64) [2]float64 {
	sum := a + b
	ofB := sum - a
	return [2]float64{sum, (a - (sum - ofB)) + (b - ofB)}
}

// grow adds x to a sum whose parts are not zero, ascend in size and share no binary digit.
func grow(parts []float64, x float64) []float64 {
	grown := parts[:0]
	for _, part := range parts {
		sum := twoSum(x, part)
		if sum[1] != 0 {
			grown = append(grown, sum[1])
		}
		x = sum[0]
	}
	if x != 0 {
		grown = append(grown, x)
	}
	return grown
}

func (p product) exact() *big.Float {
	const digits = 2 * 2100 // enough for the product of two differences of any size
	difference := func(a, b float64) *big.Float {
		return new(big.Float).SetPrec(digits).Sub(big.NewFloat(a), big.NewFloat(b))
	}
	return new(big.Float).Mul(difference(p[0], p[1]), difference(p[2], p[3]))
}
