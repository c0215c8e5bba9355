package curved

import (
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/frontier"
	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// mostMixes bounds the weighted sums that one attempt at a target may take.
const mostMixes = 600

// limited minimizes a weighted sum under upper limits on objectives, by Dantzig and
// Wolfe's decomposition. An LP mixes the known points and rays; its duals are weights,
// whose optimum either improves the mix or proves it best. By convexity the mixed plan is
// at least as good as the mixed outcomes.
func (w *worker) limited(goals []frontier.Goal, rest []float64, known *Result) (frontier.Point, bool) {
	for range mostMixes {
		shares, weights, status := w.bestMix(goals, rest, known)
		if status == simplex.Stopped || status == simplex.Numerical {
			known.Status = status
		}
		if status != simplex.Optimal && status != simplex.Infeasible {
			break
		}
		var next Result
		if !w.inOrder([][]float64{weights}, &next) {
			if next.Status != simplex.Unbounded {
				known.Status = next.Status
			} else if slices.Min(weights) > 0 && len(next.Rays) > 0 {
				// No objective curves along this ray, or the sum would have turned.
				known.Rays = append(known.Rays, next.Rays[0])
				continue
			}
			break
		}
		best, size := math.Inf(1), 0.0
		for _, p := range known.Points {
			best = min(best, kernel.ShortDot(weights, p.Y))
		}
		for k, y := range next.Points[0].Y {
			size = max(size, weights[k]*math.Abs(y), weights[k]*math.Abs(known.Points[0].Y[k]))
		}
		if kernel.ShortDot(weights, next.Points[0].Y) < best-1e-11*size {
			known.Points = append(known.Points, next.Points[0])
			continue
		}
		if status == simplex.Infeasible {
			break
		}
		return w.mixed(shares, weights, known), true
	}
	return frontier.Point{}, false
}

func (w *worker) mixed(shares, weights []float64, known *Result) frontier.Point {
	x := make([]float64, w.problem.Cols())
	for i, p := range known.Points {
		for _, level := range p.X {
			x[level.Var] += shares[i] * level.Value
		}
	}
	for i, ray := range known.Rays {
		for _, level := range ray.X {
			x[level.Var] += shares[len(known.Points)+i] * level.Value
		}
	}
	plan := w.problem.PlanAt(x)
	w.residual = max(w.residual, w.checker.Residual(x))
	return frontier.Point{Y: w.problem.Outcome(plan), X: lp.PlanOf(x), Weights: weights}
}

// bestMix returns the best shares of the points and then the rays under the limits, and
// the weights that its duals, or its proof of infeasibility, give. Goals with a leeway may
// be missed, at a cost of 1 for the worst miss.
func (w *worker) bestMix(goals []frontier.Goal, rest []float64, known *Result) (shares, weights []float64, status simplex.Status) {
	var columns [][]float64
	var cost []float64
	add := func(price, share float64, entry func(frontier.Goal) float64) {
		column := make([]float64, 0, len(goals)+1)
		for _, goal := range goals {
			column = append(column, entry(goal))
		}
		columns, cost = append(columns, append(column, share)), append(cost, price)
	}
	origin := kernel.ShortDot(rest, known.Points[len(known.Points)-1].Y)
	for _, p := range known.Points {
		add(kernel.ShortDot(rest, p.Y)-origin, 1, func(goal frontier.Goal) float64 { return kernel.ShortDot(goal.Measure, p.Y) - goal.Value })
	}
	for _, ray := range known.Rays {
		add(kernel.ShortDot(rest, ray.Y), 0, func(goal frontier.Goal) float64 { return kernel.ShortDot(goal.Measure, ray.Y) })
	}
	if goals[0].Leeway > 0 {
		add(1, 0, func(goal frontier.Goal) float64 { return -goal.Leeway })
	}
	p := lp.OverColumns(len(goals)+1, columns).WithCosts(cost)
	if goals[0].Leeway > 0 && len(goals) == len(rest) {
		p.Lower[len(columns)-1] = math.Inf(-1)
	}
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
		weights[objectiveOf(goal)] += max(-prices[i], 0)
	}
	if slices.Max(weights) == 0 {
		weights = slices.Repeat([]float64{1}, len(rest))
	}
	return shares, weights, status
}
