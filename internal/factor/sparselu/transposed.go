package sparselu

import (
	"math"
	"math/bits"

	"github.com/tradeoff/tradeoff/internal/sparse"
)

// SolveTransposed implements factor.Basis.
func (f *LU) SolveTransposed(v *sparse.Vector) {
	f.take(v, f.slotOfPos)
	f.backward(v, nil)
}

// SolveRow implements factor.Basis.
func (f *LU) SolveRow(position int32, v *sparse.Vector) {
	v.Clear()
	f.leavingPos = position
	f.leavingRow.reset()
	f.put(f.slotOfPos[position], 1)
	f.backward(v, &f.leavingRow)
}

// backward applies L⁻ᵀ·Rᵀ·U⁻ᵀ to work and moves the result into out. If keep is
// not nil, it receives the vector as it is after U⁻ᵀ.
func (f *LU) backward(out *sparse.Vector, keep *packed) {
	if out.Density > denseSolve {
		f.upperTransposedDense(keep)
		f.etasTransposedDense()
		f.lowerTransposedDense(out)
	} else {
		f.upperTransposedSparse(keep)
		f.lowerTransposedSparse(out)
	}
	out.NoteDensity()
}

func (f *LU) upperTransposedDense(keep *packed) {
	work, inverse := f.work, f.inversePivot
	first := 0
	for first < len(f.bits)-1 && f.bits[first] == 0 {
		first++
	}
	clear(f.bits)
	for slot := first << 6; slot < f.slots(); slot++ {
		x := work[slot] * inverse[slot]
		if math.Abs(x) <= sparse.Tiny {
			work[slot] = 0
			continue
		}
		work[slot] = x
		if keep != nil {
			keep.push(int32(slot), x)
		}
		index, value := f.upperRows.list(int32(slot))
		scatter(work, index, value, x)
	}
	f.wear += (len(f.upper.Index) - int(f.upper.Start[f.m])) / 4
}

func (f *LU) etasTransposedDense() {
	work := f.work
	for t := f.updates() - 1; t >= 0; t-- {
		if x := work[f.m+t]; math.Abs(x) > sparse.Tiny {
			index, value := f.etas.Column(t)
			scatter(work, index, value, -x)
			f.wear += len(index) + 6
		}
	}
}

func (f *LU) lowerTransposedDense(out *sparse.Vector) {
	work := f.work
	for w := len(f.lowerRowBits) - 1; w >= 0; w-- {
		for word := f.lowerRowBits[w]; word != 0; {
			bit := bits.Len64(word) - 1
			word &^= 1 << bit
			if x := work[w<<6|bit]; math.Abs(x) > sparse.Tiny {
				index, value := f.lowerRows.Column(w<<6 | bit)
				scatter(work, index, value, x)
			}
		}
	}
	for row, slot := range f.slotOfRow {
		out.Value[row] = work[slot]
	}
	clear(work[:f.slots()])
	out.Reindex()
}

func (f *LU) upperTransposedSparse(keep *packed) {
	work, marks := f.work, f.bits
	for w := range marks {
		if marks[w] == 0 {
			continue
		}
		nonzero := uint64(0)
		for marks[w] != 0 {
			bit := bits.TrailingZeros64(marks[w])
			marks[w] &= marks[w] - 1
			slot := int32(w<<6 | bit)
			x := work[slot] * f.inversePivot[slot]
			if math.Abs(x) <= sparse.Tiny {
				work[slot] = 0
				f.wear += 8
				continue
			}
			work[slot] = x
			nonzero |= 1 << bit
			if keep != nil {
				keep.push(slot, x)
			}
			index, value := f.upperRows.list(slot)
			scatterMarking(work, marks, index, value, x)
		}
		marks[w] = nonzero
	}
}

// lowerTransposedSparse applies Rᵀ and then L⁻ᵀ, which in slot space is one
// descending sweep.
func (f *LU) lowerTransposedSparse(out *sparse.Vector) {
	work, marks := f.work, f.bits
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << bit
			slot := w<<6 | bit
			x := work[slot]
			work[slot] = 0
			if math.Abs(x) <= sparse.Tiny {
				continue
			}
			if slot >= f.m {
				index, value := f.etas.Column(slot - f.m)
				scatterMarking(work, marks, index, value, -x)
				f.wear += 2*len(index) + 8
				continue
			}
			out.Put(f.rowOfSlot[slot], x)
			if f.lowerRowBits[w]>>bit&1 != 0 {
				index, value := f.lowerRows.Column(slot)
				scatterMarking(work, marks, index, value, x)
			}
		}
	}
}
