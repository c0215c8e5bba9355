package frontier

import (
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/polytope"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// hull is the dual variant of Benson's method (Ehrgott, Löhne and Shao).
//
// It keeps the polytope of the pairs (w, b) with w ≥ 0, b ≤ w·y for each known
// outcome y, and w·r ≥ 0 for each known ray r. Its vertices are the facets of the
// known part of the image. The weighted LP at a vertex either confirms that facet,
// or finds an outcome or a ray that cuts the vertex off. When every vertex is
// confirmed, the constraints that are not redundant are the image's vertices and
// extreme rays.
//
// Work goes in rounds: each lane tests a batch of vertices on its own solver, and
// the cuts are then made in a fixed order, so a run is reproducible.
type hull struct {
	*run
	poly polytope.Polytope
	// The polytope measures an outcome y as (y - origin) / ranges.
	origin, ranges []float64
	// inner is the center's weights, on the objectives' own units.
	inner []float64
	// cuts says what each constraint of the polytope stands for.
	cuts  []cut
	lanes []*hullLane
	// postponed counts how often each vertex's cut was inconsistent.
	postponed map[int32]int
}

// downward is the vertex of the polytope that stands for b → -∞ and for no facet.
const downward = 0

type cutKind uint8

const (
	ofCone cutKind = iota
	ofPoint
	ofRay
)

// cut is a constraint of the polytope, with the point or ray behind it.
type cut struct {
	kind   cutKind
	normal []float64
	found  Point
	// vertex is the one that the cut was found at.
	vertex int32
}

func (r *run) hull(s *simplex.Solver, c center) *Result {
	h := &hull{run: r, inner: divided(c.weights, r.units), postponed: map[int32]int{}}
	h.lanes = []*hullLane{{hull: h, solver: s, sampler: r.newSampler()}}
	status := h.begin(c)
	for status == simplex.Optimal && h.deal() {
		h.team.Run(len(h.lanes), func(_, i int) { h.lanes[i].test() })
		status = h.collect()
	}
	return h.result(status)
}

// begin finds each objective's range from its near optimum, and sets up the
// polytope with the points met on the way.
func (h *hull) begin(c center) simplex.Status {
	l := h.lanes[0]
	var first []cut
	var least, most []float64
	sizes := make([]float64, h.k)
	status := simplex.Optimal
	for k := -1; k < h.k && status != simplex.Stopped; k++ {
		weights := slices.Clone(h.inner)
		if k >= 0 {
			weights[k] *= 1000
		}
		l.solver.SetWeights(weights)
		if status = l.solver.Solve(h.ctx); status != simplex.Optimal {
			continue
		}
		point, y := l.sampler.point(l.solver), make([]float64, h.k)
		point.Weights = weights
		l.solver.Outcome(y)
		if first = append(first, cut{kind: ofPoint, normal: y, found: point}); least == nil {
			h.origin, least, most = slices.Clone(y), slices.Clone(y), slices.Clone(y)
		}
		for i, size := range l.sampler.sizes() {
			least[i], most[i], sizes[i] = min(least[i], y[i]), max(most[i], y[i]), max(sizes[i], size, math.Abs(y[i]))
		}
	}
	if first == nil {
		if status == simplex.Stopped {
			return status
		}
		return simplex.Numerical
	}
	h.ranges = make([]float64, h.k)
	for i := range h.ranges {
		if h.ranges[i] = max(most[i]-least[i], leastRange*sizes[i]); h.ranges[i] < 1e-9*h.units[i] {
			h.ranges[i] = h.units[i]
		}
	}
	h.openPolytope(first, c.rays)
	return simplex.Optimal
}

func (h *hull) openPolytope(points []cut, rays []Ray) {
	// The first point is the origin, so its constraint is b ≤ 0.
	start := polytope.Orthant(h.k + 1)
	start.Summed = h.k
	start.Vertices = slices.Concat(start.Vertices[h.k:], start.Vertices[:h.k])
	start.Vertices[downward][h.k] = -1
	h.cuts = append(points[:1:1], make([]cut, h.k)...)
	h.options.Points.Add(1)
	h.poly = h.newPolytope(start)
	l := h.lanes[0]
	for id := range int32(h.k) {
		l.stack = append(l.stack, id+1)
	}
	for _, generator := range h.options.Cone {
		h.add(l, cut{kind: ofCone, normal: h.rayNormal(generator)})
	}
	for _, ray := range rays {
		h.add(l, cut{kind: ofRay, normal: h.rayNormal(ray.Y), found: Point{Y: ray.Y, X: ray.X}})
	}
	for _, p := range points[1:] {
		p.normal = h.pointNormal(p.normal)
		h.add(l, p)
	}
}

func (h *hull) newPolytope(start polytope.Simplex) polytope.Polytope {
	if h.k >= tuneTable {
		t := polytope.NewTable(start)
		t.Share(h.ctx, h.team)
		return t
	}
	g := polytope.NewGraph(start)
	g.Share(h.ctx, h.team)
	return g
}

func (h *hull) pointNormal(y []float64) []float64 {
	normal := make([]float64, h.k+1)
	for i := range y {
		normal[i] = (y[i] - h.origin[i]) / h.ranges[i]
	}
	normal[h.k] = -1
	return normal
}

func (h *hull) rayNormal(y []float64) []float64 { return append(direction(y, h.ranges), 0) }

// add makes a cut, and gives its new vertices to a lane.
func (h *hull) add(l *hullLane, c cut) polytope.Effect {
	first := h.poly.Created()
	effect := h.poly.Cut(c.normal, onFacet, max(c.vertex, 1))
	if effect != polytope.Accepted {
		return effect
	}
	trace(h, first)
	if h.cuts = append(h.cuts, c); c.kind == ofPoint {
		h.options.Points.Add(1)
	}
	for id := first; id < h.poly.Created(); id++ {
		l.stack = append(l.stack, id)
	}
	return effect
}

// deal gives each lane a batch of untested vertices, and reports whether any has one.
func (h *hull) deal() bool {
	if len(h.lanes) < h.team.Size() && h.lanes[0].solver.Pivots()+len(h.cuts) > 100 {
		for len(h.lanes) < h.team.Size() {
			h.lanes = append(h.lanes, &hullLane{hull: h, solver: h.lanes[0].solver.Clone(), sampler: h.newSampler()})
		}
	}
	busy := false
	for _, l := range h.lanes {
		l.fill()
	}
	for _, l := range h.lanes {
		for len(l.batch) == 0 && h.shareWith(l) {
			l.fill()
		}
		busy = busy || len(l.batch) > 0
	}
	return busy
}

// shareWith gives an idle lane the older half of the longest stack, or of the
// longest batch.
func (h *hull) shareWith(idle *hullLane) bool {
	rich := slices.MaxFunc(h.lanes, func(a, b *hullLane) int {
		return 2*(len(a.stack)-len(b.stack)) + len(a.batch) - len(b.batch)
	})
	if len(rich.stack) > 0 {
		half := (len(rich.stack) + 1) / 2
		idle.stack = append(idle.stack, rich.stack[:half]...)
		rich.stack = rich.stack[half:]
		return true
	}
	keep := (len(rich.batch) + 1) / 2
	idle.stack = append(idle.stack, rich.batch[keep:]...)
	rich.batch = rich.batch[:keep]
	return len(idle.stack) > 0
}

// collect makes the cuts that the lanes found.
func (h *hull) collect() simplex.Status {
	status := simplex.Optimal
	for _, l := range h.lanes {
		for _, id := range slices.Backward(l.open) {
			l.stack = append(l.stack, id)
		}
		for _, c := range l.found {
			if h.add(l, c) == polytope.Inconsistent && !h.postpone(l, c.vertex) {
				status = simplex.Numerical
			}
		}
		if l.status != simplex.Optimal {
			status = l.status
		}
	}
	if h.ctx.Err() != nil {
		return simplex.Stopped
	}
	return status
}

// postpone puts a vertex last, in the hope that other cuts will clear up its
// surroundings. It reports false if that has been tried too often.
func (h *hull) postpone(l *hullLane, vertex int32) bool {
	if at := slices.Index(l.stack, vertex); at >= 0 {
		l.stack = slices.Insert(slices.Delete(l.stack, at, at+1), 0, vertex)
	}
	h.postponed[vertex]++
	return h.postponed[vertex] <= 3
}
