package simplex

import (
	"math"

	"github.com/tradeoff/tradeoff/internal/lp"
)

// start chooses the first basis.
func (s *Solver) start() {
	s.started = true
	for j := range int32(s.n) {
		if s.move[j] > 0 && math.Abs(s.upper[j]) < math.Abs(s.lower[j]) {
			s.rest(j, lp.AtUpper)
		}
	}
}
