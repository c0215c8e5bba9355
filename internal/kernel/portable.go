// Package kernel holds the engine's hot dense loops.
package kernel

import (
	"math"
	"math/bits"
)

// Dot returns the sum of x[i]·y[i] over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// Axpy adds a·x to y, over the length of x.
func Axpy(a float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// Combine sets dst to the sum, over each i in pick, of coef[i] times the vector
// that starts at vectors[i·stride].
func Combine(dst, vectors []float64, stride int, pick []int32, coef []float64) {
	clear(dst)
	for _, i := range pick {
		Axpy(coef[i], vectors[int(i)*stride:][:len(dst)], dst)
	}
}

// Nonzeros writes the places where |x[i]| > tiny to index, in increasing order,
// sets the rest of x to zero and returns the count. index is as long as x, and
// what lies past the count is unspecified.
func Nonzeros(x []float64, tiny float64, index []int32) int {
	count := 0
	for i, v := range x {
		if math.Abs(v) > tiny {
			index[count] = int32(i)
			count++
		} else {
			x[i] = 0
		}
	}
	return count
}

// MaxRatio returns the first i with the largest num[i]/den[i] among those with
// num[i] > 0, or -1. den is positive.
func MaxRatio(num, den []float64) int {
	best, at := 0.0, -1
	for i, v := range num {
		if v > 0 && v/den[i] > best {
			best, at = v/den[i], i
		}
	}
	return at
}

// Steepest returns the first i with the largest d[i]²/weight[i] among those with
// d[i]·sign[i] < -tol, or -1. weight is positive.
func Steepest(d, sign, weight []float64, tol float64) int {
	best, at := 0.0, -1
	for i, v := range d {
		if v*sign[i] < -tol && v*v/weight[i] > best {
			best, at = v*v/weight[i], i
		}
	}
	return at
}

// FirstCrossing returns the first i with the largest from[i]/to[i] among those
// with to[i]·sign[i] < -tol, or -1. As from blends into to, that is the first
// entry whose product with its sign turns negative.
func FirstCrossing(from, to, sign []float64, tol float64) int {
	best, at := math.Inf(-1), -1
	for i, v := range to {
		if v*sign[i] < -tol && from[i]/v > best {
			best, at = from[i]/v, i
		}
	}
	return at
}

// MinProduct returns the first i with the least x[i]·y[i], and that product. For
// an empty x it returns -1 and +Inf.
func MinProduct(x, y []float64) (int, float64) {
	best, at := math.Inf(1), -1
	for i, v := range x {
		if v*y[i] < best {
			best, at = v*y[i], i
		}
	}
	return at, best
}

// Overlapping finds the bit sets that share at least least bits with probe. Word
// w of set i is sets[w·stride+i], for i < count. It writes their indices to
// index, in increasing order, and returns how many there are. index has length
// count at least, and what lies past the result is unspecified.
func Overlapping(sets []uint64, stride, count int, probe []uint64, least int, index []int32) int {
	found := 0
	for i := range count {
		shared := 0
		for w, word := range probe {
			shared += bits.OnesCount64(word & sets[w*stride+i])
		}
		if shared >= least {
			index[found] = int32(i)
			found++
		}
	}
	return found
}
