package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tradeoff/tradeoff/model"
)

// The tolerances are loose, since the peers print few digits and stop at
// tolerances of their own.
const (
	// valueTolerance is relative to the size of a value, or to 1 if that is more.
	valueTolerance = 1e-6
	// shapeTolerance is relative to each objective's range on the frontier.
	shapeTolerance = 1e-4
	weightCount    = 200
)

// disagreement says how a peer's answer differs from ours, or nothing if it
// does not.
func disagreement(p problem, ours, theirs answer) string {
	switch {
	case theirs.status == noOptimum && ours.status != optimal:
		return ""
	case theirs.status != ours.status:
		return fmt.Sprintf("it says %s, not %s", theirs.status, ours.status)
	case ours.status != optimal:
		return ""
	case p.objectives > 1:
		return compareShapes(p, ours, theirs)
	}
	our, their := ours.points[0][0], theirs.points[0][0]
	if math.Abs(our-their) <= valueTolerance*max(1, math.Abs(our), math.Abs(p.constant)) {
		return ""
	}
	return fmt.Sprintf("its optimum is %.10g, not %.10g", their, our)
}

// compareShapes compares two frontiers by their best weighted sums. Those are
// blind to repeated and redundant points, but not to a missing corner.
func compareShapes(p problem, ours, theirs answer) string {
	slack := allowances(ours.points)
	var worst float64
	for _, weights := range trialWeights(p, ours, slack) {
		var allowed float64
		for k, weight := range weights {
			allowed += math.Abs(weight) * slack[k]
		}
		excess := (support(theirs.points, weights, p.sense) - support(ours.points, weights, p.sense)) / allowed
		if math.IsNaN(excess) {
			return "its points are not all numbers"
		}
		if math.Abs(excess) > math.Abs(worst) {
			worst = excess
		}
	}
	switch {
	case worst > 1:
		return fmt.Sprintf("a weighted sum falls short of tradeoff's by %.3g times the tolerance", worst)
	case worst < -1:
		return fmt.Sprintf("a weighted sum BEATS tradeoff's by %.3g times the tolerance", -worst)
	}
	return ""
}

// allowances returns the error allowed in each objective.
func allowances(points [][]float64) []float64 {
	slack := make([]float64, len(points[0]))
	for k := range slack {
		low, high := math.Inf(1), math.Inf(-1)
		for _, point := range points {
			low, high = min(low, point[k]), max(high, point[k])
		}
		slack[k] = shapeTolerance*(high-low) + valueTolerance*max(1, -low, high)
	}
	return slack
}

// trialWeights returns each objective alone and then seeded mixtures, in which
// the objectives count alike whatever their units. With rays or an ordering cone
// not every weight has an optimum, so it mixes the facets' weights, which do.
func trialWeights(p problem, ours answer, slack []float64) [][]float64 {
	var trials [][]float64
	basis := ours.facetWeights
	if !ours.hasRays && !p.hasCone || !wellFormed(basis, len(slack)) {
		basis = make([][]float64, len(slack))
		for k := range basis {
			basis[k] = make([]float64, len(slack))
			basis[k][k] = 1 / slack[k]
		}
		trials = append(trials, basis...)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range weightCount {
		weights := make([]float64, len(slack))
		for range 2 + random.IntN(2*len(slack)) {
			share := random.ExpFloat64()
			for k, component := range basis[random.IntN(len(basis))] {
				weights[k] += share * component
			}
		}
		trials = append(trials, weights)
	}
	return trials
}

// support returns the best weighted sum, negated when maximizing so that less is
// always better.
func support(points [][]float64, weights []float64, sense model.Sense) float64 {
	best := math.Inf(1)
	for _, point := range points {
		var sum float64
		for k, weight := range weights {
			sum += weight * point[k]
		}
		if sense == model.Max {
			sum = -sum
		}
		best = min(best, sum)
	}
	return best
}
