package tradeoff

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/model"
)

// solveWithinBounds is solve for a task that was made of m and bounds on its objectives.
func (t *task) solveWithinBounds(ctx context.Context, m *model.Model) (result *Result, err error) {
	options, store := t.options, t.store
	// A checkpoint is for one model, so its bounds must be settled first.
	if options.Checkpoint == "" {
		if result, err = t.solve(ctx); err != nil || !mayHaveMissedBounds(result) {
			return result, err
		}
	}
	switch moved := reachableBounds(ctx, m, options); {
	case moved != nil:
		if t, err = newMovedTask(ctx, m, options, moved); err != nil {
			return nil, err
		}
		t.store = store
	case ctx.Err() != nil:
		return t.run(ctx, nil), nil
	case result != nil:
		return result, nil
	}
	return t.solve(ctx)
}

// mayHaveMissedBounds reports whether a run found no plan within bounds on the objectives.
// A miss by a rounding error has no certificate, and so ends as Numerical.
func mayHaveMissedBounds(r *Result) bool {
	return r.Status == Infeasible && r.Infeasibility != nil || r.Status == Numerical
}

// reachableBounds returns the bounds of the options, each moved to the nearest value that a
// plan of m meets, or nil if none need move or one would have to move beyond its rounding.
func reachableBounds(ctx context.Context, m *model.Model, options Options) map[string]float64 {
	nearest, err := Solve(ctx, easedBounds(m, options.Bounds), Options{Threads: options.Threads, Relax: true})
	if err != nil || nearest.Status != Optimal {
		return nil
	}
	moved := maps.Clone(options.Bounds)
	for k := range m.Objectives {
		o, name := &m.Objectives[k], m.ObjectiveName(k)
		given, isSet := options.Bounds[name]
		if !isSet {
			continue
		}
		value, terms := valueAt(o, nearest.Points[0].X)
		span, sign := printedSpan(given, terms), lp.Sign(o.Sense)
		switch needed := value + sign*clearance*(terms+math.Abs(o.Constant)); {
		case sign*needed <= sign*given:
		case value < span.Lower || value > span.Upper:
			return nil
		default:
			moved[name] = needed
		}
	}
	if maps.Equal(moved, options.Bounds) {
		return nil
	}
	return moved
}

// easedBounds returns the LP that finds the plan whose worst miss of a bound is least, in
// units of each bound's rounding. Its variables are m's and that miss.
func easedBounds(m *model.Model, bounds map[string]float64) *model.Model {
	eased := &model.Model{Variables: slices.Clone(m.Variables), Rows: slices.Clone(m.Rows)}
	for j := range eased.Variables {
		eased.Variables[j].Name = ""
	}
	miss := eased.Var("", -1, math.Inf(1))
	eased.Minimize("miss", miss.Times(1))
	for k, o := range m.Objectives {
		given, isSet := bounds[m.ObjectiveName(k)]
		if !isSet {
			continue
		}
		span, row := printedSpan(given, 0), slices.Clip(o.Terms)
		if o.Sense == model.Max {
			eased.AtLeast("", given-o.Constant, append(row, miss.Times(magnified*(given-span.Lower)))...)
		} else {
			eased.AtMost("", given-o.Constant, append(row, miss.Times(magnified*(given-span.Upper)))...)
		}
	}
	return eased
}

// newMovedTask is newTask with moved bounds in place of those that were asked for.
func newMovedTask(ctx context.Context, m *model.Model, options Options, moved map[string]float64) (*task, error) {
	asked := requestOf(options)
	options.Bounds = moved
	t, err := newTask(ctx, m, options)
	if err != nil {
		return nil, err
	}
	t.asked = asked
	for _, name := range slices.Sorted(maps.Keys(moved)) {
		if moved[name] != asked.Bounds[name] {
			t.warn(fmt.Sprintf("the bound of %v on %s is taken for %v, the nearest value that a plan meets", asked.Bounds[name], name, moved[name]))
		}
	}
	return t, nil
}
