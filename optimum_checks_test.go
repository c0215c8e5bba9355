package tradeoff_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/tradeoff/tradeoff"
	"github.com/tradeoff/tradeoff/model"
)

// checkCertified checks the proof that comes with each status of an LP.
func checkCertified(m *model.Model, r *tradeoff.Result) error {
	switch r.Status {
	case tradeoff.Optimal:
		return checkKKT(m, r)
	case tradeoff.Infeasible:
		return checkInfeasibility(m, r.Infeasibility)
	case tradeoff.Unbounded:
		if len(r.Rays) != 1 || !near(r.Rays[0].Y[0], -minimizing(m)) {
			return fmt.Errorf("the rays %v are not one improvement", r.Rays)
		}
		return trial{model: m}.checkRay(r.Rays[0])
	}
	return fmt.Errorf("status %s: %s", r.Status, r.Message)
}

// minimizing is the factor that makes less of the objective better.
func minimizing(m *model.Model) float64 {
	if m.Objectives[0].Sense == model.Max {
		return -1
	}
	return 1
}

func costsOf(m *model.Model) []float64 {
	costs := make([]float64, len(m.Variables))
	for _, term := range m.Objectives[0].Terms {
		costs[term.Var] += term.Coef
	}
	return costs
}

// checkKKT checks that the plan and the multipliers prove each other optimal. Each
// tolerance is relative to the terms of its sum, so rescaled models pass alike.
func checkKKT(m *model.Model, r *tradeoff.Result) error {
	x, s, basics := r.Points[0].X, r.Sensitivity, 0
	// complementary checks a value against its bounds and their multiplier.
	complementary := func(value, size, lower, upper, multiplier float64, basic bool) bool {
		if basic {
			basics++
		}
		margin, push := tolerance*max(1, size), minimizing(m)*multiplier
		return value >= lower-margin && value <= upper+margin && (!basic || multiplier == 0) &&
			(push <= tolerance || value <= lower+margin) && (push >= -tolerance || value >= upper-margin)
	}
	reduced := costsOf(m)
	sizes := mapped(reduced, math.Abs)
	for i, row := range m.Rows {
		got, activity, size := s.Rows[i], sumAt(row.Terms, x), 1.0
		for _, term := range row.Terms {
			size += math.Abs(term.Coef * x.Value(term.Var))
			reduced[term.Var] -= got.Dual * term.Coef
			sizes[term.Var] += math.Abs(got.Dual * term.Coef)
		}
		slack := min(activity-row.Lower, row.Upper-activity)
		if math.Abs(got.Activity-activity) > tolerance*size || got.Slack != slack && !(math.Abs(got.Slack-slack) <= tolerance*size) ||
			!complementary(activity, size, row.Lower, row.Upper, got.Dual, got.Basic) {
			return fmt.Errorf("row %+v has activity %v in [%v, %v]", got, activity, row.Lower, row.Upper)
		}
	}
	for j, v := range m.Variables {
		got, value := s.Variables[j], x.Value(model.Var(j))
		if !(math.Abs(got.ReducedCost-reduced[j]) <= tolerance*max(1, sizes[j])) ||
			!complementary(value, math.Abs(value), v.Lower, v.Upper, got.ReducedCost, got.Basic) {
			return fmt.Errorf("variable %d, %+v, is %v in [%v, %v], and the duals leave it the cost %v", j, got, value, v.Lower, v.Upper, reduced[j])
		}
	}
	if y := sumAt(m.Objectives[0].Terms, x) + m.Objectives[0].Constant; !near(r.Points[0].Y[0], y) || basics != len(m.Rows) {
		return fmt.Errorf("y = %v for a plan worth %v, with %d basic for %d rows", r.Points[0].Y, y, basics, len(m.Rows))
	}
	return nil
}

