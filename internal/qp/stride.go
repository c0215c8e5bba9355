package qp

import (
	"context"
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/simplex"
	"github.com/tradeoff/tradeoff/internal/wide"
)

// With two objectives, the optimum for a fixed basis is a rational function of the
// weight. Its Taylor series comes from the factorization at hand, one solve a term. If
// one objective is linear, only its weight changes, and the series ends after the linear
// term. Otherwise a stride goes as far as the series is right to the last digit.
const (
	seriesTerms = 24
	// seriesError is the relative size of the first term left out.
	seriesError = 1e-17
	// endError is the same for a stride that reaches the end, where the next basis
	// might be singular.
	endError = 1e-14
	// noise is the share of a term's largest entry under which an entry is zero.
	noise = 1e-12
	// eventSlack is the relative amount by which a bound must be crossed to count.
	eventSlack = 1e-14
	// leastWeight is from where a sweep may end if its series never reaches the weight zero,
	// and smallWeight from where it may if its basis turns singular.
	leastWeight, smallWeight = 1e-8, 1e-5
	// sameWeight is the relative change of weight that is mere rounding.
	sameWeight = 1e-13
	// patientTurns is the number of turns on the spot after which the least index
	// rule takes over, which cannot cycle.
	patientTurns = 10
	// nearEnd is the share of a stride that is left to the next if an event falls in it. The
	// weight there has lost that many digits.
	nearEnd = 1e-4
	// endNoise is the share of the gradient by which a limit must be passed where a weight
	// is zero. Many reduced gradients may vanish there together.
	endNoise = 1e-11
	// longestPolish is the share of a stride by which its end may be corrected.
	longestPolish = 1e-8
)

// Ending is why a stride ended.
type Ending int

// The endings.
const (
	// Event: the active set changes; Turn must follow.
	Event Ending = iota
	// Spent: the series has gone as far as it is exact.
	Spent
	// Last: all the weight is on one objective.
	Last
	// Near: as Spent, with the weight all but on one objective.
	Near
	// Open: the point runs off without end as the weight gets there.
	Open
)

// Stride is a stretch of the path of optima, as polynomials in a parameter that runs
// from 0 to 1, or to infinity if it is Open.
type Stride struct {
	// X holds the coefficients of the variables, the constant ones first.
	X [][]float64
	// Weights holds the weights at 0, and their slope.
	Weights [2][2]float64
	Ending  Ending
	// Moves says that the point changes. Active then identifies the set of bounds that
	// it stays on.
	Moves  bool
	Active uint64
	// Faint says that the series falls short although the weight is nearly spent. The
	// basis is then close to singular. Stuck says that it is singular,
	// so the sweep cannot go on.
	Faint, Stuck bool
	// Start, Middle and End are the solutions at 0, 1/2 and 1.
	Start, Middle, End lp.Solution
}

// Sweep moves the weight of a solver, which stands at an optimum, toward one objective.
type Sweep struct {
	*Solver
	// shift is the change in the scaled weights per unit of the parameter.
	shift [2]float64
	// event is the position that ended the last stride, and rising which way it went.
	event  int32
	rising bool
	turns  int
}

// NewSweep returns a sweep toward an objective.
func (s *Solver) NewSweep(toward int) *Sweep {
	w := &Sweep{Solver: s}
	s.slope = nil
	w.shift[toward], w.shift[1-toward] = 1, -1
	if linear := slices.Index(s.hessians, nil); linear >= 0 {
		w.shift[1-linear] = 0
	}
	return w
}

// series returns the Taylor coefficients of value, for a parameter in units of scale.
func (w *Sweep) series(scale float64) [][]float64 {
	terms, x := [][]float64{slices.Clone(w.value)}, w.point()
	for len(terms) <= seriesTerms {
		var term []float64
		if len(terms) == 1 {
			term = w.firstTerm(x)
		} else {
			term = w.nextTerm(x, false)
		}
		if kernel.MaxAbs(term) == 0 {
			break
		}
		floor := w.noiseIn(term)
		if len(terms) == 1 && !slices.Contains(w.hessians, nil) {
			// Where both objectives are level, what is left of their slopes is the rounding of the data.
			rounding := eventSlack * kernel.MaxAbs(x[:w.n])
			floor = max(floor, rounding)
			w.dropIdleMove(term, rounding)
		}
		clear(x)
		for p, v := range term {
			if term[p] = v * scale; math.Abs(v) <= floor {
				term[p] = 0
			} else if int(w.basic[p]) < w.n {
				x[w.basic[p]] = term[p]
			}
		}
		terms = append(terms, term)
	}
	return terms
}

