package verify

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/rational"
	"github.com/tradeoff/tradeoff/internal/simplex"
	"github.com/tradeoff/tradeoff/model"
)

// exactChecker repeats a check in rational arithmetic. Its outcomes are minimized and
// without their offsets, but not scaled.
type exactChecker struct {
	*checker
	problem *rational.Problem
	// costs holds each objective's coefficients times costUnit, which makes them whole.
	costs    []rational.Vector
	costUnit *big.Int
	offsets  []*big.Rat

	exactPoints []rational.Fractions
	exactRays   []rational.Vector
}

func (c *checker) newExact() *exactChecker {
	e := &exactChecker{checker: c, problem: rational.FromModel(c.stop, c.model)}
	n := c.feasible.Cols()
	coefs := make([]*big.Rat, c.dim*n)
	for k, o := range c.model.Objectives {
		offset := rational.Decimal(c.sign[k] * o.Constant)
		for i, t := range o.Terms {
			c.stop.At(i)
			coef, at := rational.Decimal(c.sign[k]*t.Coef), k*n+int(t.Var)
			if lower := c.feasible.Lower[t.Var]; lower == c.feasible.Upper[t.Var] {
				offset.Add(offset, coef.Mul(coef, rational.Decimal(lower)))
			} else if coefs[at] == nil {
				coefs[at] = coef
			} else {
				coefs[at].Add(coefs[at], coef)
			}
		}
		e.offsets = append(e.offsets, offset)
	}
	whole := rational.Common(coefs)
	for k := range c.dim {
		e.costs = append(e.costs, whole.Num[k*n:(k+1)*n])
	}
	e.costUnit = whole.Den
	return e
}

func (e *exactChecker) outcome(x rational.Fractions) rational.Fractions {
	y := make([]*big.Rat, e.dim)
	for k, cost := range e.costs {
		y[k] = new(big.Rat).SetFrac(cost.Dot(x.Num), new(big.Int).Mul(x.Den, e.costUnit))
	}
	return rational.Common(y)
}

func (e *exactChecker) blend(weights rational.Vector) rational.Vector {
	cost := make(rational.Vector, e.feasible.Cols())
	var term big.Int
	for k := range weights {
		for j := range cost {
			cost[j].Add(&cost[j], term.Mul(&weights[k], &e.costs[k][j]))
		}
	}
	return cost
}

func (e *exactChecker) rounded(y rational.Fractions) []float64 {
	out := make([]float64, e.dim)
	for k := range out {
		out[k], _ = y.At(k).Float64()
	}
	return e.scaledOutcome(out)
}

// recoverPlan finds an exactly feasible plan whose outcome is within the tolerance by
// miss. The plan's basis is read off the bounds and rows that it meets. Those that it
// nearly meets are added until they determine it.
func (e *exactChecker) recoverPlan(r *region, p *rational.Problem, plan model.Plan, miss func(rational.Fractions) float64) (best rational.Fractions, least float64) {
	x := r.dense(plan)
	a := r.activityOf(x)
	least = math.Inf(1)
	var before []lp.State
	unpinned := math.MaxInt
	for _, near := range []float64{distinct / 100, distinct, 100 * distinct, e.Tolerance} {
		e.stop.Poll()
		states := make([]lp.State, len(a.value))
		for j, v := range a.value {
			if lower, upper := r.Bounds(j); v-*lower <= near*a.size[j] {
				states[j] = lp.AtLower
			} else if *upper-v <= near*a.size[j] {
				states[j] = lp.AtUpper
			}
		}
		if before != nil && slices.Equal(states, before) {
			continue
		}
		before = states
		basis := rational.NewBasis(e.ctx, p, states, x)
		if e.stop.Poll(); basis.Unpinned >= unpinned {
			continue
		}
		if exact, status := basis.Minimize(nil); status == rational.Solved {
			y := e.outcome(exact)
			if m := miss(y); m <= e.allowed() {
				best, least, unpinned = y, m, basis.Unpinned
			}
		}
		if unpinned == 0 {
			break
		}
	}
	return best, least
}

// recoverOutcomes finds the exact points and rays, and reports whether it found all.
func (e *exactChecker) recoverOutcomes() bool {
	judge := func(order int, name string, miss float64) {
		if e.measure(exactPlansCheck, miss); miss > e.allowed() {
			e.fault(exactPlansCheck, order, "no exactly feasible plan was found for "+name)
		}
	}
	e.exactPoints, e.exactRays = make([]rational.Fractions, len(e.points)), make([]rational.Vector, len(e.rays))
	e.each(upTo(len(e.points)), func(_, i int) {
		y, miss := e.recoverPlan(e.feasible, e.problem, e.pointPlans[i], func(y rational.Fractions) float64 {
			return largest(difference(e.rounded(y), e.points[i]))
		})
		e.exactPoints[i] = y
		judge(i, pointName(i), miss)
	})
	receding := e.problem.Recession()
	e.each(upTo(len(e.rays)), func(_, i int) {
		y, miss := e.recoverPlan(e.receding, receding, e.rayPlans[i], func(y rational.Fractions) float64 {
			return largest(difference(e.scaledDirection(y.Num.Direction()), e.rays[i]))
		})
		e.exactRays[i] = y.Num
		judge(len(e.points)+i, rayName(i), miss)
	})
	found := len(e.faults) == 0 && e.ctx.Err() == nil
	if e.publish(e.ctx.Err() == nil); found {
		for _, y := range e.exactPoints {
			e.report.Fractions = append(e.report.Fractions, e.stated(y))
		}
	}
	return found
}

