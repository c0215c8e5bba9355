package simplex

import (
	"math"

	"github.com/tradeoff/tradeoff/internal/lp"
)

// tracked holds the reduced costs of every objective, for the methods that choose
// their own entering variables, and scratch space for changes of basis and cost.
type tracked struct {
	reduced [][]float64
	// known says that reduced is current, and is to be kept so through pivots.
	known bool

	weights                              []float64
	picked, positions, variables, before []int32
}

// Reduced returns each objective's reduced costs, in scaled units, and reports
// whether they were just computed afresh. Step keeps them current.
func (s *Solver) Reduced() (reduced [][]float64, fresh bool) {
	t := &s.tracked
	if !s.factored {
		s.factorize()
	}
	if !s.valuesKnown {
		s.computeValues()
	}
	if t.known {
		return t.reduced, false
	}
	for len(t.reduced) < s.objectives {
		t.reduced = append(t.reduced, make([]float64, len(s.d)))
	}
	for k := range s.objectives {
		s.price(s.Scaled.cost(k), t.reduced[k])
	}
	// With d zero, pivots spend no time on it.
	clear(s.d)
	t.known, s.costsKnown = true, false
	return t.reduced, true
}

// Moves returns, for each variable, +1 or -1 if it is nonbasic and can only rise
// or only fall, else 0. It is the solver's own array.
func (s *Solver) Moves() []float64 { return s.move }

// Free returns the nonbasic variables that can move both ways.
func (s *Solver) Free() []int32 { return s.free }

// Edge is a planned step.
type Edge struct {
	Variable  int32
	Direction float64
	end       edgeEnd
}

// Moves reports whether the step changes the point.
func (e Edge) Moves() bool { return !e.end.degenerate }

// Plan finds where a nonbasic variable stops as it moves up (+1) or down (-1).
func (s *Solver) Plan(variable int32, direction float64) Edge {
	s.basis.SolveColumn(variable, s.column)
	return Edge{variable, direction, s.primalRatio(variable, direction)}
}

// Step takes the edge that was planned last. Call Reduced before the next Plan.
func (s *Solver) Step(e Edge) Move { return s.follow(e.Variable, e.Direction, e.end, false) }

// Feasible reports whether the basic values are within a small multiple of the
// tolerance from their bounds.
func (s *Solver) Feasible() bool { return s.primalInfeasibility() <= 10*s.primalTol }

// Outcome sets y to the objectives' values at the present point.
func (s *Solver) Outcome(y []float64) {
	clear(y)
	add := func(j int, x float64) {
		for k := range y {
			y[k] += x * s.costs[k*len(s.x)+j]
		}
	}
	for p, j := range s.basic {
		if int(j) < s.n && s.value[p] != 0 {
			add(int(j), s.value[p])
		}
	}
	for j, x := range s.x[:s.n] {
		if x != 0 {
			add(j, x)
		}
	}
	for k := range y {
		y[k] *= s.costUnit[k]
	}
}

// Point sets x to the present values of the structural variables. A value within
// rounding error of a bound or of zero is put there.
func (s *Solver) Point(x []float64) {
	if !s.valuesKnown {
		s.refresh()
	}
	unit := s.unit[:len(x)]
	for j, v := range s.x[:len(x)] {
		x[j] = v * unit[j]
	}
	for p, j := range s.basic {
		if int(j) >= len(x) {
			continue
		}
		v := s.value[p]
		switch noise := roundingShift * (1 + math.Abs(v)); {
		case math.Abs(v-s.basicLower[p]) < noise:
			v = s.basicLower[p]
		case math.Abs(v-s.basicUpper[p]) < noise:
			v = s.basicUpper[p]
		case math.Abs(v) < noise:
			v = 0
		}
		x[j] = v * unit[j]
	}
}

// Ray sets x to the direction of the edge that made the last solve Unbounded or
// the last step Endless.
func (s *Solver) Ray(x []float64) {
	clear(x)
	if j := s.proofVariable; int(j) < s.n {
		x[j] = s.proofSign * s.unit[j]
	}
	for _, p := range s.column.Index {
		if j := s.basic[p]; int(j) < s.n && math.Abs(s.column.Value[p]) > roundingShift {
			x[j] = -s.proofSign * s.column.Value[p] * s.unit[j]
		}
	}
}

// Farkas returns the row multipliers that prove the last solve Infeasible. A
// positive one takes the row's lower bound and a negative one its upper bound.
func (s *Solver) Farkas() []float64 {
	y := make([]float64, s.m)
	for _, i := range s.inverseRow.Index {
		y[i] = s.proofSign * s.inverseRow.Value[i] / s.unit[s.n+int(i)]
	}
	return y
}

// Solution returns the present basic solution with its duals.
func (s *Solver) Solution() lp.Solution {
	s.refresh()
	out := lp.Solution{X: make([]float64, s.n), Duals: make([]float64, s.m), States: make([]lp.State, s.n+s.m)}
	s.Point(out.X)
	for i := range out.Duals {
		out.Duals[i] = -s.d[s.n+i] * s.weightedUnit / s.unit[s.n+i]
	}
	copy(out.States, s.state)
	mirror(out.States[s.n:])
	return out
}

// SetStates moves to the basis of a Solution. If the count of basic variables is
// wrong, logicals make up the difference.
func (s *Solver) SetStates(states []lp.State) {
	own := append([]lp.State(nil), states...)
	mirror(own[s.n:])
	count := 0
	for j, state := range own {
		if state == lp.Basic {
			if count++; count > s.m {
				own[j] = lp.AtLower
			}
		}
	}
	for j := s.n; count < s.m; j++ {
		if own[j] != lp.Basic {
			own[j] = lp.Basic
			count++
		}
	}
	s.Load(own)
}

// mirror converts between the states of rows and of their logicals.
func mirror(states []lp.State) {
	for i, state := range states {
		if state == lp.AtLower || state == lp.AtUpper {
			states[i] = lp.AtLower + lp.AtUpper - state
		}
	}
}
