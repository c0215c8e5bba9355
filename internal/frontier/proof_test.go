package frontier

import (
	"os"
	"strconv"
	"testing"

	"github.com/tradeoff/tradeoff/internal/exact"
	"github.com/tradeoff/tradeoff/internal/families"
	"github.com/tradeoff/tradeoff/internal/lp"
	"github.com/tradeoff/tradeoff/internal/simplex"
)

// seeds returns the range that TRADEOFF_SEED and TRADEOFF_MODELS ask for.
func seeds(count uint64) (first, end uint64) {
	if asked, err := strconv.ParseUint(os.Getenv("TRADEOFF_MODELS"), 10, 64); err == nil {
		count = asked
	}
	first, _ = strconv.ParseUint(os.Getenv("TRADEOFF_SEED"), 10, 64)
	return first, first + count
}

// A small model with a penalty is settled in fractions whatever its proof says. Here the proof
// alone must tell the right frontiers from the wrong ones, as it must for a large model.
func TestTheProofLetsNoWrongFrontierStand(t *testing.T) {
	first, end := seeds(25)
	for _, family := range families.Linear {
		t.Run(family.Name, func(t *testing.T) {
			stood, runs := 0, 0
			for seed := first; seed < end; seed++ {
				m := family.Build(seed)
				truth := exact.ImageOf(m)
				for _, method := range []Method{Automatic, Hull, Walk} {
					o := Options{Method: method, Threads: 1, Presolve: seed%3 > 0, trustsProof: true}
					r := Solve(t.Context(), lp.FromModel(m), o)
					if want := map[exact.Status]simplex.Status{exact.Infeasible: simplex.Infeasible}[truth.Status]; r.Status != want {
						t.Errorf("seed %d, method %d: status %d, want %d", seed, method, r.Status, want)
					}
					if r.Status != simplex.Optimal || truth.Status != exact.Optimal {
						continue
					}
					if runs++; !r.Settled {
						stood++
					}
					var outcomes [][]float64
					for _, p := range r.Points {
						outcomes = append(outcomes, p.Y)
					}
					if err := truth.Compare(outcomes, 1e-7); err != nil {
						t.Errorf("seed %d, method %d, settled %v: %v", seed, method, r.Settled, err)
					}
				}
			}
			if t.Logf("%d of %d frontiers stood on their proof", stood, runs); runs > 30 && stood == 0 {
				t.Error("the proof was never enough")
			}
		})
	}
}
