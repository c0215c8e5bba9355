// Package tradeoff computes the exact Pareto frontier of linear models.
package tradeoff

import (
	"context"
	"errors"

	"github.com/tradeoff/tradeoff/model"
)

// ErrInteger is wrapped by the error for a model with integer variables that
// was not to be relaxed.
var ErrInteger = errors.New("integer variables are not supported")

// Solve solves m.
func Solve(_ context.Context, _ *model.Model, _ Options) (*Result, error) {
	return nil, errors.New("the engine is not connected yet")
}
