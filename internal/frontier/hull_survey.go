package frontier

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tradeoff/tradeoff/internal/simplex"
)

// surveyor serves many objectives, where a careless order of cuts makes polytopes
// hundreds of times the size of the final one. It gathers points without cutting,
// first at random weights and then at the polytope's vertices, and builds the
// polytope from all of them at once in a good order: see faceOrder.
type surveyor struct {
	*hull
	known  []cut
	seen   keyTable
	random *rand.Rand
}

// surveyChunk is the number of neighbouring vertices that a lane tests in a row.
const surveyChunk = 16

func (h *hull) survey() simplex.Status {
	h.addLanes(h.team.Size())
	s := &surveyor{hull: h, random: rand.New(rand.NewPCG(1, 1))}
	for _, c := range h.cuts {
		if c.kind != ofCone {
			s.admit(c)
		}
	}
	built := 0
	status := s.gather(s.randomWeights())
	for status == simplex.Optimal {
		if fresh := s.known[built:]; len(fresh) <= tuneFresh*built/100 {
			status = h.addAll(faceOrder(fresh))
		} else {
			status = h.rebuild(faceOrder(s.known), h.k >= tuneSurveyTable)
		}
		built = len(s.known)
		open := s.openVertices()
		if status != simplex.Optimal || len(open) == 0 {
			break
		}
		if status = s.gather(s.vertexChunks(open)); status == simplex.Optimal && len(s.known) == built && len(s.openVertices()) > 0 {
			// Only known points beat the open vertices, so their cuts went wrong.
			status, _ = h.depthFirst()
			return s.finish(status)
		}
	}
	return s.finish(status)
}

// finish makes sure that a stopped run reports every point that was gathered.
func (s *surveyor) finish(status simplex.Status) simplex.Status {
	if status == simplex.Stopped {
		s.cuts = s.known
	}
	return status
}

// fingerprint is the same for normals that differ by rounding only, unless they
// straddle a grid line; then a cut is merely made twice.
func fingerprint(normal []float64) key {
	var k key
	for i, x := range normal {
		cell := uint64(int64(math.Floor(x*(1<<28) + math.Pi)))
		k.toggle(int32(i), 0)
		k[0], k[1] = (k[0]^cell)*0x9e3779b97f4a7c15+k[1]>>29, (k[1]^cell)*0xe7037ed1a0b428db+k[0]>>31
	}
	return key{k[0] ^ k[1]>>32, k[1]}
}

func (s *surveyor) admit(c cut) bool {
	_, isNew := s.seen.add(fingerprint(c.normal))
	if isNew {
		s.known = append(s.known, c)
	}
	return isNew
}

// probe is a vertex to test. One with a negative id is not in the polytope.
type probe struct {
	id     int32
	vertex []float64
}

// randomWeights returns an endless supply of probes that every point beats. The
// weights spread over several orders of magnitude, to reach points near the rim.
func (s *surveyor) randomWeights() func(dst []probe) []probe {
	return func(dst []probe) []probe {
		for range surveyChunk / 2 {
			vertex, spread := make([]float64, s.k+1), 0.5+2*s.random.Float64()
			for i := range s.k {
				vertex[i] = math.Exp(spread * s.random.NormFloat64())
			}
			vertex[s.k] = math.MaxFloat64
			dst = append(dst, probe{-1, vertex})
		}
		return dst
	}
}

func (s *surveyor) openVertices() []int32 {
	var open []int32
	vertex := make([]float64, s.k+1)
	for id := range s.poly.Created() {
		if s.shortfall(id, vertex) > 0 {
			open = append(open, id)
		}
	}
	return open
}

// vertexChunks returns a supply of the open vertices, in chunks from all over.
func (s *surveyor) vertexChunks(open []int32) func(dst []probe) []probe {
	chunks := slices.Collect(slices.Chunk(open, surveyChunk))
	s.random.Shuffle(len(chunks), func(i, j int) { chunks[i], chunks[j] = chunks[j], chunks[i] })
	return func(dst []probe) []probe {
		for range min(len(chunks), 1+len(open)/2048, 8) {
			coords := make([]float64, surveyChunk*(s.k+1))
			for i, id := range chunks[0] {
				dst = append(dst, probe{id, coords[i*(s.k+1):][:s.k+1]})
				s.poly.Vertex(id, dst[len(dst)-1].vertex)
			}
			chunks = chunks[1:]
		}
		return dst
	}
}

// gather tests probes until they run out, or until so many in a row have found only
// known points that cutting with those is the better use of time.
func (s *surveyor) gather(supply func(dst []probe) []probe) simplex.Status {
	probes, repeats := make([][]probe, len(s.lanes)), make([]int, len(s.lanes))
	for stale := 0; stale < tuneStale*len(s.known)/100+16; {
		for i := range probes {
			probes[i] = supply(probes[i][:0])
		}
		if len(probes[0]) == 0 {
			break
		}
		s.team.Run(len(s.lanes), func(_, i int) { repeats[i] = s.testProbes(s.lanes[i], probes[i]) })
		for i, l := range s.lanes {
			l.floors = slices.DeleteFunc(l.floors, func(f floor) bool { return f.vertex < 0 })
			l.reportFloors()
			stale += repeats[i]
			for _, c := range l.found {
				if s.admit(c) {
					stale = max(stale-tuneCredit, 0)
				}
			}
			l.found = l.found[:0]
			if status := s.trouble(l); status != simplex.Optimal {
				return status
			}
		}
		s.options.Points.Store(int64(len(s.known)))
	}
	return simplex.Optimal
}

// testProbes returns how many of the probes were beaten by a known point.
func (s *surveyor) testProbes(l *hullLane, probes []probe) (repeats int) {
	wanted := func(normal []float64) bool {
		if s.seen.find(fingerprint(normal)) >= 0 {
			repeats++
			return false
		}
		return true
	}
	for _, p := range probes {
		if l.test(p.id, p.vertex, 0, wanted); l.status != simplex.Optimal {
			break
		}
	}
	return repeats
}

// faceOrder returns the cuts with one point first, then the rays, and then the other
// points in an order that grows the image face by face.
//
// The points at which an objective is least span a face of the image, and a face has
// fewer facets than the whole. So the points of the largest such face go first, and
// that rule orders both them and the rest.
func faceOrder(cuts []cut) []cut {
	var points, rays []cut
	for _, c := range cuts {
		if c.kind == ofPoint {
			points = append(points, c)
		} else {
			rays = append(rays, c)
		}
	}
	orderByFaces(points)
	first := min(len(points), 1)
	return slices.Concat(points[:first], rays, points[first:])
}

func orderByFaces(points []cut) {
	for len(points) > 2 {
		axis, level, most := -1, 0.0, 0
		for i := range len(points[0].found.Y) {
			least, count := math.Inf(1), 0
			for p := range points {
				if y := points[p].normal[i]; y < least-sameOutcome {
					least, count = y, 1
				} else if y <= least+sameOutcome {
					count++
				}
			}
			if count > most && count < len(points) {
				axis, level, most = i, least, count
			}
		}
		if most <= 1 {
			// No objective ties: take the deepest cuts first.
			slices.SortStableFunc(points, func(a, b cut) int { return int(math.Copysign(1, total(a.normal)-total(b.normal))) })
			return
		}
		above := func(c cut) int {
			if c.normal[axis] > level+sameOutcome {
				return 1
			}
			return 0
		}
		slices.SortStableFunc(points, func(a, b cut) int { return above(a) - above(b) })
		orderByFaces(points[:most])
		points = points[most:]
	}
}

func total(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += x
	}
	return sum
}
