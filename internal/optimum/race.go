package optimum

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/parallel"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

const (
	// raceLeast is the number of entries from which a second core pays for itself.
	raceLeast = 5000
	// primalHandicap is the factor by which the primal method must need less work to
	// win. The dual method usually wins, and should then not have to wait.
	primalHandicap = 1.3
)

// solveCold solves a problem from no basis. With two cores it races the dual method
// against the primal. The winner is the one that needs less counted work, not less
// time, so the answer is the same in every run.
func (s *Solver) solveCold(ctx context.Context, p *lp.Problem) (*simplex.Solver, simplex.Status) {
	scaled := simplex.Scale(p)
	options := s.simplexOptions(scaled)
	if s.options.Threads < 2 || options.Method != simplex.Automatic || len(p.A.Index) < raceLeast {
		engine := newEngine(scaled, options)
		return engine, engine.Solve(ctx)
	}
	type runner struct {
		method   simplex.Method
		handicap float64
		limit    atomic.Int64
		pivots   *atomic.Int64
		engine   *simplex.Solver
		status   simplex.Status
		score    float64
	}
	runners := [2]runner{
		{method: simplex.Dual, handicap: 1, pivots: options.Pivots},
		{method: simplex.Primal, handicap: primalHandicap},
	}
	runners[0].limit.Store(math.MaxInt64)
	runners[1].limit.Store(math.MaxInt64)
	team := parallel.NewTeam(2)
	defer team.Close()
	team.Run(2, func(_, i int) {
		own, rival, o := &runners[i], &runners[1-i], options
		o.Method, o.WorkLimit, o.Pivots = own.method, &own.limit, own.pivots
		own.engine = newEngine(scaled, o)
		own.status, own.score = own.engine.Solve(ctx), math.Inf(1)
		if own.status != simplex.Stopped && own.status != simplex.Numerical {
			own.score = own.handicap * float64(own.engine.Work())
			rival.limit.Store(int64(own.score/rival.handicap) + 1)
		}
	})
	winner := &runners[0]
	if runners[1].score < winner.score {
		winner = &runners[1]
		// The dual method's pivots served for progress; the winner's are the result's.
		if options.Pivots != nil {
			options.Pivots.Add(int64(winner.engine.Pivots() - runners[0].engine.Pivots()))
		}
	}
	winner.engine.SetOptions(options)
	return winner.engine, winner.status
}
