package tradeoff_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tradeoff/tradeoff"
	"github.com/tradeoff/tradeoff/model"
	"github.com/tradeoff/tradeoff/modelio"
)

// canonicalModel maximizes each objective over x ≥ 0. A row ends with its upper bound.
func canonicalModel(objectives [][]float64, rows ...[]float64) *model.Model {
	m := &model.Model{Variables: slices.Repeat([]model.Variable{{Upper: unlimited}}, len(objectives[0]))}
	terms := func(coefs []float64) (terms []model.Term) {
		for j := range m.Variables {
			terms = append(terms, model.Var(j).Times(coefs[j]))
		}
		return terms
	}
	for _, row := range rows {
		m.AtMost("", row[len(m.Variables)], terms(row)...)
	}
	for _, costs := range objectives {
		m.Maximize("", terms(costs)...)
	}
	return m
}

// assertTable compares a frontier with lines of two alphas, the outcome and the
// plan, printed to four places.
func assertTable(t *testing.T, m *model.Model, table [][]float64) {
	t.Helper()
	for _, method := range []tradeoff.Method{tradeoff.Parametric, tradeoff.Hull, tradeoff.Walk} {
		got := mapped(mustSolve(t, m, tradeoff.Options{Method: method}, tradeoff.Optimal).Points, func(p tradeoff.Point) []float64 {
			return slices.Concat([]float64{p.Alphas.Lower, p.Alphas.Upper}, p.Y, valuesOf(m, p.X))
		})
		asPrinted := func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }
		if !slices.EqualFunc(got, table, func(a, b []float64) bool { return slices.EqualFunc(a, b, asPrinted) }) {
			t.Errorf("%s gives %v, want %v", method, got, table)
		}
	}
}

func TestLodholzChapterThree(t *testing.T) {
	m, err := modelio.ReadFile("examples/lodholz.lp", modelio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	assertTable(t, m, [][]float64{
		{0, 0.25, 6, 24, 14, 4},
		{0.25, 0.45, 18, 20, 10, 8},
		{0.45, 0.75, 29, 11, 5, 9},
		{0.75, 1, 32, 2, 2, 6},
	})
	assertPlans(t, m, mustSolve(t, m, tradeoff.Options{Targets: []tradeoff.Target{{"z1": 31}}}, tradeoff.Optimal), [][]float64{{3, 7}})
}

// The thesis prints the first plan's 0.1266 under x1, where it would not be feasible.
func TestLodholzAppendixOne(t *testing.T) {
	m := canonicalModel([][]float64{{2, 1, 4, 5}, {1, 2, 3, 4}},
		[]float64{1, 3, 2, 5, 20}, []float64{-2, -16, -1, -1, -4}, []float64{3, -1, -5, 10, -10})
	m.Objectives[1].Sense = model.Min
	assertTable(t, m, [][]float64{
		{0, 0.3704, 8.0253, 6.1772, 0, 0.1266, 1.9747, 0},
		{0.3704, 0.3889, 11.3846, 8.1538, 0.7692, 0, 2.4615, 0},
		{0.3889, 1, 40, 26.3636, 7.2727, 0, 6.3636, 0},
	})
}

// This is figure 1.1 of Shields's thesis: a prism whose top is a pentagon.
func TestShieldsFiveOptima(t *testing.T) {
	m := canonicalModel([][]float64{{0, 1, 0}},
		[]float64{1, 0, 0, 4}, []float64{0, 1, 0, 3}, []float64{-1, 0, 1, 0}, []float64{1, 0, 1, 6}, []float64{-1, 0, 0, -2})
	r := mustList(t, m, tradeoff.Options{Faces: true}, tradeoff.Optimal)
	assertPlans(t, m, r, [][]float64{{2, 3, 0}, {2, 3, 2}, {3, 3, 3}, {4, 3, 2}, {4, 3, 0}})
	if len(r.Edges) != 5 || len(r.Faces) != 1 {
		t.Errorf("edges %v and faces %v", r.Edges, r.Faces)
	}
}

// The textbook simplex method cycles on Beale's example.
func TestBealeDoesNotCycle(t *testing.T) {
	assertOptimum(t, 0.05, canonicalModel([][]float64{{0.75, -150, 0.02, -6}},
		[]float64{0.25, -60, -0.04, 9, 0}, []float64{0.5, -90, -0.02, 3, 0}, []float64{0, 0, 1, 0, 1}))
}

// The textbook simplex method visits every corner of the Klee-Minty cube.
func TestKleeMintyTakesFewPivots(t *testing.T) {
	for _, n := range []int{3, 10, 20} {
		costs, rows := make([]float64, n), make([][]float64, n)
		for i := range n {
			costs[i], rows[i] = math.Ldexp(1, n-1-i), make([]float64, n+1)
			for j := range i {
				rows[i][j] = math.Ldexp(2, i-j)
			}
			rows[i][i], rows[i][n] = 1, math.Pow(5, float64(i+1))
		}
		if pivots := assertOptimum(t, math.Pow(5, float64(n)), canonicalModel([][]float64{costs}, rows...)); pivots > n*n {
			t.Errorf("%d dimensions take %d pivots", n, pivots)
		}
	}
}
