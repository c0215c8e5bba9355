package tradeoff_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/tradeoff/tradeoff"
	"github.com/tradeoff/tradeoff/model"
)

func TestVerifyAcceptsBentFamilies(t *testing.T) {
	for objectives, tolerance := range map[int]float64{1: 0, 2: 0, 3: 0.05} {
		t.Run(fmt.Sprint(objectives), func(t *testing.T) {
			forEachCurvedModel(t, objectives, func(t *testing.T, random *rand.Rand, m *model.Model) error {
				options := tradeoff.Options{Tolerance: tolerance, NoX: random.IntN(3) == 0}
				r := solvedForVerify(t, m, options)
				if v := verdictOn(t, m, r, tradeoff.VerifyOptions{}); !v.Holds {
					return fmt.Errorf("status %s, no x %v: %+v", r.Status, options.NoX, v.Faults)
				}
				return nil
			})
		})
	}
}
