package simplex

import "math"

// Refine improves the basic values by one step of iterative refinement. The
// residual is summed in twice the working precision, so that a well-conditioned
// basis gives values that are right to the last digit.
func (s *Solver) Refine() {
	if !s.factored || !s.valuesKnown {
		s.refresh()
	}
	residual := s.flips
	residual.Clear()
	s.scratch.Clear()
	high, low := residual.Value, s.scratch.Value
	subtract := func(i int32, a, x float64) {
		product := -a * x
		sum := high[i] + product
		share := sum - high[i]
		low[i] += math.FMA(-a, x, -product) + (high[i] - (sum - share)) + (product - share)
		high[i] = sum
	}
	subtractColumn := func(j int, x float64) {
		if j >= s.n {
			subtract(int32(j-s.n), 1, x)
			return
		}
		index, value := s.a.Column(j)
		for k, i := range index {
			subtract(i, value[k], x)
		}
	}
	for j, x := range s.x {
		if x != 0 {
			subtractColumn(j, x)
		}
	}
	for p, j := range s.basic {
		subtractColumn(int(j), s.value[p])
	}
	// The solve flushes tiny entries, so it gets a magnified residual.
	const magnify = 0x1p40
	for i := range high {
		high[i], low[i] = (high[i]+low[i])*magnify, 0
	}
	residual.Reindex()
	s.basis.Solve(residual)
	residual.AddTo(1.0/magnify, s.value)
}

// Condition estimates the 1-norm condition number of the scaled basis by Hager's
// method: a few solves climb to a column of B⁻¹ with a large norm.
func (s *Solver) Condition() float64 {
	if s.m == 0 {
		return 1
	}
	if !s.factored {
		s.factorize()
	}
	norm := 0.0
	for _, j := range s.basic {
		sum := 1.0
		if int(j) < s.n {
			_, value := s.a.Column(int(j))
			sum = sumAbs(value)
		}
		norm = max(norm, sum)
	}
	v := s.scratch
	for i := range v.Value {
		v.Value[i] = 1 / float64(s.m)
	}
	v.Reindex()
	inverseNorm := 0.0
	for range 3 {
		s.basis.Solve(v)
		sum := sumAbs(v.Value)
		if sum <= inverseNorm {
			break
		}
		inverseNorm = sum
		for i, x := range v.Value {
			v.Value[i] = math.Copysign(1, x)
		}
		v.Reindex()
		s.basis.SolveTransposed(v)
		largest := int32(0)
		for _, i := range v.Index {
			if math.Abs(v.Value[i]) > math.Abs(v.Value[largest]) {
				largest = i
			}
		}
		v.Clear()
		v.Put(largest, 1)
	}
	return max(1, norm*inverseNorm)
}

func sumAbs(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += math.Abs(v)
	}
	return sum
}
