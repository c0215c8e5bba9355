package curved

import (
	"context"
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/frontier"
	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/qp"
	"github.com/tradeoff/tradeoff/internal/simplex"
	"github.com/tradeoff/tradeoff/model"
)

const (
	// reachTolerance is the share of an objective's size by which a target may be missed.
	reachTolerance = 1e-8
	// mostMixes bounds the weighted sums that one attempt at a target may take.
	mostMixes = 600
)

// Targets returns an efficient point for each target, in order, up to the first that is
// out of reach, for which the status is Infeasible and a Miss is returned. Each goal
// measures one objective.
func Targets(ctx context.Context, p *qp.Problem, o Options, targets []frontier.Target) (*Result, *frontier.Miss) {
	var known *Result
	var aim func(frontier.Target) (frontier.Point, bool)
	var w *worker
	if len(p.Costs) == 2 {
		known = Trace(ctx, p, o)
		aim = known.onCurve
	} else {
		w, known = newWorker(ctx, qp.Scale(p), o), &Result{}
		c := w.findCenter()
		if c.status != simplex.Optimal {
			return c.failure(w), nil
		}
		known.Points = []frontier.Point{w.accept(c.weights, c.optimum)}
		aim = func(t frontier.Target) (frontier.Point, bool) { return w.aim(t, known) }
	}
	result := &Result{Result: frontier.Result{Status: known.Status, Residual: known.Residual, Method: known.Method}}
	var miss *frontier.Miss
	for i := 0; i < len(targets) && result.Status == simplex.Optimal; i++ {
		if point, found := aim(targets[i]); found {
			result.Points = append(result.Points, point)
		} else if result.Status = known.Status; known.Status == simplex.Optimal {
			result.Status, miss = simplex.Infeasible, known.miss(targets[i])
		}
	}
	if result.Status == simplex.Unbounded {
		result.Rays = known.Rays
	}
	if w != nil {
		finish(result, w)
	}
	return result, miss
}

func (r *Result) miss(t frontier.Target) *frontier.Miss {
	rays := slices.Clone(r.Rays)
	for _, arc := range r.Arcs {
		if last := arc.Pieces[len(arc.Pieces)-1]; arc.To < 0 {
			from, far := r.Points[arc.From].Y, last.At(1).Y
			rays = append(rays, frontier.Ray{Y: []float64{far[0] - from[0], far[1] - from[1]}})
		}
	}
	miss := &frontier.Miss{}
	for _, goal := range t.Goals {
		miss.Reach = append(miss.Reach, frontier.Reach(goal.Measure, r.Points, rays))
	}
	return miss
}

// meets reports whether a point has the target's values, up to a share of their sizes
// over the points known.
func (r *Result) meets(t frontier.Target, point frontier.Point) bool {
	return !slices.ContainsFunc(t.Goals, func(goal frontier.Goal) bool {
		reach := frontier.Reach(goal.Measure, r.Points, nil)
		return math.Abs(dot(goal.Measure, point.Y)-goal.Value) > reachTolerance*max(-reach[0], reach[1], math.Abs(goal.Value))
	})
}

// onCurve finds a target on a traced frontier.
func (r *Result) onCurve(t frontier.Target) (frontier.Point, bool) {
	var pieces []Piece
	for _, arc := range r.Arcs {
		pieces = append(pieces, arc.Pieces...)
	}
	for _, ray := range r.Rays {
		from := r.Points[ray.From]
		pieces = append(pieces, Piece{
			Weights: [][]float64{{math.Abs(ray.Y[1]), math.Abs(ray.Y[0])}, {0, 0}},
			Y:       [][]float64{from.Y, ray.Y}, X: []model.Plan{from.X, ray.X}, Endless: true,
		})
	}
	for _, point := range r.Points {
		pieces = append(pieces, Piece{Weights: [][]float64{point.Weights}, Y: [][]float64{point.Y}, X: []model.Plan{point.X}})
	}
	for _, piece := range pieces {
		if s, found := piece.WhereOutcome(slices.Index(t.Goals[0].Measure, 1), t.Goals[0].Value); found || len(piece.Y) == 1 {
			if point := piece.At(s); r.meets(t, point) {
				return point, true
			}
		}
	}
	return frontier.Point{}, false
}

