package tradeoff_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/tradeoff/tradeoff"
	"github.com/tradeoff/tradeoff/model"
)

// withRandomObjectives adds objectives with small whole coefficients.
func withRandomObjectives(m *model.Model, count int, random *rand.Rand) *model.Model {
	for range count {
		o := m.Maximize("")
		for j := range m.Variables {
			o.Terms = append(o.Terms, model.Var(j).Times(float64(random.IntN(15)-5)))
		}
	}
	return m
}

// expectSoundPlans wants a frontier whose plans pass verify's default tolerance.
func expectSoundPlans(t *testing.T, seed uint64, m *model.Model) {
	t.Helper()
	for _, method := range []tradeoff.Method{"", tradeoff.Hull} {
		r, err := tradeoff.Solve(t.Context(), m, tradeoff.Options{Method: method, NoPresolve: true})
		if err != nil {
			t.Fatal(err)
		}
		if r.Status != tradeoff.Optimal || r.Stats.Residual > 1e-8 {
			t.Errorf("seed %d, %s: %s with the residual %g", seed, r.Stats.Method, r.Status, r.Stats.Residual)
		}
	}
}

// nearTies is a degenerate model whose right sides are each off by up to a share of their unit.
func nearTies(seed uint64, objectives int, unit, share float64) *model.Model {
	const size = 10
	m, random := model.New(), rand.New(rand.NewPCG(seed, 1))
	for range size {
		m.Var("", 0, 3*unit)
	}
	for range size {
		terms := []model.Term{m.Var("", 0, math.Inf(1)).Times(1)}
		for _, j := range random.Perm(size)[:3] {
			terms = append(terms, model.Var(j).Times(float64(1+random.IntN(2))))
		}
		m.Equal("", unit*(float64(1+random.IntN(2))+share*random.Float64()), terms...)
	}
	return withRandomObjectives(m, objectives, random)
}

// Rows that nearly tie let a variable pass zero by the tolerance, times its large unit.
func TestNearTiesAmongLargeNumbers(t *testing.T) {
	for seed := range uint64(100) {
		expectSoundPlans(t, seed, nearTies(seed, 2+int(seed%2), 1e5, 1e-11))
	}
}

// Where rows tie just to the tolerance, the bases around a vertex may not fit together.
func TestTiesAtTheToleranceLeaveNoFacetFalseOrMissing(t *testing.T) {
	for seed := range setting(t, "TRADEOFF_MODELS", 100) * 10 {
		m := nearTies(seed, 2+int(seed%3), 1, []float64{1e-9, 3e-9, 1e-8, 1e-7}[seed%4])
		expectTrueFrontier(t, seed, m)
	}
}

