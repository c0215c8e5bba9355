package frontier

import (
	"math"
	"sort"
	"sync"

	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// sweep moves the weight toward one objective, a pivot at a time.
type sweep struct {
	*sampler
	toward   int
	opposite *sweep
	rays     []Ray

	// mutex guards trail against the opposite sweep.
	mutex sync.Mutex
	trail []stretch
}

// follow sweeps from an optimal basis to the end, or until it meets its opposite.
func (w *sweep) follow(s *simplex.Solver, at balance) simplex.Status {
	to, from := w.toward, 1-w.toward
	// entered is where the present point became optimal.
	entered, repairs := at, 0
	for !s.Interrupted(w.ctx) {
		reduced, fresh := s.Reduced()
		if fresh && (!s.Feasible() || !optimalAt(s, reduced, at)) {
			repairs++
			s.SetWeights(divided(at[:], w.units))
			if status := s.Solve(w.ctx); status != simplex.Optimal {
				return status
			}
			if reduced, _ = s.Reduced(); repairs > 100+len(w.trail) {
				return simplex.Numerical
			}
		}
		j, move := firstToEnter(s, reduced[from], reduced[to])
		if j < 0 {
			var end balance
			end[to] = 1
			w.record(s, entered, end)
			return simplex.Optimal
		}
		if critical := newBalance(-signed(to)*move*reduced[1][j], signed(to)*move*reduced[0][j]); signed(from)*critical.minus(at) > 0 {
			at = critical
		}
		pull, push := entered[0]*reduced[0][j], entered[1]*reduced[1][j]
		isVertex := len(w.trail) == 0 || move*(pull+push) > dualTolerance+sameWeights*math.Abs(pull-push)
		edge := s.Plan(j, move)
		if edge.Moves() && isVertex {
			if w.record(s, entered, at); w.met() {
				return simplex.Optimal
			}
			entered = at
		}
		switch s.Step(edge) {
		case simplex.Endless:
			if ray, ofCone := w.ray(s); !ofCone {
				w.rays = append(w.rays, ray)
			}
			return simplex.Optimal
		case simplex.Rejected:
			return simplex.Numerical
		}
	}
	return simplex.Stopped
}

// signed returns -1 for the first objective and +1 for the second.
func signed(objective int) float64 { return float64(2*objective - 1) }

// firstToEnter returns the variable whose reduced cost turns first, and which way
// it moves, or -1.
func firstToEnter(s *simplex.Solver, from, to []float64) (int32, float64) {
	for _, j := range s.Free() {
		if math.Abs(to[j]) > dualTolerance {
			return j, -math.Copysign(1, to[j])
		}
	}
	j := kernel.FirstCrossing(from, to, s.Moves(), dualTolerance, dualTolerance/100)
	if j < 0 {
		return -1, 0
	}
	return int32(j), s.Moves()[j]
}

func optimalAt(s *simplex.Solver, reduced [][]float64, at balance) bool {
	for j, move := range s.Moves() {
		if move*(at[0]*reduced[0][j]+at[1]*reduced[1][j]) < -100*dualTolerance {
			return false
		}
	}
	return true
}

func (w *sweep) record(s *simplex.Solver, entered, left balance) {
	next := stretch{point: w.point(s), pivots: s.Pivots()}
	next.span[w.toward], next.span[1-w.toward] = left, entered
	w.options.Points.Add(1)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.trail = append(w.trail, next)
}

// passed reports whether a stretch of this sweep reaches one of its opposite's.
func (w *sweep) passed(own, other stretch) bool {
	return signed(1-w.toward)*own.span[w.toward].minus(other.span[1-w.toward]) >= 0
}

// met reports whether this sweep has reached where its opposite was after as many
// pivots.
func (w *sweep) met() bool {
	if w.opposite == nil {
		return false
	}
	own := w.trail[len(w.trail)-1]
	w.opposite.mutex.Lock()
	defer w.opposite.mutex.Unlock()
	trail := w.opposite.trail
	count := sort.Search(len(trail), func(i int) bool { return trail[i].pivots > own.pivots })
	return count > 0 && w.passed(own, trail[count-1])
}

// trim replays this sweep and its opposite in order of pivot counts, and cuts both
// where they meet. That removes whatever the timing of the threads added. Each
// keeps its first stretch, which it shares with the other sweep of its launch.
func (w *sweep) trim() {
	if w.opposite == nil || len(w.trail) == 0 || len(w.opposite.trail) == 0 {
		return
	}
	own, other := w.trail, w.opposite.trail
	i, j := 1, 1
	for !w.passed(own[i-1], other[j-1]) && (i < len(own) || j < len(other)) {
		if j == len(other) || i < len(own) && own[i].pivots <= other[j].pivots {
			i++
		} else {
			j++
		}
	}
	w.trail, w.opposite.trail = own[:i], other[:j]
}