// dropIdleMove takes the values out of a term if their change makes no more than some change
// in the gradient.
func (w *Sweep) dropIdleMove(term []float64, some float64) {
	step, change := make([]float64, w.n), make([]float64, w.n)
	for p, column := range w.basic {
		if int(column) < w.n {
			step[column] = term[p]
		}
	}
	for k, weight := range w.weights {
		addProduct(w.hessians[k], weight, step, change)
	}
	if kernel.MaxAbs(change) > some {
		return
	}
	for p, column := range w.basic {
		if _, isValue := w.pair(column); isValue {
			term[p] = 0
		}
	}
}

// noiseIn returns the size under which an entry of a term is zero. A resting variable's entry
// may hold a penalty, and counts only for what the arithmetic can leak of it.
func (w *Sweep) noiseIn(term []float64) float64 {
	values, multipliers := w.sizes(term)
	if w.careful {
		return max(noise*values, lastDigits*multipliers, noise*lastDigits*kernel.MaxAbs(term))
	}
	return max(noise*values, noise*multipliers, lastDigits*kernel.MaxAbs(term))
}

// firstTerm returns the slope of value at the point x. On a large straight path it is
// carried through a few pivots, which saves a third of the solves.
func (w *Sweep) firstTerm(x []float64) []float64 {
	const large, carried = 500, 16
	if w.total < large || w.careful || !slices.Contains(w.hessians, nil) {
		return w.nextTerm(x, true)
	}
	if w.slope == nil || w.updates%carried == 0 {
		w.slope = w.nextTerm(x, true)
	}
	return slices.Clone(w.slope)
}

// nextTerm solves for the change in the gradient that the shift of weight makes, at the
// variables of the term before.
func (w *Sweep) nextTerm(x []float64, withCosts bool) []float64 {
	v, term := w.scratch, make([]float64, w.total)
	clear(v.Value)
	for k, shift := range w.shift {
		if addProduct(w.hessians[k], -shift, x, v.Value); withCosts {
			kernel.Axpy(-shift, w.costs[k], v.Value)
		}
	}
	if v.AddTo(w.solve(v), term); w.careful {
		shift := []wide.Number{{High: w.shift[0]}, {High: w.shift[1]}}
		w.refine(term, false, func(r residual, _ []float64) { w.addObjectives(r, shift, x, withCosts) })
	}
	return term
}

// Stride follows the optimum until something happens. After any status but Optimal the
// sweep cannot go on.
func (w *Sweep) Stride(ctx context.Context) (stride Stride, status simplex.Status) {
	status = w.within(ctx, func() simplex.Status {
		var sound bool
		if stride, sound = w.advance(); !sound {
			return simplex.Numerical
		}
		return simplex.Optimal
	})
	return stride, status
}

// advance reports false if the basis has turned singular, or keeps turning on the spot.
func (w *Sweep) advance() (Stride, bool) {
	// The parameter is in units of the lesser changing weight, which keeps the terms
	// from growing. full is its value at which a weight is zero.
	scale, full := math.Inf(1), math.Inf(1)
	for k, shift := range w.shift {
		if shift != 0 {
			scale = min(scale, max(w.weights[k], math.SmallestNonzeroFloat64))
		}
	}
	falling := slices.Index(w.shift[:], -1)
	if falling >= 0 {
		full = w.weights[falling] / scale
	}
	if w.careful {
		w.refineValues()
	}
	terms := w.series(scale)
	reach, ending := w.extent(terms, full)
	if math.IsInf(reach, 1) {
		reach, ending = 1, Open
	}
	stride := w.describe(terms, reach, scale)
	if ending == Last {
		stride.End = w.lastSolution(terms, reach)
	}
	if stride.Ending = ending; ending == Open && !stride.Moves {
		stride.Ending = Last
	}
	stride.Faint = ending == Spent && w.weights[falling] < smallWeight
	if w.turns++; reach > 0 {
		w.turns = 0
	}
	if stride.Ending == Last || stride.Ending == Open || reach == 0 {
		return stride, w.turns < 100+20*w.total
	}
	w.move(reach * scale)
	w.value = PolynomialAt(terms, reach)
	sound := w.factored || w.refactor()
	if sound && (w.careful || !slices.Contains(w.hessians, nil)) {
		if w.refineValues(); ending == Event {
			w.polish(reach * scale)
		}
		stride.End = w.Solution()
	}
	if stride.Stuck = !sound && stride.Faint; stride.Stuck || ending == Spent && w.weights[falling] < leastWeight {
		stride.Ending, sound = Near, true
	}
	return stride, sound
}

