package verify

import (
	"context"
	"sync"

	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// oracle proposes answers to linear programs over one problem. It is not trusted. Each
// member of the team has a solver, which starts from its last basis.
type oracle struct {
	ctx     context.Context
	scaled  func() *simplex.Scaled
	solvers []*simplex.Solver
}

// newOracle does not call build until the oracle is used.
func (c *checker) newOracle(build func() *lp.Problem) *oracle {
	scaled := sync.OnceValue(func() *simplex.Scaled { return simplex.Scale(build()) })
	return &oracle{c.ctx, scaled, make([]*simplex.Solver, c.team.Size())}
}

// ask has pose state a program, solves it, and reports whether accept was content with
// the answer. Until it is, the solver tries again at other tolerances.
func (o *oracle) ask(member int, pose func(*simplex.Solver), accept func(*simplex.Solver, simplex.Status) bool) bool {
	attempts := [...]struct {
		primal, dual float64
		cold         bool
	}{{1e-10, 1e-11, false}, {1e-11, 1e-13, false}, {1e-9, 1e-9, false}, {1e-9, 1e-10, true}, {1e-8, 1e-7, true}}
	for _, attempt := range attempts {
		if o.solvers[member] == nil || attempt.cold {
			o.solvers[member] = simplex.New(o.scaled(), simplex.Options{})
		}
		s := o.solvers[member]
		s.SetTolerances(attempt.primal, attempt.dual)
		pose(s)
		status := s.Solve(o.ctx)
		if o.ctx.Err() != nil {
			return false
		}
		if accept(s, status) {
			return true
		}
	}
	return false
}

// weighing poses the weighted sum of the unscaled objectives.
func weighing(weights []float64) func(*simplex.Solver) {
	return func(s *simplex.Solver) { s.SetWeights(weights) }
}

// planAt returns the solver's present plan, to the last digit if it can.
func planAt(s *simplex.Solver, r *region) []float64 {
	x := make([]float64, r.Cols())
	s.Refine()
	s.Point(x)
	return x
}

// withMeasures returns an oracle for a region with a row added for each weighted sum of
// the scaled objectives.
func (c *checker) withMeasures(r *region, measures [][]float64) *oracle {
	return c.newOracle(func() *lp.Problem {
		var rows [][]float64
		for _, weights := range measures {
			rows = append(rows, r.blend(c.scaledOutcome(weights)))
		}
		return r.WithRows(rows)
	})
}
