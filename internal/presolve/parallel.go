package presolve

import (
	"math"
	"math/bits"

	"github.com/tradeoff/tradeoff/internal/lp"
)

// classifier groups the lines of a matrix by a hash that multiples of a line share.
type classifier struct {
	// table is open-addressed. A slot holds the top half of a hash, and below it
	// one more than the latest line with that hash.
	table []uint64
	// earlier links each line to the one before it in its group, or is -1.
	earlier []int32
}

func (c *classifier) reset(lineCount, live int) {
	size := 1 << bits.Len(uint(live+live/2))
	if cap(c.table) < size {
		c.table = make([]uint64, size)
	} else {
		c.table = c.table[:size]
		clear(c.table)
	}
	if len(c.earlier) < lineCount {
		c.earlier = make([]int32, lineCount)
	}
}

// add puts line i at the head of its group.
func (c *classifier) add(i int32, line []entry) {
	const low = 1<<32 - 1
	hash, mask := hashDirection(line), uint64(len(c.table)-1)
	slot := hash & mask
	for c.table[slot] != 0 && (c.table[slot]^hash)>>32 != 0 {
		slot = (slot + 1) & mask
	}
	c.earlier[i] = int32(c.table[slot]&low) - 1
	c.table[slot] = hash&^low | uint64(i+1)
}

// hashDirection hashes a line's pattern and a rounded, randomly weighted sum of its
// values over the value with the least index. It does not depend on their order.
func hashDirection(line []entry) uint64 {
	const droppedBits = 24
	var pattern uint64
	sum, first := 0.0, line[0]
	for _, e := range line {
		h := mix(uint64(e.index))
		pattern += h
		sum += e.value * math.Float64frombits(h>>12|0x3ff<<52) // A weight in [1, 2).
		if e.index < first.index {
			first = e
		}
	}
	return mix(pattern + (math.Float64bits(sum/first.value)+1<<(droppedBits-1))>>droppedBits)
}

func mix(x uint64) uint64 {
	high, low := bits.Mul64(x^0xa0761d6478bd642f, x^0x9e3779b97f4a7c15)
	return high ^ low
}

// ratio returns the factor by which line a is a multiple of line b, or zero.
func (w *workspace) ratio(a, b []entry) float64 {
	if len(a) != len(b) {
		return 0
	}
	w.spend(len(a))
	for k, e := range b {
		w.place[e.index] = int32(k + 1)
	}
	factor := 0.0
	for _, e := range a {
		k := w.place[e.index]
		if k > 0 && factor == 0 {
			factor = e.value / b[k-1].value
		}
		if k == 0 || math.Abs(e.value-factor*b[k-1].value) > entryNoise*math.Abs(e.value) {
			factor = 0
			break
		}
	}
	for _, e := range b {
		w.place[e.index] = 0
	}
	return factor
}

// pairParallel calls reduce(i, k, factor) for lines with i = factor·k, while both are
// left. reduce may remove either, and must not change the entries of any other.
func (w *workspace) pairParallel(l *lines, live int, reduce func(i, k int32, factor float64)) {
	c := &w.classes
	c.reset(len(l.spans), live)
	for i := int32(0); int(i) < len(l.spans) && !w.halted; i++ {
		if l.length(i) == 0 {
			continue
		}
		w.spend(int(l.length(i)))
		c.add(i, l.at(i))
		link := &c.earlier[i]
		for rivals := 0; *link >= 0 && rivals < maxRivals && l.length(i) > 0; {
			k := *link
			if l.length(k) == 0 {
				*link = c.earlier[k]
				continue
			}
			if factor := w.ratio(l.at(i), l.at(k)); factor != 0 {
				reduce(i, k, factor)
			}
			link = &c.earlier[k]
			rivals++
		}
	}
}

func (w *workspace) mergeParallelRows() {
	w.pairParallel(w.rows, w.liveRows, func(i, k int32, factor float64) {
		w.moveBounds(i, w.n+k, factor, parallelRow)
	})
}

func (w *workspace) reduceParallelColumns() {
	w.pairParallel(w.cols, w.liveCols, w.reduceColumnPair)
}

// reduceColumnPair looks at the exchange that raises column j by one and lowers
// column k by factor, which leaves every row as it is.
func (w *workspace) reduceColumnPair(j, k int32, factor float64) {
	var t trend
	costs, sizes, rivalCosts, rivalSizes := w.cost(j), w.costSize(j), w.cost(k), w.costSize(k)
	for q, cost := range costs {
		change := cost - factor*rivalCosts[q]
		t.note(denoise(change, sizes[q]+math.Abs(factor)*rivalSizes[q]))
		if t.rises && t.falls {
			return
		}
	}
	for _, side := range [...]lp.State{lp.AtLower, lp.AtUpper} {
		rivalSide := through(side, -factor)
		if w.favors(t, side) && (w.fixIfOutrun(j, side, k, rivalSide) || w.fixIfOutrun(k, rivalSide, j, side)) {
			return
		}
	}
	if t.flat() && !w.keepVertices {
		w.merge(k, j, factor)
	}
}

// fixIfOutrun fixes column j at the side it moves to in an exchange, if its partner
// is sure not to stop first.
func (w *workspace) fixIfOutrun(j int32, side lp.State, partner int32, partnerSide lp.State) bool {
	if !finite(w.bound(j, side)) || !w.isUnreachable(partner, partnerSide) {
		return false
	}
	w.fired[dominatedParallelColumn]++
	w.fix(j, side)
	return true
}

// merge lets column j stand for itself plus factor times column k.
func (w *workspace) merge(j, k int32, factor float64) {
	least, most := scaleRange(factor, w.lower[k], w.upper[k])
	lower, upper := w.lower[j]+least, w.upper[j]+most
	position, value := w.rest(j)
	otherPosition, otherValue := w.rest(k)
	if !finite(lower) && !finite(upper) && value+factor*otherValue != 0 {
		return // The sum could be nonbasic at zero, where the two cannot both be.
	}
	w.fired[mergedColumn]++
	m := w.program.add(move{
		kind: split, target: j, other: k, factor: factor,
		constant: otherValue, lower: w.lower[j], upper: w.upper[j],
	}, nil)
	w.history.record(step{kind: merged, side: position, otherSide: otherPosition, move: m}, nil, -1)
	w.lower[j], w.upper[j] = lower, upper
	w.dropColumn(k)
	w.colQueue.push(j)
}

// undoMerge splits the sum so that the two are nonbasic if it is, and one is basic
// if it is basic.
func (u *undoer) undoMerge(s *step) {
	m := &u.program.moves[s.move]
	j, k := m.target, m.other
	wanted := u.x[j] - m.factor*m.constant
	u.replay(s)
	u.duals[k] = m.factor * u.duals[j]
	switch state := u.states[j]; {
	case state == lp.AtZero:
		u.states[j], u.states[k] = s.side, s.otherSide
	case state != lp.Basic:
		u.states[k] = through(state, m.factor)
	case wanted < m.lower:
		u.states[j], u.states[k] = lp.AtLower, lp.Basic
	case wanted > m.upper:
		u.states[j], u.states[k] = lp.AtUpper, lp.Basic
	default:
		u.states[k] = s.otherSide
	}
}