// extent returns how far a series can be followed, and why no further. A weight is zero at
// full.
func (w *Sweep) extent(terms [][]float64, full float64) (reach float64, ending Ending) {
	reach, ending = full, Last
	if len(terms) > seriesTerms {
		// Values and multipliers must each be right to their own digits.
		var values, multipliers [3]float64
		for i, term := range [...][]float64{terms[0], terms[1], terms[seriesTerms]} {
			values[i], multipliers[i] = w.sizes(term)
		}
		size := max(values[0], values[1], kernel.MaxAbs(w.x))
		growth := max(values[2]/size, multipliers[2]/max(size, multipliers[0], multipliers[1]))
		if math.Pow(endError/growth, 1.0/seriesTerms) < full {
			reach, ending = math.Pow(seriesError/growth, 1.0/seriesTerms), Spent
		}
	}
	at := w.firstEvent(terms, reach, ending == Last)
	switch {
	case !(at < reach):
		return reach, ending
	case ending == Last && at > full*(1-nearEnd/2):
		return full * (1 - nearEnd), Spent
	case at < sameWeight && !w.shifts(terms, at):
		return 0, Event
	}
	return at, Event
}

// shifts reports whether some variable changes by more than rounding error up to at.
func (w *Sweep) shifts(terms [][]float64, at float64) bool {
	if len(terms) < 2 {
		return false
	}
	rate, _ := w.sizes(terms[1])
	size, _ := w.sizes(terms[0])
	return at*rate > noise*max(size, kernel.MaxAbs(w.x))
}

// move shifts the weights by a step, in double length.
func (w *Sweep) move(step float64) {
	weights, tails := make([]float64, 2), make([]float64, 2)
	for k, shift := range w.shift {
		moved := w.weight(k).AddProduct(wide.Number{High: step}, wide.Number{High: shift}).Rounded()
		weights[k], tails[k] = moved.High, moved.Low
	}
	w.setScaledWeights(weights, tails)
}

// polish puts the weights exactly at the event that ended a stride of some length, by a
// step of Newton's method. The next arc may be narrower than that stride's rounding error.
func (w *Sweep) polish(length float64) {
	limit, most := w.limits(int(w.event))
	if w.rising {
		limit = most
	}
	slope := w.nextTerm(w.point(), true)
	if step := (limit - w.value[w.event]) / slope[w.event]; math.Abs(step) <= longestPolish*length {
		// The factorization at hand is near enough for refinement to do the rest.
		conditions := w.conditions
		w.move(step)
		w.conditions, w.factored = conditions, true
		kernel.Axpy(step, slope, w.value)
	}
}

// describe turns a series, up to reach, into the user's terms.
func (w *Sweep) describe(terms [][]float64, reach, scale float64) Stride {
	middle := PolynomialAt(terms, reach/2)
	stride := Stride{Start: w.solutionAt(terms[0]), Middle: w.solutionAt(middle), End: w.solutionAt(PolynomialAt(terms, reach))}
	stride.X = [][]float64{stride.Start.X}
	for k, unit := range w.units {
		stride.Weights[0][k] = w.weights[k] * w.weightedUnit / unit
		stride.Weights[1][k] = max(reach*scale*w.shift[k]*w.weightedUnit/unit, -stride.Weights[0][k])
	}
	power, degree := 1.0, 1
	for i, term := range terms[1:] {
		power *= reach
		stride.X = append(stride.X, w.inUserUnits(term, power))
		for p, v := range term {
			if int(w.basic[p]) < w.n && math.Abs(v*power) > seriesError*math.Abs(terms[0][p]) {
				degree = i + 1
				stride.Moves = stride.Moves || math.Abs(v*power) > 1e-13*(1e-2+math.Abs(terms[0][p]))
			}
		}
	}
	stride.X = append(stride.X, make([]float64, w.n))[:degree+1]
	slack := eventSlack * max(1, kernel.MaxAbs(w.point()))
	for p, v := range middle {
		if j, isValue := w.pair(w.basic[p]); isValue && v-w.lower[j] > slack && w.upper[j]-v > slack {
			code := uint64(j+1) * 0x9e3779b97f4a7c15
			stride.Active += (code ^ code>>29) * 0xe7037ed1a0b428db
		}
	}
	return stride
}