// aim meets a target of three or more objectives. It minimizes the rest with the goals as
// upper limits, which is convex. If a goal then has room to spare, the rest is weighed
// differently, favouring each of them in turn.
func (w *worker) aim(t frontier.Target, known *Result) (frontier.Point, bool) {
	for favoured := -1; favoured < len(t.Rest) && known.Status == simplex.Optimal; favoured++ {
		rest := slices.Clone(t.Rest)
		if favoured >= 0 && rest[favoured] == 0 {
			continue
		}
		for k, unit := range w.solver.Units() {
			if favoured >= 0 && k != favoured {
				rest[k] *= 1e-5 * w.solver.Units()[favoured] / unit
			}
		}
		if point, found := w.limited(t.Goals, rest, known); found && known.meets(t, point) {
			return point, true
		}
	}
	return frontier.Point{}, false
}

// limited minimizes a weighted sum under upper limits on objectives, by Dantzig and
// Wolfe's decomposition. An LP mixes the known points; its duals are weights, whose
// optimum either improves the mix or proves it best. By convexity the mixed plan is at
// least as good as the mixed outcomes.
func (w *worker) limited(goals []frontier.Goal, rest []float64, known *Result) (frontier.Point, bool) {
	for range mostMixes {
		shares, weights, status := w.bestMix(goals, rest, known.Points)
		if status != simplex.Optimal && status != simplex.Infeasible {
			known.Status = status
			break
		}
		best, size := math.Inf(1), 0.0
		for _, p := range known.Points {
			best = min(best, dot(weights, p.Y))
			for k, y := range p.Y {
				size = max(size, weights[k]*math.Abs(y))
			}
		}
		var next Result
		if !w.inOrder([][]float64{weights}, &next) {
			if next.Status != simplex.Unbounded {
				known.Status = next.Status
			}
			break
		}
		if dot(weights, next.Points[0].Y) < best-1e-11*size {
			known.Points = append(known.Points, next.Points[0])
			continue
		}
		if status == simplex.Infeasible {
			break
		}
		x := make([]float64, w.problem.Cols())
		for i, share := range shares {
			for _, level := range known.Points[i].X {
				x[level.Var] += share * level.Value
			}
		}
		w.residual = max(w.residual, w.checker.Residual(x))
		return frontier.Point{Y: w.problem.Outcome(x, w.problem.Curvature(x)), X: planOf(x), Weights: weights}, true
	}
	return frontier.Point{}, false
}

// bestMix returns the best shares of the points under the limits, and the weights that
// its duals, or its proof of infeasibility, give.
func (w *worker) bestMix(goals []frontier.Goal, rest []float64, points []frontier.Point) (shares, weights []float64, status simplex.Status) {
	columns, cost := make([][]float64, len(points)), make([]float64, len(points))
	for i, p := range points {
		for _, goal := range goals {
			columns[i] = append(columns[i], dot(goal.Measure, p.Y)-goal.Value)
		}
		columns[i], cost[i] = append(columns[i], 1), dot(rest, p.Y)-dot(rest, points[len(points)-1].Y)
	}
	p := lp.OverColumns(len(goals)+1, columns).WithCosts(cost)
	p.RowLower, p.RowUpper[len(goals)] = append(slices.Repeat([]float64{math.Inf(-1)}, len(goals)), 1), 1
	mix := simplex.New(simplex.Scale(p), simplex.Options{Tolerance: 1e-11})
	mix.SetWeights([]float64{1})
	var prices []float64
	switch status = mix.Solve(w.ctx); status {
	case simplex.Optimal:
		solution := mix.Solution()
		shares, prices, weights = solution.X, solution.Duals, slices.Clone(rest)
	case simplex.Infeasible:
		prices, weights = mix.Farkas(), make([]float64, len(rest))
	default:
		return nil, nil, status
	}
	for i, goal := range goals {
		weights[slices.Index(goal.Measure, 1)] += max(-prices[i], 0)
	}
	if slices.Max(weights) == 0 {
		weights = slices.Repeat([]float64{1}, len(rest))
	}
	return shares, weights, status
}