func checkInfeasibility(m *model.Model, proof *tradeoff.Infeasibility) error {
	if proof == nil {
		return errors.New("infeasible without a certificate")
	}
	if len(proof.Farkas) == 0 {
		if c := proof.Conflict; len(c) != 2 || c[0].Name != c[1].Name || c[0].Value <= c[1].Value {
			return fmt.Errorf("no multipliers, and %v are not two crossed bounds", c)
		}
		return nil
	}
	// Rounded multipliers cannot cancel exactly on an unbounded variable, so they may
	// stand for the fractions they were rounded from.
	largest := largestMagnitude(mapped(proof.Farkas, func(y tradeoff.Multiplier) float64 { return y.Value }))
	if !provesExactly(m, proof.Farkas, fractionOf) && !provesExactly(m, proof.Farkas, func(y float64) *big.Rat { return simplestFraction(y / largest) }) {
		return fmt.Errorf("the multipliers %v prove nothing", proof.Farkas)
	}
	return nil
}

func fractionOf(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

// simplestFraction returns the first convergent of v that is within rounding of it.
func simplestFraction(v float64) *big.Rat {
	numerator, denominator := [2]float64{0, 1}, [2]float64{1, 0}
	for rest := v; ; {
		whole := math.Floor(rest)
		numerator = [2]float64{numerator[1], whole*numerator[1] + numerator[0]}
		denominator = [2]float64{denominator[1], whole*denominator[1] + denominator[0]}
		if math.Abs(numerator[1]/denominator[1]-v) < 1e-13 {
			return big.NewRat(int64(numerator[1]), int64(denominator[1]))
		}
		rest = 1 / (rest - whole)
	}
}

// provesExactly says whether the weighted rows demand more than the variables' bounds allow.
func provesExactly(m *model.Model, farkas []tradeoff.Multiplier, fraction func(float64) *big.Rat) bool {
	excess := new(big.Rat)
	// addLeast adds the least that factor times a number within the bounds can be.
	addLeast := func(factor *big.Rat, lower, upper float64) (finite bool) {
		bound := [...]float64{upper, 0, lower}[1+factor.Sign()]
		if math.IsInf(bound, 0) {
			return false
		}
		excess.Add(excess, new(big.Rat).Mul(factor, fractionOf(bound)))
		return true
	}
	negated := make([]big.Rat, len(m.Variables))
	for _, multiplier := range farkas {
		y, row := fraction(multiplier.Value), m.Rows[multiplier.Row]
		if !addLeast(y, row.Lower, row.Upper) {
			return false
		}
		for _, term := range row.Terms {
			negated[term.Var].Sub(&negated[term.Var], new(big.Rat).Mul(y, fractionOf(term.Coef)))
		}
	}
	for j, v := range m.Variables {
		if !addLeast(&negated[j], v.Lower, v.Upper) {
			return false
		}
	}
	return excess.Sign() > 0
}

// withOnly returns the model with no objective to speak of and no bounds but the given ones.
func withOnly(m *model.Model, bounds []tradeoff.Bound) *model.Model {
	c := copyOfModel(m)
	c.Objectives, c.Cone = []model.Objective{{}}, nil
	for j := range c.Variables {
		c.Variables[j].Lower, c.Variables[j].Upper = -unlimited, unlimited
	}
	for i := range c.Rows {
		c.Rows[i].Lower, c.Rows[i].Upper = -unlimited, unlimited
	}
	for _, b := range bounds {
		*sideOf(c, b) = *sideOf(m, b)
	}
	return c
}

func sideOf(m *model.Model, b tradeoff.Bound) *float64 {
	switch {
	case b.Row && b.Upper:
		return &m.Rows[b.Index].Upper
	case b.Row:
		return &m.Rows[b.Index].Lower
	case b.Upper:
		return &m.Variables[b.Index].Upper
	}
	return &m.Variables[b.Index].Lower
}

func checkConflict(m *model.Model, conflict []tradeoff.Bound, isFeasible func(*model.Model) bool) error {
	if isFeasible(withOnly(m, conflict)) {
		return fmt.Errorf("the conflict %v can be met", conflict)
	}
	for i, b := range conflict {
		if b.Value != *sideOf(m, b) {
			return fmt.Errorf("%+v is not the model's bound", b)
		}
		if !isFeasible(withOnly(m, slices.Delete(slices.Clone(conflict), i, i+1))) {
			return fmt.Errorf("the conflict %v does not need %v", conflict, b)
		}
	}
	return nil
}
