package model

import (
	"cmp"
	"slices"
)

// Plan gives values to a model's variables. It lists the nonzero ones, in the
// model's order.
type Plan []Level

// Level is the value of one variable.
type Level struct {
	Var   Var
	Value float64
}

// Value returns the value of v.
func (p Plan) Value(v Var) float64 {
	at, found := slices.BinarySearchFunc(p, v, func(l Level, v Var) int { return cmp.Compare(l.Var, v) })
	if !found {
		return 0
	}
	return p[at].Value
}
