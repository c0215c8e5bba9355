package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/tradeoff/tradeoff/internal/rational"
	"github.com/tradeoff/tradeoff/internal/verify/corner"
)

// exactHull computes the hull of the exact points and rays, cell by cell as cover does,
// and compares it with the claim. The corners of the finished cells are its facets, so
// their exact weights come from the points and rays on them.
type exactHull struct {
	*exactChecker
	// sides holds the supporting plane for each corner met so far, by its key.
	sides      map[string]*side
	sidesMutex sync.Mutex
	// walls lists, for each point, the points that cut its cell.
	walls [][]int32
	// exactFacets are the sides that are facets, and on lists those through each point.
	exactFacets []*side
	on          [][]int32
}

// side is the plane with a corner's weights that supports the exact points.
type side struct {
	corner.Corner
	points []int32
	// isFacet says that it is a corner of the cell of a point on it.
	isFacet bool
}

func (e *exactChecker) checkExactFrontier() {
	h := &exactHull{exactChecker: e, sides: map[string]*side{}}
	if !h.recoverOutcomes() {
		return
	}
	h.run(h.enumerate, func() {
		h.checkExtremes()
		h.matchFacets()
		h.checkExactEdges()
	}, h.checkDuals)
}

func (h *exactHull) enumerate() {
	h.walls, h.on = h.neighbours(), make([][]int32, len(h.points))
	h.each(upTo(len(h.points)), func(_, i int) { h.buildCell(i) })
	for _, key := range slices.Sorted(maps.Keys(h.sides)) {
		if s := h.sides[key]; s.isFacet {
			for _, i := range s.points {
				h.on[i] = append(h.on[i], int32(len(h.exactFacets)))
			}
			h.exactFacets = append(h.exactFacets, s)
		}
	}
}

// firstCell cuts out the cell of point i by its likely neighbours.
func (h *exactHull) firstCell(i int) *corner.Cone {
	rivals := h.rivalsOf(i, h.walls[i])
	cuts := slices.Clone(h.exactRays)
	for _, j := range rivals {
		cuts = append(cuts, h.exactPoints[i].Toward(h.exactPoints[j]))
	}
	if h.dim >= guidedFrom {
		// The ordering cone is among the cuts, so the result is pointed.
		cone, _ := corner.Dual(h.ctx, inOrder(slices.Concat(exactCorners(h.ordering), cuts), h.wallOrder(i, rivals)), h.dim)
		return cone.Scaled(h.scale)
	}
	cone := h.admissible.Clone()
	for _, cut := range cuts {
		cone.CutExact(cut)
	}
	return cone
}

func (h *exactHull) buildCell(i int) {
	cone := h.firstCell(i)
	for from := 0; h.ctx.Err() == nil; {
		v := unsettled(cone, &from)
		if v == nil {
			return
		}
		s := h.sideAt(*v)
		if _, v.Settled = slices.BinarySearch(s.points, int32(i)); v.Settled {
			h.sidesMutex.Lock()
			s.isFacet = true
			h.sidesMutex.Unlock()
			continue
		}
		cone.CutExact(h.exactPoints[i].Toward(h.exactPoints[s.points[0]]))
		h.walls[i], from = append(h.walls[i], s.points[0]), 0
	}
}

// sideAt finds the best points for a corner. Each exact point is within the tolerance of
// its rounded one, so only those near the best rounded point can be among them.
func (h *exactHull) sideAt(v corner.Corner) *side {
	key := v.Exact.Key()
	h.sidesMutex.Lock()
	s := h.sides[key]
	h.sidesMutex.Unlock()
	if s != nil {
		return s
	}
	s = &side{Corner: v}
	var least, leastDen *big.Int
	var left, right big.Int
	for _, i := range h.tree.lowest(v.Weights, 4*h.allowed()+distinct).near {
		y := h.exactPoints[i]
		value, order := v.Exact.Dot(y.Num), -1
		if least != nil {
			order = left.Mul(value, leastDen).Cmp(right.Mul(least, y.Den))
		}
		if order < 0 {
			least, leastDen, s.points = value, y.Den, nil
		}
		if order <= 0 {
			s.points = append(s.points, i)
		}
	}
	h.sidesMutex.Lock()
	defer h.sidesMutex.Unlock()
	h.sides[key] = cmp.Or(h.sides[key], s)
	return h.sides[key]
}

// along lists the exact facets along which a direction runs.
func (h *exactHull) along(direction rational.Vector) (list []int32) {
	for f, s := range h.exactFacets {
		if s.Exact.Dot(direction).Sign() == 0 {
			list = append(list, int32(f))
		}
	}
	return list
}

// pointsOn counts the points that lie on all of some facets.
func (h *exactHull) pointsOn(facets []int32) int {
	if len(facets) == 0 {
		return len(h.points)
	}
	points := h.exactFacets[facets[0]].points
	for _, f := range facets {
		points = common(points, h.exactFacets[f].points)
	}
	return len(points)
}

// directions returns along for the ordering cone's extreme rays and then the claim's.
func (h *exactHull) directions() (all [][]int32) {
	for _, d := range slices.Concat(exactCorners(h.ordering), h.exactRays) {
		all = append(all, h.along(d))
	}
	return all
}

