package model

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

func TestBuilderFillsTheFields(t *testing.T) {
	inf, m := math.Inf(1), New()
	a, b := m.Var("a", 0, 4), m.Var("b", -inf, inf)
	terms := []Term{a.Times(2), b.Times(-1)}
	rows := []int{m.AtMost("most", 1, terms...), m.AtLeast("least", 2, terms...), m.Equal("equal", 3, terms...), m.Between("between", 4, 5, terms...)}
	m.Minimize("down", terms...).Constant = 7
	m.Maximize("up", terms...)
	// The caller may reuse its slice.
	clear(terms)

	terms = []Term{{0, 2}, {1, -1}}
	want := &Model{
		Variables:  []Variable{{Name: "a", Upper: 4}, {Name: "b", Lower: -inf, Upper: inf}},
		Rows:       []Row{{"most", -inf, 1, terms}, {"least", 2, inf, terms}, {"equal", 3, 3, terms}, {"between", 4, 5, terms}},
		Objectives: []Objective{{Name: "down", Constant: 7, Terms: terms}, {Name: "up", Sense: Max, Terms: terms}},
	}
	if !reflect.DeepEqual(m, want) || !reflect.DeepEqual(rows, []int{0, 1, 2, 3}) {
		t.Errorf("got %+v with the rows %v", m, rows)
	}
}

// partlyNamed has a named and an unnamed thing of each kind.
func partlyNamed() *Model {
	m := New()
	a, b := m.Var("a", 0, 1), m.Var("", 0, 1)
	m.AtMost("cap", 1, a.Times(1))
	m.AtMost("", 1, b.Times(1))
	m.Minimize("cost", a.Times(1))
	m.Minimize("", b.Times(1))
	return m
}

func TestUnnamedThingsAreNumbered(t *testing.T) {
	m := partlyNamed()
	got := []string{m.VariableName(0), m.VariableName(1), m.RowName(0), m.RowName(1), m.ObjectiveName(0), m.ObjectiveName(1), Min.String(), Max.String()}
	if want := "a x2 cap r2 cost z2 min max"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestPlanIsZeroWhereUnlisted(t *testing.T) {
	plan := Plan{{1, 5}, {2, -1}, {4, 3}}
	for v, want := range []float64{0, 5, -1, 0, 3, 0} {
		if got := plan.Value(Var(v)); got != want || Plan(nil).Value(Var(v)) != 0 {
			t.Errorf("variable %d is %v, want %v", v, got, want)
		}
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for want, spoil := range map[string]func(*Model){
		"no objective":                             func(m *Model) { m.Objectives = nil },
		"variable a: a bound":                      func(m *Model) { m.Variables[0].Lower = nan },
		"variable x2: a bound":                     func(m *Model) { m.Variables[1].Upper = nan },
		"row r2: a bound":                          func(m *Model) { m.Rows[1].Upper = nan },
		"row cap: the coefficient of a is +Inf":    func(m *Model) { m.Rows[0].Terms[0].Coef = inf },
		"variable number 2":                        func(m *Model) { m.Rows[0].Terms[0].Var = 2 },
		"variable number -1":                       func(m *Model) { m.Objectives[0].Terms[0].Var = -1 },
		"variable number 9":                        func(m *Model) { m.Objectives[0].Products = []Product{{0, 9, 1}} },
		"objective z2: the coefficient of x2 is N": func(m *Model) { m.Objectives[1].Terms[0].Coef = nan },
		"sense is neither":                         func(m *Model) { m.Objectives[0].Sense = 2 },
		"constant is -Inf":                         func(m *Model) { m.Objectives[0].Constant = -inf },
		"not negative":                             func(m *Model) { m.Objectives[0].Weight = -1 },
		"must be finite":                           func(m *Model) { m.Objectives[0].RelTol = nan },
		`two variables are named "a"`:              func(m *Model) { m.Variables[1].Name = "a" },
		`two variables are named "x2"`:             func(m *Model) { m.Variables[0].Name = "x2" },
		`two objectives are named "cost"`:          func(m *Model) { m.Objectives[1].Name = "cost" },
		"one sense":                                func(m *Model) { m.Cone, m.Objectives[1].Sense = &Cone{}, Max },
		"generator 2 has 1 components":             func(m *Model) { m.Cone = &Cone{Generators: [][]float64{{1, 0}, {1}}} },
		"component NaN":                            func(m *Model) { m.Cone = &Cone{Generators: [][]float64{{1, nan}}} },
	} {
		m := partlyNamed()
		spoil(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestValidateAllowsCrossedBoundsAndRepeatedRows(t *testing.T) {
	m := partlyNamed()
	m.Variables[0].Lower, m.Rows[1].Name = math.Inf(1), "cap"
	if err := m.Validate(); err != nil {
		t.Error(err)
	}
}

func TestOneRepeatIsFoundAmongManyNames(t *testing.T) {
	m := partlyNamed()
	for j := range 5000 {
		m.Var("v"+strconv.Itoa(j), 0, 1)
	}
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	m.Var("v1234", 0, 1)
	if err := m.Validate(); err == nil || !strings.Contains(err.Error(), "v1234") {
		t.Errorf("got %v", err)
	}
}
