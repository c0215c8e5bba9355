package parallel

import (
	"math"
	"sync/atomic"
	"time"
)

// Clock counts the work that one goroutine has done, for others to read.
type Clock struct {
	atomic.Int64
	_ [120]byte // a cache line of its own
}

// Turnstile lets goroutines at shared data one at a time, in the order of their
// clocks. If the clocks count work rather than time, that order is the same in every
// run, while little time is lost waiting (Olszewski, Ansel and Amarasinghe).
//
// A goroutine has its turn from Wait until it next advances its clock.
type Turnstile []Clock

// Wait returns when no other goroutine's clock is behind this one's.
func (t Turnstile) Wait(own int) {
	now := t[own].Load()
	for other := range t {
		for turn := 0; other != own; turn++ {
			if theirs := t[other].Load(); theirs > now || theirs == now && other > own {
				break
			}
			if pause(turn); turn > 4*spins {
				// The other may be waiting for this very core.
				time.Sleep(time.Microsecond)
			}
		}
	}
}

// Leave stops a goroutine from holding up the others.
func (t Turnstile) Leave(own int) { t[own].Store(math.MaxInt64) }
