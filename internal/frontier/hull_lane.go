package frontier

import (
	"slices"

	"github.com/tradeoff/tradeoff/internal/simplex"
)

// hullLane tests vertices of the hull's polytope on one solver. Taking the newest
// vertex first keeps each LP close to the one before.
type hullLane struct {
	*hull
	solver  *simplex.Solver
	sampler *sampler
	// stack holds untested vertices, some of them cut off by now.
	stack []int32

	// batch is the round's vertices, and coords their coordinates.
	batch  []int32
	coords []float64
	// open lists those of the batch that were not confirmed.
	open   []int32
	found  []cut
	status simplex.Status

	weights []float64
	rng     uint64
}

func (l *hullLane) fill() {
	dim := l.k + 1
	l.batch, l.coords = l.batch[:0], slices.Grow(l.coords[:0], tuneBatch*dim)[:tuneBatch*dim]
	for len(l.stack) > 0 && len(l.batch) < tuneBatch {
		if n := len(l.stack); tuneOrder == 1 {
			l.rng = l.rng*6364136223846793005 + 1442695040888963407
			at := int(l.rng>>33) % n
			l.stack[at], l.stack[n-1] = l.stack[n-1], l.stack[at]
		} else if tuneOrder == 2 {
			id := l.stack[0]
			l.stack = append(l.stack[1:], id)
		}
		id := l.stack[len(l.stack)-1]
		l.stack = l.stack[:len(l.stack)-1]
		if l.poly.Vertex(id, l.coords[len(l.batch)*dim:][:dim]) {
			l.batch = append(l.batch, id)
		}
	}
}

func (l *hullLane) test() {
	l.open, l.found, l.status = l.open[:0], l.found[:0], simplex.Optimal
	budget := l.solver.Pivots() + tuneBudget
	for i, id := range l.batch {
		vertex := l.coords[i*(l.k+1):][:l.k+1]
		spent := l.solver.Pivots()+i > budget || len(l.lanes) == 1 && len(l.found) > 0
		doomed := slices.ContainsFunc(l.found, func(c cut) bool { return dot(c.normal, vertex) < -newPoint })
		if spent || doomed || l.status != simplex.Optimal || !l.confirm(id, vertex) {
			l.open = append(l.open, id)
		}
	}
}

// confirm solves the LP at a vertex, and reports whether its facet holds.
func (l *hullLane) confirm(id int32, vertex []float64) bool {
	l.weights = append(l.weights[:0], vertex[:l.k]...)
	for i := range l.weights {
		l.weights[i] /= l.ranges[i]
	}
	for nudge := 1e-11; ; nudge *= 10 {
		l.solver.SetWeights(l.weights)
		if l.status = l.solver.Resolve(l.ctx); l.status != simplex.Unbounded {
			break
		}
		ray, _ := l.sampler.ray(l.solver)
		if normal := l.rayNormal(ray.Y); dot(normal, vertex) < -newPoint {
			l.found = append(l.found, cut{ofRay, normal, Point{Y: ray.Y, X: ray.X}, id})
			l.status = simplex.Optimal
			return false
		}
		// The weights are on the edge of the bounded ones, and rounding has
		// put them outside.
		if nudge > 1e-7 {
			break
		}
		for i, w := range l.inner {
			l.weights[i] += nudge * w / dot(l.inner, l.ranges)
		}
	}
	if l.status != simplex.Optimal {
		if l.status != simplex.Stopped {
			l.status = simplex.Numerical
		}
		return false
	}
	if l.solver.Objective()-dot(l.weights, l.origin) >= vertex[l.k]-newPoint {
		return true
	}
	return !l.takePoint(id, vertex)
}

// takePoint records the optimum as a cut, unless it turns out not to beat the
// vertex once it is computed with care.
func (l *hullLane) takePoint(id int32, vertex []float64) bool {
	if l.solver.Tied() {
		// Among equal optima only an extreme, efficient one is worth a cut.
		l.solver.KeepOptimal()
		l.solver.SetWeights(l.inner)
		status := l.solver.Resolve(l.ctx)
		l.solver.ResetBounds()
		if status == simplex.Stopped {
			l.status = status
			return true
		}
	}
	point, y := l.sampler.point(l.solver), make([]float64, l.k)
	point.Weights = slices.Clone(l.weights)
	l.solver.Outcome(y)
	normal := l.pointNormal(y)
	if dot(normal, vertex) >= -newPoint/2 {
		return false
	}
	l.found = append(l.found, cut{ofPoint, normal, point, id})
	return true
}