// lastSolution is where a series ends with a weight of zero. No event has put the values
// there that end on a bound, so they are on it only as nearly as the series is right.
func (w *Sweep) lastSolution(terms [][]float64, reach float64) lp.Solution {
	end := PolynomialAt(terms, reach)
	size, _ := w.sizes(terms[0])
	for p, v := range end {
		for _, bound := range [...]float64{w.least[p], w.most[p]} {
			if math.Abs(v-bound) <= 10*endError*size {
				end[p] = bound
			}
		}
	}
	return w.solutionAt(end)
}

// limits returns the range that a position must stay in for the basis to be optimal.
func (w *Sweep) limits(p int) (least, most float64) {
	least, most = w.least[p], w.most[p]
	if j, isValue := w.pair(w.basic[p]); !isValue {
		if w.x[j] < w.upper[j] {
			most = 0
		}
		if w.x[j] > w.lower[j] {
			least = 0
		}
	}
	return least, most
}

// firstEvent returns where the first position leaves its range, or +Inf if none does
// before reach. last says that a weight is zero there.
func (w *Sweep) firstEvent(terms [][]float64, reach float64, last bool) float64 {
	room, root := make(polynomial, len(terms)), math.Inf(1)
	size, patient := kernel.MaxAbs(terms[0]), w.turns < patientTurns
	full, gradient := reach, w.gradientSize()
	for p := range w.total {
		w.stop.At(p)
		least, most := w.limits(p)
		for _, side := range [...][2]float64{{1, least}, {-1, most}} {
			if math.IsInf(side[1], 0) {
				continue
			}
			for i, term := range terms {
				room[i] = side[0] * term[p]
			}
			slack := eventSlack * min(size, 1+math.Abs(terms[0][p]))
			if room[0] -= side[0] * side[1]; room[0] <= slack {
				room[0] = 0
			}
			// Taking the first to pass the slack favours the steepest among ties.
			passed := room.firstBelow(-max(slack, 1e-300), reach)
			if math.IsInf(passed, 1) {
				continue
			}
			at := room.rootBefore(passed)
			if last && at > full*(1-nearEnd) {
				if left, _ := room.at(full); -left <= max(endNoise*min(room[0], gradient), lastDigits*room[0]) {
					continue
				}
			}
			if !patient && root == 0 && (at > 0 || w.basic[p]%int32(w.total) > w.basic[w.event]%int32(w.total)) {
				continue
			}
			if root, w.event, w.rising = at, int32(p), side[0] < 0; patient || at > 0 {
				reach = passed
			}
		}
	}
	return root
}

// Turn changes the active set at an event. If the variable that is freed meets no
// curvature, the optimum jumps along an edge, and Turn reports that. Unbounded says that
// the edge has no end.
func (w *Sweep) Turn(ctx context.Context) (jumped bool, status simplex.Status) {
	status = w.within(ctx, func() simplex.Status {
		jumped, status = w.turn()
		return status
	})
	return jumped, status
}

func (w *Sweep) turn() (jumped bool, status simplex.Status) {
	j, isValue := w.pair(w.basic[w.event])
	if isValue {
		w.basis.SolveColumn(w.dualColumn(j), w.column)
		if w.column.Value[w.event] == 0 {
			return false, simplex.Numerical
		}
		w.exchange(w.dualColumn(j), w.event, 0)
		return false, w.keepFactored()
	}
	direction, before := -1.0, w.point()
	if w.value[w.event] = 0; w.rising {
		direction = 1
	}
	if status = w.drive(j, direction); status != simplex.Optimal {
		return false, status
	}
	for j, x := range w.point()[:w.n] {
		jumped = jumped || math.Abs(x-before[j]) > w.primalTol*(1e-2+math.Abs(x))
	}
	return jumped, status
}
