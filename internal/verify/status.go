package verify

import (
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/simplex"
	"github.com/tradeoff/tradeoff/internal/verify/corner"
)

// checkCrossed handles a model in which some variable or row has no value at all.
func (c *checker) checkCrossed() {
	c.measure(statusCheck, 0)
	if claim := c.claim; claim.Status == Optimal || claim.Status == Unbounded || len(claim.Points) > 0 {
		c.fault(statusCheck, 0, "the model is infeasible: two bounds cross")
	}
}

func (c *checker) checkEmpty() {
	if c.claim.Status == Optimal {
		c.fault(statusCheck, 0, "the status is optimal, but no point is listed")
	} else {
		c.skip("optimality and completeness, since the run ended without a point")
	}
}

// anyPlan returns a feasible plan, or else whether there is provably none. It leaves
// the first solver of the plain oracle at its final basis.
func (c *checker) anyPlan() (x []float64, refuted bool) {
	r := c.feasible
	r.plain.ask(0, weighing(make([]float64, c.dim)), func(s *simplex.Solver, status simplex.Status) bool {
		if status == simplex.Infeasible {
			refuted = c.refutes(s.Farkas())
		} else if plan := planAt(s, r); c.witnessOf(r, plan).violation <= c.Tolerance {
			x = plan
		}
		return refuted || x != nil
	})
	return x, refuted
}

// refutes reports whether the rows, added up with these multipliers, ask for more than
// the variables' bounds allow. A coefficient that has cancelled to within the tolerance
// of its terms counts as zero where its variable lacks the bound.
func (c *checker) refutes(multipliers []float64) bool {
	r := c.feasible
	margin, size := 0.0, 0.0
	add := func(j int, rate float64) {
		bound, upper := r.Bounds(j)
		if rate < 0 {
			bound = upper
		}
		if rate != 0 {
			margin, size = margin+rate**bound, size+math.Abs(rate**bound)
		}
	}
	used := slices.Clone(multipliers)
	for i, m := range used {
		// Any multipliers will do, so one that calls for a missing bound is dropped.
		if m > 0 && math.IsInf(r.RowLower[i], 0) || m < 0 && math.IsInf(r.RowUpper[i], 0) {
			used[i] = 0
		}
		add(r.Cols()+i, used[i])
	}
	for j := range r.Cols() {
		rate, terms := 0.0, 0.0
		index, value := r.A.Column(j)
		for k, i := range index {
			rate, terms = rate-value[k]*used[i], terms+math.Abs(value[k]*used[i])
		}
		missing := rate > 0 && r.Lower[j] < -math.MaxFloat64 || rate < 0 && r.Upper[j] > math.MaxFloat64
		if !(terms <= math.MaxFloat64) {
			return false
		}
		if math.Abs(rate) > rounding*terms && (!missing || math.Abs(rate) > c.Tolerance*terms) {
			add(j, rate)
		}
	}
	return margin > 32*rounding*size
}

func (c *checker) checkInfeasible() {
	c.measure(infeasibleCheck, 0)
	proved := c.claim.Farkas != nil && c.refutes(c.claim.Farkas)
	if !proved {
		switch x, refuted := c.anyPlan(); {
		case x != nil:
			c.fault(infeasibleCheck, 0, "the status is infeasible, but the model has a feasible plan")
			c.skip("whether a target is out of reach, since a result does not record its targets")
		case c.claim.Farkas != nil:
			c.fault(infeasibleCheck, 0, "the listed Farkas multipliers prove nothing")
		case !refuted:
			c.fault(infeasibleCheck, 0, "no Farkas certificate was found")
		}
	}
}

func (c *checker) checkUnbounded() {
	c.measure(unboundedCheck, 0)
	if x, refuted := c.anyPlan(); refuted {
		c.fault(unboundedCheck, 0, "the status is unbounded, but the model is infeasible")
	} else if x == nil {
		c.fault(unboundedCheck, 0, "no feasible plan was found")
	}
	improves := func(ray []float64) bool {
		return largest(ray) > 0 && !slices.ContainsFunc(c.admissible.Corners, func(v corner.Corner) bool {
			return dot(v.Weights, ray) > c.Tolerance
		})
	}
	if !slices.ContainsFunc(c.rays, improves) {
		c.fault(unboundedCheck, 0, "the status is unbounded, but no listed ray improves an objective without harming another")
		c.skip("whether chosen weights or priorities are unbounded, since a result does not record them")
	}
}