// expectTrueFrontier wants the frontier to pass every check of verify.
func expectTrueFrontier(t *testing.T, seed uint64, m *model.Model) {
	t.Helper()
	r := mustSolve(t, m, tradeoff.Options{Threads: 1}, tradeoff.Optimal)
	v, err := tradeoff.Verify(t.Context(), m, r, tradeoff.VerifyOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range v.Faults {
		t.Errorf("seed %d, %s: %s", seed, r.Stats.Method, fault.Message)
	}
}

// Rounded coefficients leave entries of 1e-9 in the pivot column, where there should be zeros.
func TestALongDegenerateStepIsAMove(t *testing.T) {
	for seed := range setting(t, "TRADEOFF_MODELS", 100) * 4 {
		random := rand.New(rand.NewPCG(seed, 9))
		m, share := nearTies(seed, 2, 1, 0), math.Pow(10, -6-6*random.Float64())
		for _, row := range m.Rows {
			for i := range row.Terms {
				row.Terms[i].Coef *= 1 + share*random.NormFloat64()
			}
		}
		expectTrueFrontier(t, seed, m)
	}
}

// Factors of a million put the objectives' ranges out of proportion, and points far outside them.
func TestLargeCoefficientsInRowsAndObjectives(t *testing.T) {
	for seed := range setting(t, "TRADEOFF_MODELS", 100) * 5 {
		m, random := nearTies(seed, 2+int(seed%3), 1, 0), rand.New(rand.NewPCG(seed, 9))
		random.Uint64()
		magnify := func(terms []model.Term, oneIn int) {
			for i := range terms {
				if random.IntN(oneIn) == 0 {
					terms[i].Coef *= 1e6
				}
			}
		}
		for _, row := range m.Rows {
			magnify(row.Terms, 8)
		}
		for _, o := range m.Objectives {
			magnify(o.Terms, 12)
		}
		expectTrueFrontier(t, seed, m)
	}
}

// Nearly parallel equations fix a variable on its bound, give or take magnified rounding.
func TestRoundingProvesNoInfeasibility(t *testing.T) {
	for seed := range uint64(100) {
		m, random := model.New(), rand.New(rand.NewPCG(seed, 2))
		x, y := m.Var("", 1, 100), m.Var("", -500, 500)
		a, b := 1+random.Float64(), 1+random.Float64()
		c := b * (1 + 5e-8*(1+random.Float64()))
		m.Equal("", a+b, x.Times(a), y.Times(b))
		m.Equal("", a+c, x.Times(a), y.Times(c))
		m.AtMost("", 4, x.Times(1), m.Var("", 0, 2).Times(1), m.Var("", 0, 2).Times(1))
		expectSoundPlans(t, seed, withRandomObjectives(m, 2, random))
	}
}

// One huge outcome makes the others close, as shares of the range.
func TestNeighboursAtTheSmallEndOfAWideRange(t *testing.T) {
	m := model.New()
	var shares, first, second []model.Term
	for _, y := range [][2]float64{{0, 4e12}, {1, 3}, {2, 1.5}, {4e12, 0}} {
		v := m.Var("", 0, 1)
		shares, first, second = append(shares, v.Times(1)), append(first, v.Times(y[0])), append(second, v.Times(y[1]))
	}
	m.Equal("", 1, shares...)
	m.Minimize("", first...)
	m.Minimize("", second...)
	r := mustSolve(t, m, tradeoff.Options{NoPresolve: true}, tradeoff.Optimal)
	v := verdictOn(t, m, r, tradeoff.VerifyOptions{})
	if want := [][]float64{{0, 4e12}, {1, 3}, {2, 1.5}, {4e12, 0}}; !reflect.DeepEqual(outcomes(r), want) || !v.Holds {
		t.Errorf("%v has the faults %v", outcomes(r), v.Faults)
	}
}

func TestAModelWithNothingInItHoldsExactly(t *testing.T) {
	m := model.New()
	m.Minimize("")
	m.Minimize("")
	if v := verdictOn(t, m, mustSolve(t, m, tradeoff.Options{}, tradeoff.Optimal), tradeoff.VerifyOptions{Exact: true}); !v.Holds {
		t.Error(v.Faults)
	}
}

// roundedTruss carries a load over a grid of bars, whose direction cosines have eight digits.
// Bars that should be dependent then make bases that are only nearly singular.
func roundedTruss(seed uint64) *model.Model {
	const wide, high = 5, 12
	m, random := model.New(), rand.New(rand.NewPCG(seed, 3))
	forces, lengths := make([][]model.Term, 2*wide*high), []model.Term{}
	for a := range wide * high {
		for b := range a {
			dx, dy := float64(a%wide-b%wide), float64(a/wide-b/wide)
			length := math.Hypot(dx, dy)
			for sign := -1.0; sign <= 1 && length < 3.7; sign += 2 {
				v := m.Var("", 0, math.Inf(1))
				lengths = append(lengths, v.Times(math.Round(length*1e8)/1e8))
				for axis, d := range []float64{dx, dy} {
					cosine := sign * math.Round(d/length*1e8) / 1e8
					forces[2*a+axis], forces[2*b+axis] = append(forces[2*a+axis], v.Times(cosine)), append(forces[2*b+axis], v.Times(-cosine))
				}
			}
		}
	}
	for i, terms := range forces[2*wide:] {
		m.Equal("", float64(max(i-len(forces)+2*wide+4, 0)), terms...)
	}
	m.Minimize("", lengths...)
	for range 2 {
		o := m.Minimize("")
		for j := range m.Variables {
			o.Terms = append(o.Terms, model.Var(j).Times(float64(random.IntN(3)/2)*10*random.Float64()))
		}
	}
	return m
}

func TestNearlySingularBasesGiveFeasiblePlans(t *testing.T) {
	for seed := range 1 + setting(t, "TRADEOFF_MODELS", 100)/20 {
		if r := solveOrFail(t, roundedTruss(seed), tradeoff.Options{Threads: 1, Method: tradeoff.Hull, NoX: true}); r.Status != tradeoff.Optimal {
			t.Errorf("seed %d, %s: %s with the residual %g", seed, r.Stats.Method, r.Status, r.Stats.Residual)
		}
	}
}
