package lp

import (
	"math"

	"github.com/tradeoff/tradeoff/internal/kernel"
)

// Any row duals y give a lower bound on a cost c over the whole feasible set: c·x is
// y·Ax + (c - Aᵀy)·x, and each term of that is least at one bound of its row or variable
// (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming").
// A reduced cost whose sign calls for a missing bound must be zero. Rounding leaves it near
// zero, so the bound holds for a problem whose column differs by that much.

const (
	// Proved is the most doubt with which an answer stands. It leaves a margin to the sixth
	// digit for errors that are estimated and not bounded.
	Proved = 1e-8
	// Rounding is the doubt that is no more than that.
	Rounding = 1e-12

	// roundoff is the relative error of a short sum of products.
	roundoff = 2e-16
	// clearPrice is the share of its terms from which a reduced cost is no rounding error.
	clearPrice = 1e-7
	// idleShare is the share of a plan's terms that stands for those of a column whose own
	// are all rounding errors.
	idleShare = 1e-6
)

// DualBound is a lower bound on a weighted sum of the objectives.
type DualBound struct {
	Value float64
	// Error estimates how far Value may be too high.
	Error float64
	// Change is the largest share of a column's own terms by which it had to be changed, where
	// that is more than Rounding.
	Change float64
	scale  float64
}

// Doubt returns the relative error to which the bound proves a value to be the least. A value
// under the bound is as doubtful as one above.
func (b DualBound) Doubt(value float64) float64 {
	doubt := max(b.Change, (math.Abs(value-b.Value)+b.Error)/b.scale)
	if math.IsNaN(doubt) {
		return math.Inf(1)
	}
	return doubt
}

// Refutes reports whether the bound, of a cost that is zero, clearly shows that there is no
// plan: by more than any row may be broken.
func (b DualBound) Refutes() bool {
	return b.Change <= Rounding && b.Value > b.Error*(Acceptable/roundoff)
}

// Bounder computes dual bounds. It is not safe for concurrent use.
type Bounder struct {
	*Yardstick
	objectives, active, listed []int32
	// charges holds minus the duals.
	charges, reduced, products []float64
}

// NewBounder returns a Bounder for the problem.
func (y *Yardstick) NewBounder() *Bounder {
	b := &Bounder{Yardstick: y, charges: make([]float64, y.p.Rows()), reduced: make([]float64, y.p.Cols()), listed: make([]int32, y.p.Cols())}
	if y.denseRows != nil {
		b.products = make([]float64, y.p.Cols())
	}
	for k := range y.p.Costs {
		b.objectives = append(b.objectives, int32(k))
	}
	return b
}

// Bound returns what some duals prove of a weighted sum, given the Scale of a plan that is
// said to minimize it.
func (b *Bounder) Bound(weights, duals []float64, scale float64) (bound DualBound) {
	bound.scale = scale
	p, terms := b.p, 0.0
	b.active = b.active[:0]
	for i, dual := range duals {
		if b.charges[i] = 0; dual == 0 {
			continue
		}
		side := p.RowLower[i]
		if dual < 0 {
			side = p.RowUpper[i]
		}
		if math.Abs(side) <= math.MaxFloat64 {
			b.charges[i], b.active = -dual, append(b.active, int32(i))
			bound.Value += dual * side
			terms += math.Abs(dual) * b.rowReach[i]
		}
	}
	b.price(weights)
	// A variable that rises from zero adds nothing unless its reduced cost is negative.
	falling := b.listed[:kernel.Breaks(b.reduced, b.reduced, b.fromZero, -1, 0, 0, b.listed)]
	for _, list := range [...][]int32{falling, b.offset} {
		for _, j := range list {
			d, side := b.reduced[j], b.lower[j]
			if d < 0 {
				side = b.upper[j]
			}
			if math.IsNaN(side) {
				side = b.farSide(int(j), weights, &bound)
			}
			bound.Value += d * side
			terms += math.Abs(d * side)
		}
	}
	bound.Error += roundoff * terms
	return bound
}

func (b *Bounder) price(weights []float64) {
	n := len(b.reduced)
	kernel.Combine(b.reduced, b.costs, n, b.objectives, weights)
	if b.denseRows != nil {
		kernel.Combine(b.products, b.denseRows, n, b.active, b.charges)
		kernel.Axpy(1, b.products, b.reduced)
		return
	}
	if b.rows == nil {
		for j := range b.reduced {
			b.reduced[j] += b.p.A.Dot(j, b.charges)
		}
		return
	}
	for _, i := range b.active {
		b.rows.AddColumn(int(i), b.charges[i], b.reduced)
	}
}

// farSide returns the bound at which a reduced cost is to be charged, where the one that its
// sign calls for is far or missing. A rounding error is charged at the other, and noted.
func (b *Bounder) farSide(j int, weights []float64, bound *DualBound) float64 {
	p, d := b.p, b.reduced[j]
	other := b.lower[j]
	if d > 0 {
		other = b.upper[j]
	}
	if math.IsNaN(other) {
		other = 0
	}
	// Mostly a term or two show that it is plain rounding.
	size, enough := 0.0, math.Abs(d)/Rounding
	for at := p.A.Start[j]; at < p.A.Start[j+1] && size < enough; at++ {
		size += math.Abs(p.A.Value[at] * b.charges[p.A.Index[at]])
	}
	if size < enough {
		for k, w := range weights {
			size += math.Abs(w * p.Costs[k][j])
		}
		side := p.Lower[j]
		if d < 0 {
			side = p.Upper[j]
		}
		if math.Abs(d) > clearPrice*size && !math.IsInf(side, 0) {
			return side
		}
		bound.Change = max(bound.Change, math.Abs(d)/(size+idleShare*bound.scale/b.reach[j]))
	}
	bound.Error += math.Abs(d) * b.reach[j]
	return other
}

// RayError returns how far a direction is from staying feasible for ever, as a share of a
// row's own terms. It first sets to zero the rates that a bound forbids.
func (c *Checker) RayError(ray []float64) float64 {
	p := c.p
	for j, rate := range ray {
		if rate > 0 && !math.IsInf(p.Upper[j], 1) || rate < 0 && !math.IsInf(p.Lower[j], -1) {
			ray[j] = 0
		}
	}
	c.multiply(ray)
	worst := 0.0
	for i, row := range c.rows {
		if !(row.activity <= 0) && !math.IsInf(p.RowUpper[i], 1) || row.activity < 0 && !math.IsInf(p.RowLower[i], -1) {
			worst = worse(worst, row.activity, 0, 0, row.size)
		}
	}
	return worst
}
