package tradeoff_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tradeoff/tradeoff"
	"github.com/tradeoff/tradeoff/model"
)

// coveringModel asks for fractional covers of random small sets, with each variable an
// objective. Its image is as degenerate as they come.
func coveringModel(seed uint64, elements, sets int) *model.Model {
	random, m := seeded(seed), model.New()
	for range elements {
		m.Minimize("", m.Var("", 0, unlimited).Times(1))
	}
	for range sets {
		m.AtLeast("", 1, mapped(random.Perm(elements)[:3+random.IntN(3)], func(j int) model.Term { return model.Var(j).Times(1) })...)
	}
	return m
}

// frontierKinds has a model for each method and each polytope.
func frontierKinds() map[string]*model.Model {
	return map[string]*model.Model{
		"two dense":        productionModel(1, 40, 80, 2),
		"two degenerate":   assignmentModel(2, 35, 2),
		"three dense":      productionModel(3, 20, 40, 3),
		"three degenerate": assignmentModel(4, 12, 3),
		"five dense":       productionModel(5, 6, 12, 5),
		"five degenerate":  assignmentModel(6, 6, 5),
		"ten":              coveringModel(7, 10, 25),
		"fourteen":         coveringModel(8, 14, 14),
	}
}

// sameFrontier compares the points, in order, after undoing a change of objectives.
func sameFrontier(got, want *tradeoff.Result, undo func(k int, y float64) float64, slack float64) error {
	if len(got.Points) != len(want.Points) || len(got.Facets) != len(want.Facets) || !slices.Equal(got.Edges, want.Edges) {
		return fmt.Errorf("%d points, %d facets and %d edges; want %d, %d and %d",
			len(got.Points), len(got.Facets), len(got.Edges), len(want.Points), len(want.Facets), len(want.Edges))
	}
	for i, p := range got.Points {
		for k, y := range p.Y {
			if y, expected := undo(k, y), want.Points[i].Y[k]; !near(y, expected) && math.Abs(y-expected) > slack {
				return fmt.Errorf("point %d has %v in objective %d, want %v", i, y, k, expected)
			}
		}
	}
	return nil
}

func asIs(_ int, y float64) float64 { return y }

func TestFrontierIgnoresHowTheModelIsWritten(t *testing.T) {
	for name, m := range frontierKinds() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want := mustSolve(t, m, tradeoff.Options{NoX: true, Threads: 1}, tradeoff.Optimal)
			check := func(change string, m *model.Model, threads int, undo func(int, float64) float64, slack float64) {
				got := mustSolve(t, m, tradeoff.Options{NoX: true, Threads: threads}, tradeoff.Optimal)
				if err := sameFrontier(got, want, undo, slack); err != nil {
					t.Errorf("%s: %v", change, err)
				}
			}
			check("two threads", m, 2, asIs, 0)
			check("three threads", m, 3, asIs, 0)
			check("shuffled and rescaled", disguised(1, m), 1, asIs, 0)

			factors, scaled := []float64{1e6, 1e-6, 1}, copyOfModel(m)
			for k, o := range scaled.Objectives {
				scaled.Objectives[k].Terms = mapped(o.Terms, func(term model.Term) model.Term { return term.Var.Times(term.Coef * factors[k%3]) })
			}
			check("objectives rescaled", scaled, 1, func(k int, y float64) float64 { return y / factors[k%3] }, 0)

			// Near 1e9, neighbouring float64s are 1.2e-7 apart.
			const shift, spacing = 1e9, 1.2e-7
			shifted := copyOfModel(m)
			shifted.Objectives[0].Constant = shift
			second := &shifted.Objectives[1]
			second.Terms = append(second.Terms, shifted.Var("", 1, 1).Times(shift))
			check("objectives shifted", shifted, 1, func(k int, y float64) float64 {
				if k < 2 {
					return y - shift
				}
				return y
			}, 10*spacing)
		})
	}
}

func TestRunsAreReproducible(t *testing.T) {
	for name, m := range frontierKinds() {
		first := mustSolve(t, m, tradeoff.Options{Threads: 2}, tradeoff.Optimal)
		again := mustSolve(t, m, tradeoff.Options{Threads: 2}, tradeoff.Optimal)
		if !slices.EqualFunc(first.Points, again.Points, func(a, b tradeoff.Point) bool {
			return slices.Equal(a.Y, b.Y) && slices.Equal(a.X, b.X)
		}) {
			t.Errorf("%s: two runs differ", name)
		}
	}
}
