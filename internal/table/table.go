// Package table reads delimited text as people and spreadsheets save it.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tradeoff/tradeoff/internal/textfile"
)

// Table is a rectangle of cells without surrounding spaces. Titles, comments, and rows
// and columns that are empty have been dropped.
type Table struct {
	// Rows is not empty. The first is the header, if there is one.
	Rows []Row
	// columns holds each column's place in the file, from 0.
	columns   []int
	separator rune
}

// Row is the cells of one line.
type Row struct {
	// Line counts from 1.
	Line  int
	Cells []string
}

// Read reads a table with commas, semicolons, tabs or bars between its cells, in any
// encoding that package textfile knows.
func Read(r io.Reader) (*Table, error) {
	text, err := textfile.ReadAll(r)
	if err != nil {
		return nil, err
	}
	t := &Table{separator: separatorOf(text)}
	if err := t.split(text); err != nil {
		return nil, err
	}
	t.dropTitles()
	if len(t.Rows) == 0 {
		return nil, errors.New("the table is empty")
	}
	return t, t.makeRectangle()
}

// separatorOf takes the first candidate that most of the last lines hold outside quotes.
// The comma comes last, since it may be a decimal mark.
func separatorOf(text []byte) rune {
	const candidates, sampled = "\t;|", 20
	var holding [len(candidates)]int
	lines := 0
	for ; lines < sampled && len(text) > 0; lines++ {
		text = bytes.TrimRight(text, " \t\r\n")
		start := bytes.LastIndexByte(text, '\n') + 1
		parts := bytes.Split(bytes.TrimSpace(text[start:]), []byte{'"'})
		for c := range candidates {
			for i := 0; i < len(parts); i += 2 {
				if bytes.IndexByte(parts[i], candidates[c]) >= 0 {
					holding[c]++
					break
				}
			}
		}
		text = text[:start]
	}
	for c, candidate := range candidates {
		if 2*holding[c] > lines {
			return candidate
		}
	}
	return ','
}

func (t *Table) split(text []byte) error {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = t.separator, -1, true, t.separator != '\t'
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for c, cell := range cells {
			cells[c] = strings.TrimSpace(cell)
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		// A # with a space and words after it is a comment; "#1" may be a label.
		if len(cells) > 0 && !strings.HasPrefix(cells[0], "# ") && !strings.HasPrefix(cells[0], "sep=") {
			line, _ := r.FieldPos(0)
			t.Rows = append(t.Rows, Row{line, cells})
		}
	}
}

// dropTitles drops the leading rows of words that are shorter than a row of words after
// them, and lone cells above a wider table.
func (t *Table) dropTitles() {
	for len(t.Rows) > 1 {
		row, next := t.Rows[0].Cells, t.Rows[1].Cells
		lone := len(row) == 1 && len(t.Rows[len(t.Rows)-1].Cells) > 1
		widest := 0
		for _, below := range t.Rows[1:min(len(t.Rows), 8)] {
			if slices.ContainsFunc(below.Cells, IsNumber) {
				break
			}
			widest = max(widest, len(below.Cells))
		}
		if len(row) >= widest && (!lone || len(next) == 2 && IsNumber(next[1])) || IsNumber(row[0]) {
			return
		}
		t.Rows = t.Rows[1:]
	}
}

func (t *Table) makeRectangle() error {
	const maxMissing = 1 << 24
	width, missing := len(t.Rows[0].Cells), 0
	used := make([]bool, width)
	for _, row := range t.Rows {
		if len(row.Cells) > width {
			return fmt.Errorf("row %d, column %d: %q is beyond the last column of row %d",
				row.Line, len(row.Cells), row.Cells[len(row.Cells)-1], t.Rows[0].Line)
		}
		for c, cell := range row.Cells {
			used[c] = used[c] || cell != ""
		}
	}
	for c := range width {
		if used[c] {
			t.columns = append(t.columns, c)
		}
	}
	for i, row := range t.Rows {
		// Short rows are filled up, which must not make a small file a huge table.
		if missing += width - len(row.Cells); missing > maxMissing {
			return fmt.Errorf("row %d, column %d: the cell is empty, like too many others", row.Line, len(row.Cells)+1)
		}
		t.Rows[i].Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
		if len(t.columns) < width {
			t.Rows[i].Cells = picked(t.Rows[i].Cells, t.columns)
		}
	}
	return nil
}

// Select keeps the given columns, in that order.
func (t *Table) Select(columns []int) {
	t.columns = picked(t.columns, columns)
	for i, row := range t.Rows {
		t.Rows[i].Cells = picked(row.Cells, columns)
	}
}

func picked[T int | string](items []T, places []int) []T {
	kept := make([]T, len(places))
	for i, at := range places {
		kept[i] = items[at]
	}
	return kept
}

// Fault returns an error that names a cell by its place in the file, and by its heading.
func (t *Table) Fault(row Row, column int, message string) error {
	place := fmt.Sprintf("row %d, column %d", row.Line, t.columns[column]+1)
	if heading := t.Rows[0].Cells[column]; row.Line != t.Rows[0].Line && heading != "" && !IsNumber(heading) {
		place += " (" + heading + ")"
	}
	return errors.New(place + ": " + message)
}
