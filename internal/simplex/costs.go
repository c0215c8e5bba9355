package simplex

import (
	"math"

	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/lp"
)

// SetWeights makes the cost a weighted sum of the objectives.
func (s *Solver) SetWeights(weights []float64) {
	t := &s.tracked
	t.weights = append(t.weights[:0], weights...)
	t.picked = t.picked[:0]
	sum := 0.0
	for k, w := range weights {
		if w != 0 {
			t.picked = append(t.picked, int32(k))
			sum += math.Abs(w) * s.costUnit[k]
		}
	}
	s.weightedUnit = powerOfTwo(sum)
	for k := range weights {
		t.weights[k] *= s.costUnit[k] / s.weightedUnit
	}
	kernel.Combine(s.trueCost, s.costs, len(s.trueCost), t.picked, t.weights)
	copy(s.cost, s.trueCost)
	s.costsKnown = false
}

// SetCost replaces the cost by one that is no sum of the objectives.
func (s *Solver) SetCost(cost []float64) {
	s.weightedUnit = s.scaleCost(cost, s.trueCost)
	copy(s.cost, s.trueCost)
	s.costsKnown = false
}

// SetBounds changes the bounds of variable j, or for j ≥ n of row j-n.
func (s *Solver) SetBounds(j int, lower, upper float64) {
	if j >= s.n {
		lower, upper = -upper, -lower
	}
	s.setScaledBounds(int32(j), lower/s.unit[j], upper/s.unit[j])
	s.valuesKnown = false
}

func (s *Solver) setScaledBounds(j int32, lower, upper float64) {
	s.trueLower[j], s.trueUpper[j], s.lower[j], s.upper[j] = lower, upper, lower, upper
	if s.state[j] != lp.Basic {
		s.rest(j, s.state[j])
	}
}

// KeepOptimal confines later solves to the face that is optimal now, by fixing
// every variable whose reduced cost is not zero.
func (s *Solver) KeepOptimal() {
	s.refresh()
	for j, d := range s.d {
		if d*s.move[j] > s.dualTol {
			s.setScaledBounds(int32(j), s.x[j], s.x[j])
		}
	}
}

// ResetBounds undoes KeepOptimal and SetBounds.
func (s *Solver) ResetBounds() {
	for j := range int32(len(s.state)) {
		lower, upper := s.Scaled.lower[j], s.Scaled.upper[j]
		if s.trueLower[j] != lower || s.trueUpper[j] != upper {
			s.setScaledBounds(j, lower, upper)
			s.valuesKnown = false
		}
	}
}

// Tied reports whether the optimal basis has a neighbour that is optimal too.
func (s *Solver) Tied() bool {
	return len(s.free) > 0 || kernel.Level(s.d, s.move, s.dualTol, s.listed) > 0
}
