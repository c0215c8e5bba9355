package tradeoff

import (
	"fmt"
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/verify"
	"github.com/tradeoff/tradeoff/model"
)

// hugeNumber bounds the numbers of a result, so that products of them stay finite.
const hugeNumber = 1e100

// claimOf ties a result to a model by its names, or says why it is not well formed.
func claimOf(m *model.Model, r *Result) (*verify.Claim, error) {
	status, known := map[Status]verify.Status{
		Optimal: verify.Optimal, Infeasible: verify.Infeasible, Unbounded: verify.Unbounded,
		Limit: verify.Unfinished, Numerical: verify.Unfinished,
	}[r.Status]
	switch {
	case !known:
		return nil, fmt.Errorf("the status %q is unknown", r.Status)
	case !(r.Gap >= 0 && r.Gap < hugeNumber):
		return nil, fmt.Errorf("the gap is %v", r.Gap)
	case len(r.Facets) > 0 && len(r.Points) == 0:
		return nil, fmt.Errorf("there are %d facets but no point", len(r.Facets))
	}
	if err := matchObjectives(m, r.Objectives); err != nil {
		return nil, err
	}
	claim := &verify.Claim{Status: status, Edges: r.Edges, Gap: r.Gap}
	b := binding{len(m.Objectives), r.Variables, matchNames(r.Variables, len(m.Variables), func(j int) string {
		return m.VariableName(model.Var(j))
	})}
	for i, p := range r.Points {
		outcome, err := b.outcome(p.Y, p.Weights, p.X)
		if err != nil {
			return nil, fmt.Errorf("points[%d]: %w", i, err)
		}
		claim.Points = append(claim.Points, outcome)
	}
	for i, ray := range r.Rays {
		outcome, err := b.outcome(ray.Y, nil, ray.X)
		if err != nil {
			return nil, fmt.Errorf("rays[%d]: %w", i, err)
		}
		claim.Rays = append(claim.Rays, outcome)
	}
	for i, f := range r.Facets {
		if !b.areWeights(f.Weights) || isHuge(f.Value) {
			return nil, fmt.Errorf("facets[%d] needs a finite value and %d finite weights, not all zero", i, b.objectives)
		}
		claim.Facets = append(claim.Facets, verify.Facet(f))
	}
	for i, edge := range r.Edges {
		if min(edge[0], edge[1]) < 0 || max(edge[0], edge[1]) >= len(r.Points) {
			return nil, fmt.Errorf("edges[%d] joins %d and %d, but there are %d points", i, edge[0], edge[1], len(r.Points))
		}
	}
	var err error
	claim.Farkas, err = multipliersOf(m, r.Infeasibility)
	return claim, err
}

func matchObjectives(m *model.Model, objectives []Objective) error {
	if len(objectives) != len(m.Objectives) {
		return fmt.Errorf("the result has %d objectives and the model %d", len(objectives), len(m.Objectives))
	}
	for k, o := range objectives {
		if own := (Objective{m.ObjectiveName(k), m.Objectives[k].Sense}); o != own {
			return fmt.Errorf("the result has the objective %s %s where the model has %s %s", o.Sense, o.Name, own.Sense, own.Name)
		}
	}
	return nil
}

// matchNames returns the model's index for each name, or -1. Of two equal names in the
// model, the one in the same place is meant.
func matchNames(names []string, count int, nameOf func(int) string) []int {
	indices := make([]int, len(names))
	var byName map[string]int
	for i, name := range names {
		if indices[i] = i; i < count && nameOf(i) == name {
			continue
		}
		if byName == nil {
			byName = make(map[string]int, count)
			for j := range count {
				byName[nameOf(j)] = j + 1
			}
		}
		indices[i] = byName[name] - 1
	}
	return indices
}

func multipliersOf(m *model.Model, proof *Infeasibility) ([]float64, error) {
	if proof == nil || len(proof.Farkas) == 0 {
		return nil, nil
	}
	multipliers, names := make([]float64, len(m.Rows)), make([]string, len(proof.Farkas))
	for i, multiplier := range proof.Farkas {
		names[i] = multiplier.Name
	}
	for i, row := range matchNames(names, len(m.Rows), m.RowName) {
		multiplier := proof.Farkas[i]
		if own := multiplier.Row; own >= 0 && own < len(m.Rows) && m.RowName(own) == multiplier.Name {
			row = own
		}
		if row < 0 {
			return nil, fmt.Errorf("the model has no row %s", multiplier.Name)
		}
		multipliers[row] += multiplier.Value
	}
	return multipliers, nil
}

// binding ties a result's variables to a model's.
type binding struct {
	objectives int
	names      []string
	variables  []int
}

func isHuge(v float64) bool { return !(math.Abs(v) < hugeNumber) }

func (b binding) isVector(v []float64) bool {
	return len(v) == b.objectives && !slices.ContainsFunc(v, isHuge)
}

func (b binding) areWeights(v []float64) bool {
	return b.isVector(v) && max(slices.Max(v), -slices.Min(v)) > 1/hugeNumber
}

func (b binding) outcome(y, weights []float64, x model.Plan) (verify.Outcome, error) {
	o := verify.Outcome{Y: y, X: x}
	if !b.isVector(y) {
		return o, fmt.Errorf("y needs %d finite numbers", b.objectives)
	}
	if len(weights) > 0 {
		if o.Weights = weights; !b.areWeights(weights) {
			return o, fmt.Errorf("it needs %d finite weights, not all zero", b.objectives)
		}
	}
	renumbered := false
	for _, level := range x {
		switch v := int(level.Var); {
		case v < 0 || v >= len(b.names):
			return o, fmt.Errorf("x uses variable %d, but the result names %d", v, len(b.names))
		case b.variables[v] < 0:
			return o, fmt.Errorf("the model has no variable %s", b.names[v])
		case isHuge(level.Value):
			return o, fmt.Errorf("%s is %v", b.names[v], level.Value)
		case b.variables[v] != v:
			renumbered = true
		}
	}
	if renumbered {
		o.X = slices.Clone(x)
		for i, level := range x {
			o.X[i].Var = model.Var(b.variables[level.Var])
		}
	}
	return o, nil
}
