package sparselu

import (
	"math"
	"math/bits"

	"github.com/tradeoff/tradeoff/internal/sparse"
)

// Solve implements factor.Basis.
func (f *LU) Solve(v *sparse.Vector) {
	f.take(v, f.slotOfRow)
	f.forward(v, false)
}

// SolveColumn implements factor.Basis.
func (f *LU) SolveColumn(variable int32, v *sparse.Vector) {
	v.Clear()
	if n := int32(f.a.Cols()); variable >= n {
		f.put(f.slotOfRow[variable-n], 1)
	} else {
		index, value := f.a.Column(int(variable))
		for k, row := range index {
			f.put(f.slotOfRow[row], value[k])
		}
	}
	f.forward(v, true)
}

func (f *LU) put(slot int32, value float64) {
	f.work[slot] = value
	setBit(f.bits, slot)
}

// take moves v into slot space and leaves it zero.
func (f *LU) take(v *sparse.Vector, slotOf []int32) {
	for _, i := range v.Index {
		f.put(slotOf[i], v.Value[i])
		v.Value[i] = 0
	}
	v.Index = v.Index[:0]
}

// scatter subtracts x times a column from work.
func scatter(work []float64, index []int32, value []float64, x float64) {
	value = value[:len(index)]
	for k, i := range index {
		work[i] -= x * value[k]
	}
}

// scatterMarking is scatter that also sets the bits of the slots it touches.
func scatterMarking(work []float64, marks []uint64, index []int32, value []float64, x float64) {
	value = value[:len(index)]
	for k, i := range index {
		work[i] -= x * value[k]
		setBit(marks, i)
	}
}

// forward applies U⁻¹·R·L⁻¹ to work and moves the result into out.
func (f *LU) forward(out *sparse.Vector, keepSpike bool) {
	dense := out.Density > denseSolve
	if dense {
		f.lowerDense()
	} else {
		f.lowerSparse()
	}
	if out.Density < hypersparseSolve {
		f.etasLinked()
	} else {
		f.etasByDots()
	}
	if dense {
		clear(f.bits)
		if keepSpike {
			f.keepSpikeDense()
		}
		f.upperDense(out)
	} else {
		if keepSpike {
			f.keepSpikeSparse()
		}
		f.upperSparse(out)
	}
	out.NoteDensity()
}

func (f *LU) lowerDense() {
	work := f.work
	for w, word := range f.lowerColumnBits {
		for ; word != 0; word &= word - 1 {
			slot := w<<6 | bits.TrailingZeros64(word)
			if x := work[slot]; math.Abs(x) > sparse.Tiny {
				index, value := f.lower.Column(slot)
				scatter(work, index, value, x)
			}
		}
	}
}

func (f *LU) lowerSparse() {
	if len(f.lower.Index) == 0 {
		return
	}
	work, marks := f.work, f.bits
	for w, waiting := range f.lowerColumnBits[:len(marks)] {
		for marks[w]&waiting != 0 {
			bit := bits.TrailingZeros64(marks[w] & waiting)
			waiting &^= 1 << bit
			if x := work[w<<6|bit]; math.Abs(x) > sparse.Tiny {
				index, value := f.lower.Column(w<<6 | bit)
				scatterMarking(work, marks, index, value, x)
			}
		}
	}
}

func (f *LU) etasByDots() {
	for t := range f.updates() {
		if x := f.etas.Dot(t, f.work); x != 0 {
			f.put(int32(f.m+t), x)
		}
	}
	f.wear += len(f.etas.Index) + 6*f.updates()
}

func (f *LU) etasLinked() {
	if f.updates() == 0 {
		return
	}
	work, marks, etas := f.work, f.bits, &f.etas
	for w := range marks {
		for done := uint64(0); marks[w] != done; {
			bit := bits.TrailingZeros64(marks[w] &^ done)
			done |= 1 << bit
			x := work[w<<6|bit]
			for k := etas.first[w<<6|bit]; k >= 0; k = etas.links[k].next {
				target := etas.links[k].target
				work[target] += x * etas.Value[k]
				setBit(marks, target)
				f.wear += 4
			}
		}
	}
}

func (f *LU) keepSpikeDense() {
	slots := f.slots()
	index, value := sparse.Resize(f.spike.index, slots), sparse.Resize(f.spike.value, slots)
	count := 0
	for slot, x := range f.work[:slots] {
		index[count], value[count] = int32(slot), x
		if math.Abs(x) > sparse.Tiny {
			count++
		}
	}
	f.spike = packed{index[:count], value[:count]}
}

func (f *LU) keepSpikeSparse() {
	f.spike.reset()
	for w, word := range f.bits {
		for ; word != 0; word &= word - 1 {
			slot := w<<6 | bits.TrailingZeros64(word)
			if x := f.work[slot]; math.Abs(x) > sparse.Tiny {
				f.spike.push(int32(slot), x)
			}
		}
	}
}

func (f *LU) upperDense(out *sparse.Vector) {
	work, inverse := f.work, f.inversePivot
	for slot := f.slots() - 1; slot >= f.units; slot-- {
		if x := work[slot] * inverse[slot]; math.Abs(x) > sparse.Tiny {
			index, value := f.upper.Column(slot)
			scatter(work, index, value, x)
		}
	}
	for pos, slot := range f.slotOfPos {
		out.Value[pos] = work[slot] * inverse[slot]
	}
	clear(work[:f.slots()])
	out.Reindex()
	f.wear += (len(f.upper.Index) - int(f.upper.Start[f.m])) * 3 / 4
}

func (f *LU) upperSparse(out *sparse.Vector) {
	work, marks := f.work, f.bits
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << bit
			slot := w<<6 | bit
			x := work[slot] * f.inversePivot[slot]
			work[slot] = 0
			if math.Abs(x) > sparse.Tiny {
				out.Put(f.posOfSlot[slot], x)
				index, value := f.upper.Column(slot)
				scatterMarking(work, marks, index, value, x)
				if slot >= f.m {
					f.wear += 2 * len(index)
				}
			}
		}
	}
}
