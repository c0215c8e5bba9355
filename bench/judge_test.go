package main

import (
	"math"
	"strings"
	"testing"

	"github.com/tradeoff/tradeoff/model"
)

func TestDisagreement(t *testing.T) {
	found := func(points ...[]float64) answer { return answer{status: optimal, points: points} }
	one, two := problem{objectives: 1}, problem{objectives: 2}
	// The objectives' units differ by a factor of a million.
	left, corner, right := []float64{0, 4e6}, []float64{1, 1e6}, []float64{4, 0}
	frontier := found(left, corner, right)
	withRay := found([]float64{0, 0})
	withRay.hasRays, withRay.facetWeights = true, [][]float64{{0, 1}, {0.5, 0.5}}
	for name, c := range map[string]struct {
		problem      problem
		ours, theirs answer
		want         string
	}{
		"rounded optimum": {one, found([]float64{1234.56789}), found([]float64{1234.568}), ""},
		"other optimum":   {one, found([]float64{1234}), found([]float64{1235}), "its optimum is 1235"},
		"other status":    {one, found([]float64{1}), answer{status: infeasible}, "it says infeasible"},
		"vague status":    {one, answer{status: unbounded}, answer{status: noOptimum}, ""},
		"spurious points": {two, frontier, found(right, []float64{1.00001, 1e6 + 9}, []float64{2.5, 5e5}, left, left), ""},
		"missing corner":  {two, frontier, found(left, right), "falls short"},
		"missing end":     {two, frontier, found(left, corner), "falls short"},
		"better corner":   {two, frontier, found(left, []float64{0.99, 1e6}, right), "BEATS"},
		"not a number":    {two, frontier, found(left, corner, right, []float64{math.NaN(), 0}), "not all numbers"},
		"maximizing":      {problem{objectives: 2, sense: model.Max}, frontier, found(left, right), ""},
		"point on a ray":  {two, withRay, found([]float64{0, 0}, []float64{-1, 1}), ""},
		"beyond a ray":    {two, withRay, found([]float64{0, 0}, []float64{-2, 1}), "BEATS"},
	} {
		if got := disagreement(c.problem, c.ours, c.theirs); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
