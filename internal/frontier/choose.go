package frontier

import (
	"context"

	"github.com/tradeoff/tradeoff/internal/halt"
	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// keep optimizes a weighted sum. If that fails, it says so in the result, with the ray of an
// unbounded sum.
func (c chooser) keep(weights []float64, result *Result) bool {
	if result.Status = c.optimize(weights); result.Status == simplex.Unbounded {
		result.Rays = []Ray{c.ray()}
	}
	return result.Status == simplex.Optimal
}

// breakTies moves to an efficient point of the present face. That face must hold whatever
// dominates one of its points, as the optimal face of any admissible weights does.
func (c chooser) breakTies(result *Result) (found center) {
	if found = c.findCenter(); found.status != simplex.Optimal {
		failure := found.failure(c.run)
		result.Status, result.Rays = failure.Status, failure.Rays
	}
	return found
}

// Weighted returns an efficient optimum for each weight vector, in order, up to the
// first that has none.
func Weighted(ctx context.Context, p *lp.Problem, o Options, weights [][]float64) *Result {
	return withRun(ctx, p, o, nil, func(r *run, result *Result) { r.weigh(weights, result) })
}

func (r *run) weigh(weights [][]float64, result *Result) {
	// Each run of weights starts cold, so short lists are not split. The split
	// ignores the threads, since ties could otherwise fall differently.
	const perRun = 256
	parts := make([]Result, (len(weights)+perRun-1)/perRun)
	samplers := make([]*sampler, r.team.Size())
	for i := range samplers {
		samplers[i] = r.newSampler()
	}
	r.team.Run(len(parts), func(member, i int) {
		own := weights[i*perRun : min((i+1)*perRun, len(weights))]
		if !halt.Within(r.ctx, func(halt.Token) {
			c := r.chooserOn(r.problem, r.scaled, samplers[member])
			c.warmUp(own[0], nil)
			c.weighEach(own, &parts[i])
		}) {
			parts[i].Status = simplex.Stopped
		}
	})
	for i := 0; i < len(parts) && result.Status == simplex.Optimal; i++ {
		result.Status, result.Rays = parts[i].Status, parts[i].Rays
		result.Points = append(result.Points, parts[i].Points...)
	}
}

func (c chooser) weighEach(weights [][]float64, result *Result) {
	for _, w := range weights {
		if !c.keep(w, result) || c.solver.Tied(c.tieSlack(w)) && c.breakTies(result).status != simplex.Optimal {
			return
		}
		result.Points = append(result.Points, c.point(w))
		c.options.Points.Add(1)
		if c.solver.Release(); c.ctx.Err() != nil {
			result.Status = simplex.Stopped
			return
		}
	}
}

// Stage is one level of a lexicographic order.
type Stage struct {
	Weights []float64
	// Allowance returns how much later stages may worsen this one, given the
	// outcome at its optimum. It is nil if they may not.
	Allowance func(y []float64) float64
}

// Lexicographic returns an efficient point that optimizes the stages in order.
func Lexicographic(ctx context.Context, p *lp.Problem, o Options, stages []Stage) *Result {
	return withRun(ctx, p, o, nil, func(r *run, result *Result) { r.climb(stages, result) })
}

func (r *run) climb(stages []Stage, result *Result) {
	var rows [][]float64
	for _, stage := range stages {
		if stage.Allowance != nil {
			rows = append(rows, r.problem.Blend(stage.Weights))
		}
	}
	c := r.newChooser(stages[0].Weights)
	var e extension
	if rows != nil {
		e = c.extend(rows, nil)
		c = e.chooser
	}
	row := e.firstRow
	for _, stage := range stages {
		if stage.Allowance != nil && c.minimize(stage.Weights) == simplex.Optimal {
			c.solver.Cap(row, stage.Allowance(c.point(nil).Y))
			row++
		} else if !c.keep(stage.Weights, result) {
			return
		}
	}
	center := c.breakTies(result)
	if center.status != simplex.Optimal {
		return
	}
	point := c.point(stages[0].Weights)
	if rows != nil {
		if point, result.Status = e.project(divided(center.weights, r.units)); result.Status != simplex.Optimal {
			return
		}
	}
	result.Points = []Point{point}
	r.options.Points.Add(1)
}
