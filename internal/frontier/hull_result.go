package frontier

import (
	"math"

	"github.com/tradeoff/tradeoff/internal/halt"
	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/polytope"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// result reads the frontier off the polytope. A run that did not finish gives its
// points and rays only: each point was the extreme optimum of a weighted sum.
func (h *hull) result(status simplex.Status) *Result {
	result := &Result{Status: status, Method: Hull}
	if gap := min(h.gap(), h.earlierGap); gap < math.MaxFloat64 {
		result.Gap = gap
	}
	if status != simplex.Optimal {
		for _, c := range h.cuts {
			switch c.kind {
			case ofPoint:
				result.Points = append(result.Points, c.found)
			case ofRay:
				result.Rays = append(result.Rays, Ray{Y: c.found.Y, X: c.found.X})
			}
		}
		return result
	}
	if !halt.Within(h.ctx, func(stop halt.Token) { h.read(stop, result) }) {
		h.save(simplex.Stopped)
		return h.result(simplex.Stopped)
	}
	return result
}

// read fills in the result of a finished run.
func (h *hull) read(stop halt.Token, result *Result) {
	incidence := h.poly.Incidence(stop)
	roles := incidence.Roles()
	weights := h.readFacets(stop, incidence, result)
	index := make([]int, len(h.cuts))
	var lines []Ray
	for i, c := range h.cuts {
		stop.At(i)
		index[i] = -1
		switch {
		case c.kind == ofPoint && roles[i] == polytope.Facet:
			index[i] = len(result.Points)
			// With a gap the point's cell is too wide, and only its LP's weights are sure.
			if result.Gap == 0 {
				c.found.Weights = make([]float64, h.k)
				for _, v := range incidence.Holders(i) {
					kernel.Axpy(1, weights[v], c.found.Weights)
				}
			}
			result.Points = append(result.Points, c.found)
		case c.kind == ofRay && roles[i] == polytope.Facet:
			result.Rays = append(result.Rays, Ray{Y: c.found.Y, X: c.found.X})
		case c.kind == ofRay && roles[i] == polytope.Equation:
			lines = append(lines, Ray{Y: c.found.Y, X: c.found.X})
		}
	}
	lines, paired := h.lines(lines)
	if result.Rays = append(result.Rays, lines...); !paired {
		stop.Poll()
		result.Status = simplex.Numerical
	}
	for _, ridge := range incidence.Ridges(roles, func(c int) bool { return index[c] >= 0 }, h.team) {
		result.Edges = append(result.Edges, [2]int{index[ridge[0]], index[ridge[1]]})
	}
}

// readFacets turns the polytope's vertices into facets, and returns their weights.
func (h *hull) readFacets(stop halt.Token, incidence *polytope.Incidence, result *Result) [][]float64 {
	weights, vertex := make([][]float64, len(incidence.Vertices)), make([]float64, h.k+1)
	result.Facets = make([]Facet, 0, len(weights))
	var floats slab[float64]
	for v, id := range incidence.Vertices {
		stop.At(v)
		weights[v] = floats.take(h.k)
		if id == polytope.Downward {
			continue
		}
		h.poly.Vertex(id, vertex)
		for i, extent := range h.ranges {
			weights[v][i] = vertex[i] / extent
		}
		for _, c := range incidence.On(v) {
			if h.cuts[c].kind == ofPoint {
				result.Facets = append(result.Facets, Facet{weights[v], kernel.ShortDot(weights[v], h.cuts[c].found.Y)})
				break
			}
		}
	}
	return weights
}
