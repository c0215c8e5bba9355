package modelio

import (
	"runtime"
	"strings"
	"testing"

	"github.com/tradeoff/tradeoff/model"
)

func vlpCases() []readCase {
	return []readCase{
		{
			name: "every bound type",
			text: "c note\np vlp max 5 2 3 2 2\na 2 1 1.5\na 1 2 -2\na  1\t1  3 \no 2 1 4\no 1 2 5\n" +
				"i 1 l 1\ni 2 u 2\ni 3 d 3 1e30\ni 4 s 4\nj 1 f\nj 2 d 2 1\ne\n",
			want: "max z1: +5 x2 | max z2: +4 x1 | r1: -2 x2 +3 x1 in 1..+Inf | r2: +1.5 x1 in -Inf..2 | r3: in 3..+Inf | " +
				"r4: in 4..4 | r5: in -Inf..+Inf | x1 in -Inf..+Inf | x2 in 2..1",
		},
		{
			name:     "upper case, no counts, no end",
			text:     "P VLP MIN 1 1 0 1 0\nA 1 1 2\nO 1 1 3\nJ 1 L 0",
			options:  Options{Sense: new(model.Max)},
			want:     "max z1: +3 x1 | r1: +2 x1 in -Inf..+Inf",
			warnings: []string{"m.vlp:4: the file has no closing e"},
		},
		{
			name:     "columns without a j line",
			text:     "p vlp min 0 3 0 1 2\no 1 1 1\no 1 2 1\ne",
			want:     "min z1: +1 x1 +1 x2 | x1 in 0..0 | x2 in 0..0 | x3 in 0..0",
			warnings: []string{"column 1 has entries but no j line, so it is fixed at 0 (and 1 more like it)"},
		},
		{
			name:     "repeats",
			text:     "p vlp min 0 1 0 1 2\no 1 1 1\no 1 1 2\nj 1 f\nj 1 l 0\ne",
			want:     "min z1: +3 x1",
			warnings: []string{"m.vlp:5: column 1 already has bounds", "added up"},
		},
		{
			name: "cone",
			text: "p vlp min 0 0 0 2 0 cone 3 4\nk 1 1 1\nk 2 1 -1\nk 2 2 2\nk 1 3 3\nk 1 0 9\ne",
			want: "min z1: | min z2: | cone [[1 -1] [0 2] [3 0]] dual false",
		},
		{name: "dual cone", text: "p vlp max 0 0 0 1 0 dualcone 1 1\nk 1 1 2\ne", want: "max z1: | cone [[2]] dual true"},
	}
}

func vlpErrors() []errorCase {
	const head = "p vlp min 2 2 0 1 0\na 1 1 1\n"
	return []errorCase{
		{"a 1 1 1\n", 1, "p vlp min|max"},
		{"p vlp up 1 1 0 1 0\n", 1, "neither min nor max"},
		{"p vlp min -1 1 0 1 0\n", 1, "not a whole number"},
		{"p vlp min 1 1 0 10000 0 cone 10000 0\n", 1, "limit"},
		{head + "a 3 1 1\n", 3, "between 1 and 2"},
		{head + "a 1 0 1\n", 3, "between 1 and 2"},
		{head + "a 1 18446744073709551617 1\n", 3, "between 1 and 2"},
		{head + "o 2 1 1\n", 3, "objective number"},
		{head + "a 1 2\n", 3, "and value"},
		{head + "a 1 2 nan\n", 3, "not a number"},
		{head + "a 1 2 1e999\n", 3, "infinite"},
		{head + "i 1 d 1\n", 3, "d LOWER UPPER"},
		{head + "k 1 1 1\n", 3, "no cone"},
		{head + "x 1\n", 3, "begins with"},
		{head + head, 3, "second p line"},
	}
}

func TestVLP(t *testing.T)       { checkReads(t, "m.vlp", vlpCases()) }
func TestVLPErrors(t *testing.T) { checkErrors(t, "m.vlp", vlpErrors()) }

func TestBoastfulHeadersAllocateNothing(t *testing.T) {
	for _, counts := range []string{"2000000000 1 0 1 0", "1 99999999999999999999 0 1 0", "40000000 40000000 2000000000 1 2000000000"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(strings.NewReader("p vlp min "+counts+"\na 1 1 1\ne\n"), "m.vlp", Options{})
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 1<<20 {
			t.Errorf("%s: error %v after allocating %d bytes", counts, err, allocated)
		}
	}
}
