package verify

import (
	"fmt"
	"math"
	"slices"
)

// facet says that no outcome has a weighted sum under value.
type facet struct {
	weights []float64
	value   float64
	// size and leeway are the least of any point on it.
	size, leeway float64
	// points lists those that lie on it.
	points []int32
}

func (c *checker) incidence() float64 { return incidenceShare*c.Tolerance + c.blur }

// checkFacets scales the facets, holds them against the points, rays and ordering cone,
// and finds which points lie on which.
func (c *checker) checkFacets() {
	c.facets, c.through = make([]facet, len(c.claim.Facets)), make([][]int32, len(c.points))
	plays := make([]float64, len(c.facets))
	for f, given := range c.claim.Facets {
		weights, divisor := c.scaledWeights(given.Weights)
		value, size := c.sign[0]*given.Value, 0.0
		for k, w := range given.Weights {
			value, size = value-w*c.offset[k], size+math.Abs(w*c.offset[k])
		}
		c.facets[f], plays[f] = facet{weights: weights, value: value / divisor}, float64(c.dim)*rounding*size/divisor
	}
	c.each(upTo(len(c.facets)), func(_, f int) { c.checkSupport(f, plays[f]) })
	for f := range c.facets {
		for _, i := range c.facets[f].points {
			c.through[i] = append(c.through[i], int32(f))
		}
	}
	c.each(upTo(len(c.points)), func(_, i int) { c.checkWeights(i) })
}

// checkSupport allows the facet's value to have lost play to the offsets. If the points
// bear it out, they give it back its digits.
func (c *checker) checkSupport(index int, play float64) {
	f, name := &c.facets[index], facetName(index)
	outside := -c.depth(f.weights)
	lowest := c.tree.lowest(f.weights, c.incidence())
	on := c.sizeUp(f, lowest)
	slack, play := (lowest.value-f.value)/f.leeway, play/f.leeway
	falling := -leastProduct(f.weights, c.rays)
	c.measure(touchCheck, max(outside, falling, math.Abs(slack)-play))
	switch {
	case outside > c.Tolerance:
		c.fault(touchCheck, index, name+" has weights that the ordering does not admit")
	case falling > c.Tolerance:
		c.fault(touchCheck, index, fmt.Sprintf("a ray crosses %s, at the rate %.3g", name, falling))
	case slack < -c.allowed()-play:
		c.fault(touchCheck, index, fmt.Sprintf("%s cuts off %s, by %.3g", name, pointName(lowest.at), -slack))
	case !(slack <= c.allowed()+play):
		c.fault(touchCheck, index, fmt.Sprintf("%s touches no point: the nearest is %.3g away", name, slack))
	default:
		f.value, f.points = lowest.value, on
	}
}

// sizeUp sets a facet's size and leeway, and returns the points that lie on it by their own sizes.
func (c *checker) sizeUp(f *facet, lowest low) []int32 {
	on := slices.DeleteFunc(lowest.near, func(i int32) bool {
		size := beside(c.sizeAt(f.weights, int(i)), f.weights, c.points[lowest.at])
		return dot(f.weights, c.points[i])-lowest.value > c.allowed()*size
	})
	f.size, f.leeway = 1, c.leewayAt(f.weights, lowest.at)
	for _, i := range on {
		f.size, f.leeway = min(f.size, c.sizeAt(f.weights, int(i))), min(f.leeway, c.leewayAt(f.weights, int(i)))
	}
	for _, i := range on {
		f.size = beside(f.size, f.weights, c.points[i])
	}
	f.leeway = max(f.leeway, f.size)
	return on
}

func (c *checker) checkWeights(i int) {
	if c.claim.Points[i].Weights == nil {
		return
	}
	weights, _ := c.scaledWeights(c.claim.Points[i].Weights)
	lowest := c.tree.lowest(weights, 0)
	excess := (dot(weights, c.points[i]) - lowest.value) / beside(c.sizeAt(weights, i), weights, c.points[lowest.at])
	outside := -min(c.depth(weights), leastProduct(weights, c.rays))
	c.measure(weightsCheck, max(excess, outside))
	if outside > c.Tolerance {
		c.fault(weightsCheck, i, fmt.Sprintf("the weights of %s are not admissible, or a ray improves their sum", pointName(i)))
	} else if excess > c.allowed() {
		c.fault(weightsCheck, i, fmt.Sprintf("for the weights of %s, %s is better by %.3g", pointName(i), pointName(lowest.at), excess))
	}
}

func (c *checker) checkValidity() {
	check := validityCheck
	if c.claim.Gap > 0 {
		check = gapValidityCheck
	}
	c.proveBounds(check, c.facets, facetName)
}

func weightsOf(facets []facet) [][]float64 {
	all := make([][]float64, len(facets))
	for f := range facets {
		all[f] = facets[f].weights
	}
	return all
}
