package simplex

import (
	"math"

	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/sparse"
)

// pricingStretch is the number of variables that partial pricing scans at a time.
const pricingStretch = 1 << 14

// primalPricing chooses the entering variable by Harris's Devex rule: the largest
// squared reduced cost over an estimate of the squared length of its edge, as
// measured in the variables that were nonbasic at the last reset.
type primalPricing struct {
	weight []float64
	// reference is 1 for the variables in which lengths are measured, else 0.
	reference []float64
	known     bool
	// misses counts the weights found far too large since the reset.
	misses int
	// cursor is where partial pricing goes on.
	cursor int

	// left is the variable that last became nonbasic or changed its bound.
	left int32
	// relaxed counts the variables that phase one has yet to make feasible.
	relaxed int
}

func (s *Solver) resetPrimalWeights() {
	p := &s.primalPricing
	p.weight, p.reference = sparse.Resize(p.weight, len(s.state)), sparse.Resize(p.reference, len(s.state))
	for j, state := range s.state {
		p.weight[j], p.reference[j] = 1, 1
		if state == lp.Basic {
			p.reference[j] = 0
		}
	}
	p.known, p.misses = true, 0
}

// chooseEnteringPrimal returns the entering variable, or -1 if the basis is
// optimal. A very long row of reduced costs is priced a stretch at a time.
func (s *Solver) chooseEnteringPrimal() int32 {
	p := &s.primalPricing
	if !p.known {
		s.resetPrimalWeights()
	}
	for _, j := range s.free {
		if math.Abs(s.d[j]) > s.dualTol {
			return j
		}
	}
	total := len(s.d)
	if total < 4*pricingStretch {
		return int32(kernel.Steepest(s.d, s.move, p.weight, s.dualTol))
	}
	for range total/pricingStretch + 1 {
		from := p.cursor
		to := min(from+pricingStretch, total)
		p.cursor = to % total
		if at := kernel.Steepest(s.d[from:to], s.move[from:to], p.weight[from:to], s.dualTol); at >= 0 {
			return int32(from + at)
		}
	}
	return -1
}

// updatePrimalWeights carries the weights through the coming pivot.
func (s *Solver) updatePrimalWeights(entering, position int32) {
	p := &s.primalPricing
	length := p.reference[entering]
	for _, i := range s.column.Index {
		a := s.column.Value[i]
		length += a * a * p.reference[s.basic[i]]
	}
	if p.weight[entering] > 9*max(length, 1) {
		if p.misses++; p.misses > 3 {
			p.known = false
			return
		}
	}
	pivot := s.column.Value[position]
	scaled := length / (pivot * pivot)
	row, weight := s.row.Value, p.weight
	for _, j := range s.row.Index {
		weight[j] = math.Float64frombits(max(math.Float64bits(weight[j]), math.Float64bits(row[j]*row[j]*scaled)))
	}
	weight[s.basic[position]] = max(scaled, 1)
}
