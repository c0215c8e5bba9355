package frontier

import (
	"cmp"
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/simplex"
)

// surveyor serves many objectives, where a careless order of cuts makes polytopes
// hundreds of times the size of the final one.
//
// The outcomes at which some objectives are least form a face of the image, and a face
// has no more facets than the whole. So the surveyor builds a chain of faces: it starts
// with every objective held at its least, and releases them one at a time, first those
// that most points need. Within a face it tests all open vertices before it cuts, and
// then makes the cuts in the same spirit, sorted by the objectives they leave.
type surveyor struct {
	*hull
	// chain lists the objectives that can be held, the last to be released first, and
	// levels their values while those before them are held too.
	chain  []int
	levels []float64
	// waiting holds the cuts that are known and not yet made.
	waiting []cut
	seen    keyTable
}

// surveyChunk is the number of vertices that a lane tests in one round.
const surveyChunk = 128

func (h *hull) survey() simplex.Status {
	h.addLanes(h.team.Size())
	h.earlierGap = h.gap()
	s := &surveyor{hull: h}
	for _, c := range h.cuts {
		if c.kind != ofCone {
			s.admit(c)
		}
	}
	status := s.chooseChain()
	if status == simplex.Optimal {
		s.sortWaiting()
		status = h.rebuild(s.takeWaiting(len(s.chain)), true)
	}
	for held := len(s.chain) - 1; held > 0 && status == simplex.Optimal; held-- {
		status = s.completeFace(held)
	}
	if status == simplex.Optimal {
		status = s.completeFace(0)
	}
	if status != simplex.Optimal {
		h.cuts = append(h.cuts, s.waiting...)
		return status
	}
	// This finds nothing open, unless a cut went wrong and has to be made again.
	status, _ = h.depthFirst(false)
	return status
}

// chooseChain orders the objectives by how many of the known points have them at
// their least, and finds the point at the end of the chain.
func (s *surveyor) chooseChain() simplex.Status {
	atLeast := make([]int, s.k)
	for i, least := range s.ideal {
		if math.IsInf(least, 0) {
			continue
		}
		s.chain = append(s.chain, i)
		for _, c := range s.waiting {
			if c.kind == ofPoint && c.normal[i] <= least+sameOutcome {
				atLeast[i]++
			}
		}
	}
	slices.SortStableFunc(s.chain, func(a, b int) int { return atLeast[b] - atLeast[a] })
	l := s.lanes[0]
	if status := s.hold(l, len(s.chain)); status != simplex.Optimal || len(s.chain) == 0 {
		return status
	}
	end := cut{kind: ofPoint, normal: s.measure(l.outcome()), found: l.sampler.point(l.solver)}
	end.found.Weights = slices.Clone(s.inner)
	for _, i := range s.chain {
		s.levels = append(s.levels, end.normal[i])
	}
	s.admit(end)
	return simplex.Optimal
}

// hold confines a lane to the face where the first objectives of the chain are least.
func (s *surveyor) hold(l *hullLane, held int) simplex.Status {
	l.solver.Release(0)
	weights := make([]float64, s.k)
	for _, i := range s.chain[:held] {
		clear(weights)
		weights[i] = 1
		l.solver.SetWeights(weights)
		if status := l.solver.Resolve(s.ctx); status == simplex.Stopped {
			return status
		} else if status != simplex.Optimal {
			return simplex.Numerical
		}
		l.solver.KeepOptimal()
	}
	return simplex.Optimal
}

// fingerprint is the same for normals that differ by rounding only, unless they
// straddle a grid line; then a cut is merely made twice.
func (s *surveyor) fingerprint(normal []float64) key {
	var k key
	for i, x := range normal[:s.k+1] {
		cell := uint64(int64(math.Floor(x/sameOutcome + math.Pi)))
		k.toggle(int32(i), 0)
		k[0], k[1] = (k[0]^cell)*0x9e3779b97f4a7c15+k[1]>>29, (k[1]^cell)*0xe7037ed1a0b428db+k[0]>>31
	}
	return key{k[0] ^ k[1]>>32, k[1]}
}

func (s *surveyor) admit(c cut) {
	if _, isNew := s.seen.add(s.fingerprint(c.normal)); isNew {
		s.waiting = append(s.waiting, c)
	}
}

// leaves reports whether a cut is a point off the level of one objective of the chain.
func (s *surveyor) leaves(c *cut, link int) bool {
	return c.kind == ofPoint && math.Abs(c.normal[s.chain[link]]-s.levels[link]) > sameOutcome
}

// sortWaiting puts first the points that keep the start of the chain at its levels.
func (s *surveyor) sortWaiting() {
	slices.SortStableFunc(s.waiting, func(a, b cut) int {
		for link := range s.chain {
			if left := s.leaves(&a, link); left != s.leaves(&b, link) {
				if left {
					return 1
				}
				return -1
			}
		}
		return cmp.Compare(a.kind, b.kind)
	})
}

// takeWaiting removes from the sorted waiting cuts those inside a face.
func (s *surveyor) takeWaiting(held int) []cut {
	end := slices.IndexFunc(s.waiting, func(c cut) bool {
		for link := range held {
			if s.leaves(&c, link) {
				return true
			}
		}
		return false
	})
	if end < 0 {
		end = len(s.waiting)
	}
	taken := s.waiting[:end:end]
	s.waiting = s.waiting[end:]
	return taken
}

// completeFace makes the polytope that of one face of the chain.
func (s *surveyor) completeFace(held int) simplex.Status {
	s.team.Run(len(s.lanes), func(_, i int) { s.lanes[i].status = s.hold(s.lanes[i], held) })
	for tested := int32(0); ; {
		created := s.poly.Created()
		if status := s.gather(tested, created, held); status != simplex.Optimal {
			return status
		}
		s.sortWaiting()
		fresh := s.takeWaiting(held)
		if len(fresh) == 0 {
			return simplex.Optimal
		}
		if made := s.addAll(fresh); made < len(fresh) || s.ctx.Err() != nil {
			s.waiting = append(s.waiting, fresh[made:]...)
			return simplex.Stopped
		}
		tested = created
	}
}

// gather tests the open vertices in a range. Their floors count only if no objective
// is held.
func (s *surveyor) gather(from, to int32, held int) simplex.Status {
	ids, coords := make([]int32, 0, len(s.lanes)*surveyChunk), make([]float64, len(s.lanes)*surveyChunk*(s.k+1))
	vertex := func(i int) []float64 { return coords[i*(s.k+1):][:s.k+1] }
	wanted := func(normal []float64) bool { return s.seen.find(s.fingerprint(normal)) < 0 }
	for from < to {
		for ids = ids[:0]; from < to && len(ids) < cap(ids); from++ {
			if s.shortfall(from, vertex(len(ids))) > 0 {
				ids = append(ids, from)
			}
		}
		s.team.Run(len(s.lanes), func(_, lane int) {
			l := s.lanes[lane]
			for i := lane * len(ids) / len(s.lanes); i < (lane+1)*len(ids)/len(s.lanes) && l.status == simplex.Optimal; i++ {
				l.test(ids[i], vertex(i), 0, wanted)
			}
		})
		for _, l := range s.lanes {
			if held > 0 {
				l.floors = l.floors[:0]
			}
			l.reportFloors()
			for _, c := range l.found {
				s.admit(c)
			}
			l.found = l.found[:0]
			if status := s.trouble(l); status != simplex.Optimal {
				return status
			}
		}
		s.options.Points.Store(int64(len(s.seen.keys)))
	}
	return simplex.Optimal
}
