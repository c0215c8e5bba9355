package lp

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/tradeoff/tradeoff/internal/halt"
	"github.com/tradeoff/tradeoff/internal/kernel"
	"github.com/tradeoff/tradeoff/internal/sparse"
)

const (
	// floorShare is the share of the least term that a row or an objective may have which
	// stands for the size of its terms where all are zero.
	floorShare = 1e-2
	// farBound is the multiple of a variable's reach from which a bound stands for none.
	farBound = 1e3
	// denseShare is the density from which a dense copy of the matrix prices faster.
	denseShare = 0.15
	// wideSpread is the ratio from which a coefficient is a penalty or a big M.
	wideSpread = 1e4
)

// Yardstick holds the magnitudes by which errors in a problem's answers are measured. An
// error counts against the terms of the answer itself, never against an objective's range
// or its largest coefficient, which a penalty makes far too large. It may be shared.
type Yardstick struct {
	// Wide says that the problem has a penalty or a big M.
	Wide bool

	p *Problem
	// reach is how far each variable may be expected to move: no further than across its
	// bounds, or than would fill one of its rows alone.
	reach []float64
	// rowReach is the size of each row's largest term at those amounts.
	rowReach, rowFloors, costFloors []float64
	// costs holds the objectives end to end, and sizes their magnitudes. A row of sizes is
	// nil where that is the magnitude of the outcome.
	costs []float64
	sizes [][]float64
	// signed lists the variables that may be negative.
	signed []int32
	// lower and upper are the variables' bounds, or NaN where those are far.
	lower, upper []float64
	// fromZero is 1 for a variable that rises from zero. offset lists those that start elsewhere.
	fromZero []float64
	offset   []int32
	// After PrepareBounds, one of rows and denseRows is the matrix, row by row.
	rows      *sparse.Matrix
	denseRows []float64
}

// NewYardstick measures p, which must not change while the result is in use.
func NewYardstick(stop halt.Token, p *Problem) *Yardstick {
	y := &Yardstick{p: p, costs: slices.Concat(p.Costs...), lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper)}
	y.findReach(stop)
	y.measureRows(stop)
	for j, lower := range p.Lower {
		if lower < 0 {
			y.signed = append(y.signed, int32(j))
		}
	}
	for _, cost := range p.Costs {
		stop.Poll()
		y.measureObjective(cost)
	}
	y.sortBounds()
	return y
}

// sortBounds marks the far bounds, and sorts the variables by what Bound must do with them.
func (y *Yardstick) sortBounds() {
	y.fromZero, y.offset = make([]float64, len(y.reach)), y.offset[:0]
	for j, reach := range y.reach {
		isFixed := y.lower[j] == y.upper[j]
		for _, bound := range [...]*float64{&y.lower[j], &y.upper[j]} {
			if math.Abs(*bound) > farBound*reach && !isFixed {
				*bound = math.NaN()
			}
		}
		switch {
		case y.lower[j] != 0:
			y.offset = append(y.offset, int32(j))
		case y.upper[j] != 0:
			y.fromZero[j] = 1
		}
	}
}

// IsZero reports whether a variable is known to be zero in every plan.
func (y *Yardstick) IsZero(j int) bool { return y.lower[j] == 0 && y.upper[j] == 0 }

// forceZeros finds the variables that a row holds at zero: one whose terms are never negative
// and may add up to zero at most, or the other way round. That takes no arithmetic, and spares
// every bound their columns.
func (y *Yardstick) forceZeros(stop halt.Token, rows *sparse.Matrix) {
	const passes = 4
	for pass, found := 0, true; found && pass < passes; pass++ {
		found = false
		for i := range y.p.Rows() {
			stop.At(i)
			index, value := rows.Column(i)
			neverUnder, neverOver, open := y.p.RowUpper[i] == 0, y.p.RowLower[i] == 0, false
			for at := 0; at < len(index) && (neverUnder || neverOver); at++ {
				j := int(index[at])
				if y.IsZero(j) {
					continue
				}
				rises, falls := y.lower[j] == 0, y.upper[j] == 0
				if value[at] < 0 {
					rises, falls = falls, rises
				}
				neverUnder, neverOver, open = neverUnder && rises && value[at] != 0, neverOver && falls && value[at] != 0, true
			}
			for at := 0; at < len(index) && open && (neverUnder || neverOver); at++ {
				y.lower[index[at]], y.upper[index[at]], found = 0, 0, true
			}
		}
	}
}

// PrepareBounds readies the Yardstick for many dual bounds.
func (y *Yardstick) PrepareBounds(stop halt.Token) {
	m, n := y.p.Rows(), y.p.Cols()
	rows := y.p.A.TransposeWithin(stop)
	y.forceZeros(stop, rows)
	y.sortBounds()
	kept := int32(0)
	for i := range m {
		stop.At(i)
		index, value := rows.Column(i)
		rows.Start[i] = kept
		for at, j := range index {
			if !y.IsZero(int(j)) {
				rows.Index[kept], rows.Value[kept], kept = j, value[at], kept+1
			}
		}
	}
	if rows.Start[m] = kept; float64(kept) < denseShare*float64(m)*float64(n) {
		y.rows = rows
		return
	}
	y.denseRows = halt.Make[float64](stop, m*n)
	for i := range m {
		stop.At(i)
		rows.AddColumn(i, 1, y.denseRows[i*n:])
	}
}

