package network

import (
	"slices"

	"github.com/tradeoff/tradeoff/internal/sparse"
)

const (
	// leastRows is the size under which there is too little to gain.
	leastRows = 32
	// mostSideRows and rowsPerSideRow bound the kernels with which the forest wins.
	mostSideRows, rowsPerSideRow = 32, 16
)

func sideRowLimit(a *sparse.Matrix) int { return min(mostSideRows, a.Rows/rowsPerSideRow) }

// MaySuit is a cheap test that rules out most matrices before any search for network
// rows. All but two entries of each column must be in side rows, and a few rows can
// hold only so many.
func MaySuit(a *sparse.Matrix) bool {
	if a.Rows < leastRows {
		return false
	}
	limit := sideRowLimit(a)
	for j := range a.Cols() {
		if a.Len(j) > 2+limit {
			return false
		}
	}
	excess, inLongColumns := 0, make([]int, a.Rows)
	for j := range a.Cols() {
		if index, _ := a.Column(j); len(index) > 2 {
			excess += len(index) - 2
			for _, row := range index {
				inLongColumns[row]++
			}
		}
	}
	if excess > limit*slices.Max(inLongColumns) {
		return false
	}
	slices.Sort(inLongColumns)
	for _, count := range inLongColumns[a.Rows-limit:] {
		excess -= count
	}
	return excess <= 0
}

// Suits reports whether this factorization beats the sparse LU on the matrix.
func (s *Split) Suits() bool { return s.a.Rows >= leastRows && s.SideRows() <= sideRowLimit(s.a) }
