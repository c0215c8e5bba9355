package sparselu

import (
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/sparse"
)

// Update implements factor.Basis.
//
// With p the leaving slot and z = U⁻ᵀe_p, the combination z/z_p of U's rows is
// zero outside column p. It becomes the new last row, and the spike the new last
// column. Their product, the new pivot, must equal the old one times the simplex
// pivot; the difference measures the error that has built up.
func (f *LU) Update(pivot float64) bool {
	if f.updates() >= f.maxUpdates {
		return false
	}
	old, fresh := f.slotOfPos[f.leavingPos], int32(f.slots())
	oldPivot := 1 / f.inversePivot[old]
	f.inversePivot[old] = 0

	work := f.work
	for k, slot := range f.leavingRow.index {
		work[slot] = f.leavingRow.value[k] * oldPivot
		f.etas.push(slot, fresh, work[slot])
	}
	f.etas.EndColumn()
	newPivot := 0.0
	for k, slot := range f.spike.index {
		x := f.spike.value[k]
		newPivot += x * work[slot]
		if f.inversePivot[slot] != 0 {
			f.upper.Push(slot, x)
			f.upperRows.push(slot, fresh, x)
		}
	}
	f.upper.EndColumn()
	for _, slot := range f.leavingRow.index {
		work[slot] = 0
	}

	f.inversePivot[fresh] = 1 / newPivot
	f.slotOfPos[f.leavingPos], f.posOfSlot[fresh] = fresh, f.leavingPos
	return newPivot != 0 && math.Abs(newPivot-pivot*oldPivot) <= updateDisagreement*math.Abs(newPivot)
}

// replacement is the scratch space of Replace.
type replacement struct {
	column, row *sparse.Vector
	open, slots []int32
}

// Replace implements factor.Basis. Each variable in turn takes the best pivot
// among the positions still to be vacated, so that no matrix on the way is
// singular; the positions are put right at the end.
func (f *LU) Replace(positions, variables []int32) bool {
	if f.replacement == nil {
		f.replacement = &replacement{column: sparse.NewVector(f.m), row: sparse.NewVector(f.m)}
	}
	r := f.replacement
	r.open, r.slots = append(r.open[:0], positions...), r.slots[:0]
	for _, variable := range variables {
		f.SolveColumn(variable, r.column)
		best := 0
		for i, pos := range r.open {
			if math.Abs(r.column.Value[pos]) > math.Abs(r.column.Value[r.open[best]]) {
				best = i
			}
		}
		pos := r.open[best]
		r.open = slices.Delete(r.open, best, best+1)
		if math.Abs(r.column.Value[pos]) < singularPivot {
			return false
		}
		f.SolveRow(pos, r.row)
		if !f.Update(r.column.Value[pos]) {
			return false
		}
		r.slots = append(r.slots, f.slotOfPos[pos])
	}
	for i, pos := range positions {
		f.slotOfPos[pos], f.posOfSlot[r.slots[i]] = r.slots[i], pos
	}
	return true
}