// side returns the larger magnitude of the finite bounds, or 0.
func side(lower, upper float64) (size float64) {
	for _, bound := range [...]float64{math.Abs(lower), math.Abs(upper)} {
		if bound > size && bound <= math.MaxFloat64 {
			size = bound
		}
	}
	return size
}

func (y *Yardstick) findReach(stop halt.Token) {
	p := y.p
	y.reach, y.rowReach = make([]float64, p.Cols()), make([]float64, p.Rows())
	for i := range y.rowReach {
		y.rowReach[i] = side(p.RowLower[i], p.RowUpper[i])
	}
	// A variable with nothing to go by gets the geometric mean of the others.
	var exponents, known int
	for j := range y.reach {
		stop.At(j)
		reach := math.Inf(1)
		if p.Upper[j]-p.Lower[j] < reach && side(p.Lower[j], p.Upper[j]) > 0 {
			reach = side(p.Lower[j], p.Upper[j])
		}
		index, value := p.A.Column(j)
		for at, i := range index {
			if side, entry := y.rowReach[i], math.Abs(value[at]); side > 0 && side < reach*entry {
				reach = side / entry
			}
		}
		if y.reach[j] = reach; reach <= math.MaxFloat64 {
			_, exponent := math.Frexp(reach)
			exponents, known = exponents+exponent, known+1
		}
	}
	for j, reach := range y.reach {
		if reach > math.MaxFloat64 {
			y.reach[j] = math.Ldexp(1, exponents/max(known, 1))
		}
	}
}

func (y *Yardstick) measureRows(stop halt.Token) {
	p := y.p
	y.rowFloors = slices.Repeat([]float64{math.MaxFloat64}, p.Rows())
	extremes := slices.Repeat([][2]float64{{math.Inf(1), 0}}, p.Rows())
	for j, reach := range y.reach {
		stop.At(j)
		index, value := p.A.Column(j)
		for at, i := range index {
			if entry, e := math.Abs(value[at]), &extremes[i]; entry > 0 {
				y.rowFloors[i], y.rowReach[i] = min(y.rowFloors[i], floorShare*entry*reach), max(y.rowReach[i], entry*reach)
				e[0], e[1] = min(e[0], entry), max(e[1], entry)
			}
		}
	}
	for i, e := range extremes {
		// A big M ties one variable to another, so its row has no right-hand side.
		y.Wide = y.Wide || e[1] >= wideSpread*e[0] && side(p.RowLower[i], p.RowUpper[i]) == 0
		if e[1] == 0 {
			y.rowFloors[i] = 1
		}
	}
}

func (y *Yardstick) measureObjective(cost []float64) {
	least, count, rises, falls := math.Inf(1), 0, false, false
	var byExponent [1 << 11]int32
	var largest float64
	for j, c := range cost {
		if c != 0 {
			least, largest = min(least, math.Abs(c)*y.reach[j]), max(largest, math.Abs(c))
			rises, falls = rises || c > 0, falls || c < 0
			byExponent[math.Float64bits(math.Abs(c))>>52]++
			count++
		}
	}
	small := int32(0)
	for _, found := range byExponent[:math.Float64bits(largest/wideSpread)>>52+1] {
		small += found
	}
	// A few small costs are chance. With a penalty, many are small.
	y.Wide = y.Wide || 8*int(small) > count
	if count == 0 {
		// No error is possible, and any scale will do that is not zero and masks no other.
		least = 1e-100
	}
	var sizes []float64
	if len(y.signed) > 0 || rises && falls {
		sizes = make([]float64, len(cost))
		for j, c := range cost {
			sizes[j] = math.Abs(c)
		}
	}
	y.costFloors, y.sizes = append(y.costFloors, floorShare*least), append(y.sizes, sizes)
}

// Sizes sets each objective's entry to the size of its terms at a plan with that outcome.
func (y *Yardstick) Sizes(x, outcome, sizes []float64) {
	for k, own := range y.sizes {
		if sizes[k] = math.Abs(outcome[k]); own == nil {
			continue
		}
		sizes[k] = kernel.Dot(x, own)
		for _, j := range y.signed {
			sizes[k] += own[j] * (math.Abs(x[j]) - x[j])
		}
	}
}

// Floor returns what stands for the size of an objective's terms where all are zero.
func (y *Yardstick) Floor(objective int) float64 { return y.costFloors[objective] }

// Scale returns what an error in a weighted sum is a share of, given the size of each
// objective's terms, or nil if they are all zero.
func (y *Yardstick) Scale(weights, sizes []float64) float64 {
	scale := math.SmallestNonzeroFloat64
	for k, w := range weights {
		if scale += math.Abs(w) * y.costFloors[k]; sizes != nil {
			scale += math.Abs(w * sizes[k])
		}
	}
	return scale
}

// SeemsRounded reports whether a cost or an entry has so many digits that it must have been
// computed, as a third or 0.1 times 3 is, and not written down.
func (p *Problem) SeemsRounded(stop halt.Token) bool {
	const writtenDigits = 14
	var room [32]byte
	for _, values := range append([][]float64{p.A.Value}, p.Costs...) {
		for at, v := range values {
			if stop.At(at); v != math.Trunc(v) && bytes.IndexByte(strconv.AppendFloat(room[:0], math.Abs(v), 'e', -1, 64), 'e') > writtenDigits+1 {
				return true
			}
		}
	}
	return false
}
