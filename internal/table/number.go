package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Mark is the character before the decimals. The empty Mark is to be detected.
type Mark string

// The marks.
const (
	Point Mark = "point"
	Comma Mark = "comma"
)

// decoration is what may surround a number without changing it.
const decoration = " $€£¥"

// Number reads a cell, which may have a percent or currency sign, separators between
// thousands, and brackets for a minus.
func (m Mark) Number(cell string) (value float64, ok bool) {
	if m == Comma || strings.ContainsFunc(cell, isUnusual) {
		if cell, ok = m.plain(cell); !ok {
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil && !math.IsInf(value, 0)
}

func isUnusual(r rune) bool {
	return (r < '0' || r > '9') && r != '.' && r != '-' && r != '+' && r != 'e' && r != 'E'
}

// plain respells a cell for strconv.
func (m Mark) plain(cell string) (string, bool) {
	sign := ""
	if cell = strings.Trim(cell, decoration); strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") {
		sign, cell = "-", cell[1:len(cell)-1]
	} else if strings.HasPrefix(cell, "-") || strings.HasPrefix(cell, "+") {
		sign, cell = cell[:1], cell[1:]
	}
	cell, percent := strings.CutSuffix(cell, "%")
	cell, exponent := strings.Trim(cell, decoration), 0
	if at := strings.IndexAny(cell, "eE"); at >= 0 {
		var err error
		if exponent, err = strconv.Atoi(cell[at+1:]); err != nil {
			return "", false
		}
		cell = cell[:at]
	}
	// Shifting the exponent makes 1.1% the very number that 0.011 is.
	if percent {
		exponent -= 2
	}
	mark, separators := ".", ", '’"
	if m == Comma {
		mark, separators = ",", ". '’"
	}
	whole, decimals, _ := strings.Cut(cell, mark)
	if strings.ContainsAny(whole, separators) {
		groups := strings.FieldsFunc(whole, func(r rune) bool { return strings.ContainsRune(separators, r) })
		if len(groups) < 2 || len(groups[0]) > 3 || whole[0] < '1' || whole[0] > '9' {
			return "", false
		}
		for _, group := range groups[1:] {
			if len(group) != 3 {
				return "", false
			}
		}
		whole = strings.Join(groups, "")
	}
	return sign + whole + "." + decimals + "e" + strconv.Itoa(exponent), IsWhole(whole + decimals)
}

// IsWhole reports whether a cell is digits and nothing else.
func IsWhole(cell string) bool {
	return cell != "" && !strings.ContainsFunc(cell, func(r rune) bool { return r < '0' || r > '9' })
}

// IsNumber reports whether a cell is a number with either mark.
func IsNumber(cell string) bool {
	_, withPoint := Point.Number(cell)
	_, withComma := Comma.Number(cell)
	return withPoint || withComma
}

// DetectMark returns the mark of the first cell, in some rows and from some column on,
// that can be read with only one. If all are like 1.234, it is a point between commas,
// and otherwise an error.
func (t *Table) DetectMark(rows []Row, from int) (Mark, error) {
	var doubt error
	for _, row := range rows {
		for c, cell := range row.Cells[from:] {
			withPoint, pointFits := Point.Number(cell)
			withComma, commaFits := Comma.Number(cell)
			switch {
			case pointFits && !commaFits:
				return Point, nil
			case commaFits && !pointFits:
				return Comma, nil
			case doubt == nil && pointFits && withPoint != withComma && (t.separator != ',' || strings.Contains(cell, ",")):
				doubt = t.Fault(row, from+c, fmt.Sprintf("%q could be %v or %v; say which with --decimal point or --decimal comma", cell, withPoint, withComma))
			}
		}
	}
	return Point, doubt
}

// Number reads a cell, or says where it is and what is wrong with it.
func (t *Table) Number(row Row, column int, mark Mark) (float64, error) {
	cell := row.Cells[column]
	value, ok := mark.Number(cell)
	switch {
	case ok:
		return value, nil
	case cell == "":
		return 0, t.Fault(row, column, "the cell is empty")
	case IsNumber(cell):
		return 0, t.Fault(row, column, fmt.Sprintf("%q is not a number with a decimal %s, as the others are", cell, mark))
	}
	return 0, t.Fault(row, column, fmt.Sprintf("%q is not a number", cell))
}
