package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for mark, cells := range map[Mark]map[string]float64{
		Point: {"1.5": 1.5, "-.5": -0.5, "1.1%": 0.011, "-2 %": -0.02, "1,234.5": 1234.5, "$12": 12, "-$1,000": -1000, "(3.5%)": -0.035, "1'000": 1000, "2E-3": 0.002},
		Comma: {"1,5": 1.5, "1.234,5": 1234.5, "1 234,5 €": 1234.5, "-1,5E-02": -0.015, "+7": 7, "0,3%": 0.003},
	} {
		for cell, want := range cells {
			if got, ok := mark.Number(cell); !ok || got != want {
				t.Errorf("%q with a %s: got %v, %v", cell, mark, got, ok)
			}
		}
	}
	for _, cell := range []string{"", "-", ".", "%", "NaN", "inf", "#N/A", "0x10", "1_000", "1e999", "1,23,4", "31.01.2024", "2024-01-31", "--1", "(-1)", "1 2", "()", "e5"} {
		if IsNumber(cell) {
			t.Errorf("%q is taken for a number", cell)
		}
	}
}

func TestSpellingsOfOneTable(t *testing.T) {
	const plain = "date,A,B\nx,1.5,2\ny,3,-4\n"
	utf16 := "\xff\xfe"
	for _, c := range strings.ReplaceAll(plain, ",", "\t") {
		utf16 += string(c) + "\x00"
	}
	for name, text := range map[string]string{
		"plain": plain, "mark": "\ufeff" + plain, "UTF-16": utf16,
		"Windows":    "sep=;\r\ndate;A;B\r\nx;1,5;2\r\ny;3;-4",
		"old Mac":    strings.ReplaceAll(plain, "\n", "\r"),
		"title":      "My assets,,\nSaved,today\n,,\n" + plain + "\n,,\n",
		"loose":      ",date , A ,, \"B\",\n\n,x, 1.5 ,,2,\n,y,3,, −4,\n",
		"comment":    "# made up, all of it, really\n" + plain,
		"percentage": "date|A|B\nx|150%|200%\ny|300%|-400%\n",
	} {
		table, err := Read(strings.NewReader(text))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		mark, err := table.DetectMark(table.Rows[1:], 1)
		got := fmt.Sprint(err, table.Rows[0].Cells)
		for _, row := range table.Rows[1:] {
			for c := 1; c < len(row.Cells); c++ {
				v, err := table.Number(row, c, mark)
				got += fmt.Sprint(" ", v, err)
			}
		}
		if want := "<nil> [date A B] 1.5 <nil> 2 <nil> 3 <nil> -4 <nil>"; got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
