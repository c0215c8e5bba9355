package modelio

import (
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/model"
)

func (r *vlpReader) build(sense model.Sense) (*model.Model, error) {
	h := r.header
	if max(h.rows, h.columns)-maxUnmentioned > r.dataLines {
		return nil, r.src.errorAt(h.line, "the p line claims %d rows and %d columns, but only %d lines of data follow",
			h.rows, h.columns, r.dataLines)
	}
	m := &model.Model{
		Variables:  make([]model.Variable, h.columns),
		Rows:       make([]model.Row, h.rows),
		Objectives: make([]model.Objective, h.objectives),
		Cone:       r.buildCone(),
	}
	names := numberedNames('x', h.columns)
	for j := range m.Variables {
		m.Variables[j].Name = names.at(j)
	}
	names, terms := numberedNames('r', h.rows), r.rowEntries.byRow(h.rows)
	for i := range m.Rows {
		m.Rows[i] = model.Row{Name: names.at(i), Lower: math.Inf(-1), Upper: math.Inf(1), Terms: terms.row(i)}
	}
	names, terms = numberedNames('z', h.objectives), r.objectiveEntries.byRow(h.objectives)
	for k := range m.Objectives {
		m.Objectives[k] = model.Objective{Name: names.at(k), Sense: sense, Terms: terms.row(k)}
	}
	r.applyBounds(r.rowBounds, "row", h.rows, func(b vlpBounds) {
		m.Rows[b.index].Lower, m.Rows[b.index].Upper = b.lower, b.upper
	})
	described := r.applyBounds(r.columnBounds, "column", h.columns, func(b vlpBounds) {
		m.Variables[b.index].Lower, m.Variables[b.index].Upper = b.lower, b.upper
	})
	r.warnOfFixedColumns(m, described)
	return m, mergeRepeats(r.src, m, true)
}

// applyBounds returns which indices the list describes.
func (r *vlpReader) applyBounds(list []vlpBounds, what string, count int, apply func(vlpBounds)) []bool {
	described := make([]bool, count)
	for _, bounds := range list {
		if described[bounds.index] {
			r.src.warnAt(int(bounds.line), "%s %d already has bounds; these replace them", what, bounds.index+1)
		}
		described[bounds.index] = true
		apply(bounds)
	}
	return described
}

// warnOfFixedColumns points out the format's trap: a column without a j line is
// not free or nonnegative but zero.
func (r *vlpReader) warnOfFixedColumns(m *model.Model, described []bool) {
	if !slices.Contains(described, false) {
		return
	}
	check := func(terms []model.Term) {
		for _, term := range terms {
			if !described[term.Var] {
				described[term.Var] = true
				r.src.warnAt(0, "column %d has entries but no j line, so it is fixed at 0", term.Var+1)
			}
		}
	}
	for _, objective := range m.Objectives {
		check(objective.Terms)
	}
	for _, row := range m.Rows {
		check(row.Terms)
	}
}

func (r *vlpReader) buildCone() *model.Cone {
	h := r.header
	if !h.hasCone {
		return nil
	}
	cells := make([]float64, h.generators*h.objectives)
	cone := &model.Cone{Generators: slices.Collect(slices.Chunk(cells, h.objectives)), Dual: h.dualCone}
	for _, entry := range r.coneEntries {
		cell := &cone.Generators[entry.generator][entry.component]
		if *cell != 0 {
			r.src.warnAt(0, "component %d of generator %d is given twice; the last value counts", entry.component+1, entry.generator+1)
		}
		*cell = entry.value
	}
	return cone
}
