package portfolio

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tradeoff/tradeoff/internal/table"
)

// asymmetry is the difference between mirrored covariances, as a share of the most that
// they could be, that is put down to rounding.
const asymmetry = 1e-6

func (s *sheet) meanColumn() int {
	return slices.IndexFunc(s.names, func(name string) bool { return isOneOf(name, meanHeadings) })
}

func (s *sheet) meanRow() int {
	return slices.IndexFunc(s.body, func(row table.Row) bool { return isOneOf(row.Cells[0], meanHeadings) })
}

// moments reads a covariance matrix with the means in one more column or row.
func (s *sheet) moments() (*Market, error) {
	m := &Market{Input: Covariance}
	meanColumn := s.meanColumn()
	var columns []int
	for j, name := range s.names {
		if j != meanColumn {
			columns, m.Assets = append(columns, j), append(m.Assets, name)
		}
	}
	switch at := s.meanRow(); {
	case meanColumn >= 0:
		for _, values := range s.values {
			m.Means = append(m.Means, values[meanColumn])
		}
	case at >= 0:
		m.Means = s.values[at]
		s.body, s.values = slices.Concat(s.body[:at], s.body[at+1:]), slices.Concat(s.values[:at], s.values[at+1:])
	default:
		return nil, errors.New(`a covariance matrix needs the expected returns too, in a column or a row headed "mean"`)
	}
	if len(s.body) != len(columns) {
		return nil, fmt.Errorf("the covariance matrix is not square: its rows number %d and its columns %d", len(s.body), len(columns))
	}
	for i, row := range s.body {
		if s.first == 1 && !strings.EqualFold(row.Cells[0], m.Assets[i]) {
			return nil, s.Fault(row, 0, fmt.Sprintf("%q stands where the order of the columns calls for %s", row.Cells[0], m.Assets[i]))
		}
		variance := s.values[i][columns[i]]
		if variance < 0 {
			return nil, s.Fault(row, s.first+columns[i], "a variance cannot be negative")
		}
		lower := make([]float64, i+1)
		for j := range lower {
			below, above := s.values[i][columns[j]], s.values[j][columns[i]]
			if math.Abs(below-above) > asymmetry*math.Sqrt(variance*s.values[j][columns[j]]) {
				return nil, s.Fault(row, s.first+columns[j], fmt.Sprintf("the matrix is not symmetric: %v is mirrored by %v in row %d", below, above, s.body[j].Line))
			}
			lower[j] = (below + above) / 2
		}
		m.Covariance = append(m.Covariance, lower)
	}
	return m, nil
}
