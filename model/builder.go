package model

import (
	"math"
	"slices"
)

// New returns an empty model.
func New() *Model { return &Model{} }

// Var adds a continuous variable. Use math.Inf for a missing bound.
func (m *Model) Var(name string, lower, upper float64) Var {
	m.Variables = append(m.Variables, Variable{Name: name, Lower: lower, Upper: upper})
	return Var(len(m.Variables) - 1)
}

// Times returns the term coef·v.
func (v Var) Times(coef float64) Term { return Term{Var: v, Coef: coef} }

// Between adds the row lower ≤ sum of terms ≤ upper and returns its index.
func (m *Model) Between(name string, lower, upper float64, terms ...Term) int {
	m.Rows = append(m.Rows, Row{Name: name, Lower: lower, Upper: upper, Terms: slices.Clone(terms)})
	return len(m.Rows) - 1
}

// AtMost adds the row sum of terms ≤ limit and returns its index.
func (m *Model) AtMost(name string, limit float64, terms ...Term) int {
	return m.Between(name, math.Inf(-1), limit, terms...)
}

// AtLeast adds the row sum of terms ≥ limit and returns its index.
func (m *Model) AtLeast(name string, limit float64, terms ...Term) int {
	return m.Between(name, limit, math.Inf(1), terms...)
}

// Equal adds the row sum of terms = value and returns its index.
func (m *Model) Equal(name string, value float64, terms ...Term) int {
	return m.Between(name, value, value, terms...)
}

// Minimize adds an objective to make small. Set its other fields, such as
// Constant, through the returned pointer before adding the next objective.
func (m *Model) Minimize(name string, terms ...Term) *Objective {
	return m.addObjective(name, Min, terms)
}

// Maximize adds an objective to make large, and returns it as Minimize does.
func (m *Model) Maximize(name string, terms ...Term) *Objective {
	return m.addObjective(name, Max, terms)
}

func (m *Model) addObjective(name string, sense Sense, terms []Term) *Objective {
	m.Objectives = append(m.Objectives, Objective{Name: name, Sense: sense, Terms: slices.Clone(terms)})
	return &m.Objectives[len(m.Objectives)-1]
}