func (e *exactChecker) stated(y rational.Fractions) []*big.Rat {
	stated := make([]*big.Rat, e.dim)
	for k := range stated {
		stated[k] = new(big.Rat).Add(y.At(k), e.offsets[k])
		stated[k].Mul(stated[k], rational.Decimal(e.sign[k]))
	}
	return stated
}

// basisFor returns the exact form of the basis at which an oracle ends, or the basis of
// the rows alone if the context ends first.
func (e *exactChecker) basisFor(member int, o *oracle, p *rational.Problem, pose func(*simplex.Solver)) *rational.Basis {
	states := slices.Repeat([]lp.State{lp.AtLower}, p.Size())
	clear(states[e.feasible.Cols():])
	o.ask(member, pose, func(s *simplex.Solver, status simplex.Status) bool {
		states = s.ProblemStates()
		return status != simplex.Numerical
	})
	return rational.NewBasis(e.ctx, p, states, nil)
}

// improver returns the exact form of the search that dominating poses. The function
// reports how the search ended, and whether it found a better outcome.
func (e *exactChecker) improver() func(member int, y rational.Fractions) (rational.Status, bool) {
	// The sum has the proportions of the oracle's, so that its basis is optimal.
	var rows []rational.Vector
	sum := make([]*big.Rat, e.dim)
	for k := range sum {
		sum[k] = new(big.Rat)
	}
	for _, v := range e.admissible.Corners {
		rows = append(rows, e.blend(v.Exact))
		unscaled := e.scaledOutcome(v.Weights)
		at := slices.IndexFunc(unscaled, func(w float64) bool { return math.Abs(w) == largest(unscaled) })
		factor := new(big.Rat).Quo(rational.Decimal(unscaled[at]), new(big.Rat).SetInt(&v.Exact[at]))
		for k := range sum {
			sum[k].Add(sum[k], new(big.Rat).Mul(factor, new(big.Rat).SetInt(&v.Exact[k])))
		}
	}
	weights := rational.Common(sum).Num
	cost, extended, capped := e.blend(weights), e.problem.WithRows(rows), e.cappedOracle()
	return func(member int, y rational.Fractions) (rational.Status, bool) {
		var caps []*big.Rat
		for _, v := range e.admissible.Corners {
			caps = append(caps, y.Dot(v.Exact.Times(e.costUnit)))
		}
		x, status := e.basisFor(member, capped, extended.Capped(caps), e.dominating(e.rounded(y), 0)).Minimize(cost)
		return status, status == rational.Solved && e.outcome(x).Dot(weights).Cmp(y.Dot(weights)) < 0
	}
}

// checkExactPoints is checkEfficiency in exact arithmetic.
func (e *exactChecker) checkExactPoints() {
	if !e.recoverOutcomes() || e.claim.Status == Unfinished && e.dim == 1 {
		return
	}
	if len(e.facets) > 0 {
		e.skip("the facets in exact arithmetic, since the run did not finish")
	}
	e.measure(exactDualsCheck, 0)
	improve := e.improver()
	e.each(e.tree.order, func(member, i int) {
		if status, better := improve(member, e.exactPoints[i]); better || status != rational.Solved {
			e.fault(exactDualsCheck, i, fmt.Sprintf("in exact arithmetic %s is dominated", pointName(i)))
		}
	})
}

func (e *exactChecker) checkExactInfeasible() {
	r := e.feasible
	e.measure(exactStatusCheck, 0)
	if _, refuted := e.anyPlan(); refuted {
		s := r.plain.solvers[0]
		states := s.ProblemStates()
		if rational.NewBasis(e.ctx, e.problem, states, nil).Refutes(r.blamed(states, s.Farkas())) {
			return
		}
	}
	basis := e.basisFor(0, r.plain, e.problem, weighing(make([]float64, e.dim)))
	if _, status := basis.Minimize(nil); status != rational.Infeasible {
		e.fault(exactStatusCheck, 0, "in exact arithmetic the model has a feasible plan")
	}
}

// blamed returns the basic variable whose row of the tableau the multipliers are: the
// only one that they do not cancel.
func (r *region) blamed(states []lp.State, multipliers []float64) (at int) {
	most := 0.0
	for j, state := range states {
		var rate float64
		if j < r.Cols() {
			rate = r.A.Dot(j, multipliers)
		} else {
			rate = multipliers[j-r.Cols()]
		}
		if size := math.Abs(rate) * r.plain.scaled().Unit(j); state == lp.Basic && size > most {
			most, at = size, j
		}
	}
	return at
}

// checkExactUnbounded finds one plan, and that there is no end to those that dominate it.
func (e *exactChecker) checkExactUnbounded() {
	e.measure(exactStatusCheck, 0)
	x, status := e.basisFor(0, e.feasible.plain, e.problem, weighing(make([]float64, e.dim))).Minimize(nil)
	if status != rational.Solved {
		e.fault(exactStatusCheck, 0, "in exact arithmetic the model is infeasible")
	} else if status, _ := e.improver()(0, e.outcome(x)); status != rational.Unbounded {
		e.fault(exactStatusCheck, 0, "in exact arithmetic the model has an efficient plan")
	}
}
