package rational

import (
	"math"
	"math/big"
	"slices"

	"github.com/tradeoff/tradeoff/internal/halt"
	"github.com/tradeoff/tradeoff/model"
)

// Problem is the feasible set of a model. Its variables are the model's, followed by
// the activity of each row, scaled so that the row's coefficients are whole.
type Problem struct {
	columns, rows [][]entry
	// A missing bound is nil.
	lower, upper []*big.Rat
}

type entry struct {
	index int32
	value *big.Int
	// residue is value modulo the prime.
	residue uint64
}

// FromModel reads each number of m as the shortest decimal that gives it.
func FromModel(stop halt.Token, m *model.Model) *Problem {
	p := &Problem{columns: make([][]entry, len(m.Variables))}
	for j, v := range m.Variables {
		stop.At(j)
		p.lower, p.upper = append(p.lower, bound(v.Lower)), append(p.upper, bound(v.Upper))
	}
	place := make([]int, len(m.Variables))
	for _, row := range m.Rows {
		stop.Poll()
		var indices []int32
		var coefs []*big.Rat
		for _, t := range row.Terms {
			if at := place[t.Var]; at < len(indices) && indices[at] == int32(t.Var) {
				coefs[at].Add(coefs[at], Decimal(t.Coef))
				continue
			}
			place[t.Var] = len(indices)
			indices, coefs = append(indices, int32(t.Var)), append(coefs, Decimal(t.Coef))
		}
		p.addRow(indices, Common(coefs), bound(row.Lower), bound(row.Upper))
	}
	return p
}

func bound(b float64) *big.Rat {
	if math.Abs(b) >= model.Infinity {
		return nil
	}
	return Decimal(b)
}

func (p *Problem) addRow(indices []int32, coefs Fractions, lower, upper *big.Rat) {
	var row []entry
	for k, j := range indices {
		if value := &coefs.Num[k]; value.Sign() != 0 {
			e := entry{j, value, residueOf(value)}
			row = append(row, e)
			e.index = int32(len(p.rows))
			p.columns[j] = append(p.columns[j], e)
		}
	}
	scaled := func(b *big.Rat) *big.Rat {
		if b == nil {
			return nil
		}
		return new(big.Rat).Mul(b, new(big.Rat).SetInt(coefs.Den))
	}
	p.rows, p.lower, p.upper = append(p.rows, row), append(p.lower, scaled(lower)), append(p.upper, scaled(upper))
}

// Size returns the number of variables, the rows' activities included.
func (p *Problem) Size() int { return len(p.lower) }

// WithRows returns p with free rows added, each given by its dense coefficients.
func (p *Problem) WithRows(rows []Vector) *Problem {
	q := &Problem{slices.Clone(p.columns), slices.Clip(p.rows), slices.Clip(p.lower), slices.Clip(p.upper)}
	all := make([]int32, len(p.columns))
	for j := range all {
		all[j], q.columns[j] = int32(j), slices.Clip(q.columns[j])
	}
	for _, row := range rows {
		q.addRow(all, Fractions{row, big.NewInt(1)}, nil, nil)
	}
	return q
}

// Capped returns p with these upper bounds on its last variables.
func (p *Problem) Capped(caps []*big.Rat) *Problem {
	q := *p
	q.upper = slices.Concat(p.upper[:len(p.upper)-len(caps)], caps)
	return &q
}

// Recession returns the cone of directions in which p is unbounded.
func (p *Problem) Recession() *Problem {
	q := *p
	q.lower, q.upper = slices.Clone(p.lower), slices.Clone(p.upper)
	zero := new(big.Rat)
	for _, bounds := range [][]*big.Rat{q.lower, q.upper} {
		for j := range bounds {
			if bounds[j] != nil {
				bounds[j] = zero
			}
		}
	}
	return &q
}
