package verify

import (
	"math"
	"slices"
)

func dot(a, b []float64) float64 {
	sum := 0.0
	for k, v := range b[:len(a)] {
		sum += a[k] * v
	}
	return sum
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func largest(v []float64) float64 {
	most := 0.0
	for _, x := range v {
		most = max(most, math.Abs(x))
	}
	return most
}

func sumOfMagnitudes(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += math.Abs(x)
	}
	return sum
}

func distance(a, b []float64) float64 {
	sum := 0.0
	for k := range a {
		sum += math.Abs(a[k] - b[k])
	}
	return sum
}

func difference(a, b []float64) []float64 {
	out := slices.Clone(a)
	addTo(out, -1, b)
	return out
}

func addTo(sum []float64, times float64, v []float64) {
	for k := range v {
		sum[k] += times * v[k]
	}
}

// divide divides v in place, unless by zero, and returns it.
func divide(v []float64, by float64) []float64 {
	if by != 0 {
		for k := range v {
			v[k] /= by
		}
	}
	return v
}

// span is an orthonormal basis of a subspace.
type span [][]float64

// reduce removes from v, in place, its part in the subspace, and returns its length.
func (s span) reduce(v []float64) float64 {
	for _, axis := range s {
		addTo(v, -dot(v, axis), axis)
	}
	return math.Sqrt(dot(v, v))
}

// spanOf returns the span of count vectors, which get writes, but stops at enough
// dimensions. It takes the longest remainders first, to within a factor, so that
// rounding error does not grow into a dimension of its own.
func spanOf(dim, count, enough int, get func(i int, v []float64)) span {
	// Neighbours in a list tend to be dependent, so it is read in strides.
	const stride = 1_000_003
	var s span
	v := make([]float64, dim)
	for threshold := 0.125; len(s) < enough; {
		longest := 0.0
		for i := 0; i < count && len(s) < enough; i++ {
			get(int(int64(i)*stride%int64(count)), v)
			if length := s.reduce(v); length <= threshold {
				longest = max(longest, length)
			} else {
				s = append(s, slices.Clone(divide(v, s.reduce(v))))
			}
		}
		if longest <= distinct {
			break
		}
		threshold = max(longest/8, distinct)
	}
	return s
}