// runsAlong reports whether a direction that is no line runs along all of some facets.
func (h *exactHull) runsAlong(direction, facets []int32) bool {
	return len(direction) < len(h.exactFacets) && len(common(direction, facets)) == len(facets)
}

// checkExtremes uses that a generator is needed just when no other lies on all its facets.
func (h *exactHull) checkExtremes() {
	h.measure(exactHullCheck, 0)
	h.each(upTo(len(h.points)), func(_, i int) {
		if len(h.on[i]) == 0 || h.pointsOn(h.on[i]) > 1 {
			h.fault(exactHullCheck, i, fmt.Sprintf("in exact arithmetic %s is a repeat or no vertex", pointName(i)))
		}
	})
	directions := h.directions()
	for d, own := range directions {
		ray := d - len(h.ordering.Corners)
		if ray < 0 && len(own) == len(h.exactFacets) {
			h.fault(exactHullCheck, 0, "in exact arithmetic no point is efficient")
		}
		for other := range directions {
			if ray >= 0 && other != d && h.runsAlong(directions[other], own) {
				h.fault(exactHullCheck, len(h.points)+ray, fmt.Sprintf("in exact arithmetic %s is a repeat or not extreme", rayName(ray)))
				break
			}
		}
	}
}

// matchFacets pairs each exact facet with the nearest listed one on which its points lie.
func (h *exactHull) matchFacets() {
	partners := make([]int32, len(h.exactFacets))
	nearby := newLookup(weightsOf(h.facets))
	h.each(upTo(len(partners)), func(_, f int) {
		s := h.exactFacets[f]
		if partners[f] = h.nearest(s, nearby.around(s.Weights, distinct), distinct); partners[f] < 0 {
			partners[f] = h.nearest(s, h.through[s.points[0]], math.Inf(1))
		}
	})
	order, taken := len(h.points)+len(h.rays), make([]bool, len(h.facets))
	for f, partner := range partners {
		if partner < 0 || taken[partner] {
			h.fault(exactHullCheck, order, fmt.Sprintf("in exact arithmetic there is also a facet with the weights %s",
				spell(h.statedWeights(h.exactFacets[f].Weights))))
			continue
		}
		taken[partner] = true
	}
	for f := range taken {
		if !taken[f] {
			h.fault(exactHullCheck, order, fmt.Sprintf("in exact arithmetic %s is no facet", facetName(f)))
		}
	}
}

func (h *exactHull) nearest(s *side, candidates []int32, within float64) int32 {
	best := int32(-1)
	for _, f := range candidates {
		if d := distance(s.Weights, h.facets[f].weights); d < within && len(common(s.points, h.facets[f].points)) == len(s.points) {
			best, within = f, d
		}
	}
	return best
}

// checkExactEdges uses that every neighbour of a vertex gives its cell a wall.
func (h *exactHull) checkExactEdges() {
	if len(h.claim.Edges) == 0 {
		return
	}
	order, directions, listed := len(h.points)+len(h.rays)+1, h.directions(), h.neighbours()
	h.each(upTo(len(h.points)), func(_, i int) {
		for k, j := range h.walls[i] {
			if int(j) < i {
				continue
			}
			shared := common(h.on[i], h.on[j])
			adjacent := h.pointsOn(shared) == 2 && !slices.ContainsFunc(directions, func(d []int32) bool { return h.runsAlong(d, shared) })
			if isListed := k < len(listed[i]); adjacent != isListed {
				h.fault(exactHullCheck, order, fmt.Sprintf("in exact arithmetic the edges are wrong about %s and %s", pointName(i), pointName(int(j))))
			}
		}
	})
}

// checkDuals minimizes each exact facet's weighted sum over the model.
func (h *exactHull) checkDuals() {
	h.measure(exactDualsCheck, 0)
	var weights [][]float64
	for _, s := range h.exactFacets {
		weights = append(weights, s.Weights)
	}
	widths := h.gapWidths()
	h.each(newTree(weights).order, func(member, f int) {
		s := h.exactFacets[f]
		x, status := h.basisFor(member, h.feasible.plain, h.problem, weighing(h.scaledOutcome(s.Weights))).Minimize(h.blend(s.Exact))
		obstacle := "plans improve without end"
		if status == rational.Solved {
			y := h.outcome(x)
			if y.Dot(s.Exact).Cmp(h.exactPoints[s.points[0]].Dot(s.Exact)) >= 0 {
				return
			}
			// The gap is itself a rounded number.
			excess := dot(s.Weights, difference(h.rounded(h.exactPoints[s.points[0]]), h.rounded(y)))
			if h.claim.Gap > 0 && excess <= allowance(s.Weights, widths)+h.allowed() {
				return
			}
			obstacle = fmt.Sprintf("the achievable outcome %s is better by about %.1g", spell(h.statedOutcome(h.rounded(y))), excess)
		}
		h.fault(exactDualsCheck, f, fmt.Sprintf("in exact arithmetic the facet with the weights %s does not hold: %s",
			spell(h.statedWeights(s.Weights)), obstacle))
	})
}
