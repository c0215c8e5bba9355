package modelio

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestNumbersRoundLikeStrconv(t *testing.T) {
	texts := []string{
		"-0", "+.5", "5.", "9007199254740992", "9007199254740993", "18446744073709551617", "1e22", "1e23",
		"4.9e-324", "1e-999", "1e99999999999999999999", "0.000000000000000000000001", "1.7976931348623157e308",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		value := random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		texts = append(texts, strconv.FormatFloat(value, "efgE"[random.IntN(4)], random.IntN(21)-1, 64))
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := parseNumber([]byte(text)); !ok || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v, %t", text, got, ok)
		}
	}
	for _, text := range []string{"", ".", "-", "1e", "1e+", "1d", "e5", "1.2.3", "0x10", "1_0", "nan", "--1", "1d2d3"} {
		if got, ok := parseNumber([]byte(text)); ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestSplitFieldsAgreesWithTheLibrary(t *testing.T) {
	const alphabet = "   \t\r!az\x7f\x80\xa0\xff"
	random := rand.New(rand.NewPCG(3, 4))
	block := make([]byte, 128)
	for range 10_000 {
		for i := range block {
			block[i] = alphabet[random.IntN(len(alphabet))]
		}
		line := block[random.IntN(len(block)):]
		line = line[:random.IntN(len(line))]
		got, want := splitFields(nil, line), bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
		if !slices.EqualFunc(got[:min(len(got), maxFields)], want[:min(len(want), maxFields)], bytes.Equal) {
			t.Fatalf("%q: got %q", line, got)
		}
	}
}

func TestNameTableAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	table, known := newNameTable(), map[string]int{}
	for range 50_000 {
		name := fmt.Appendf(nil, "%s%d", "a_long_stem"[:random.IntN(12)], random.IntN(3000))
		if random.IntN(2) == 0 {
			name = slices.Clip(name)
		}
		want, seen := known[string(name)]
		if found := table.findNear(name, random.IntN(len(known)+1)); seen && found != want || !seen && found != -1 {
			t.Fatalf("found %s at %d", name, found)
		}
		if !seen {
			want = len(known)
			known[string(name)] = want
		}
		if got, added := table.add(name); got != want || added == seen || !bytes.Equal(table.name(got), name) {
			t.Fatalf("%s: got %d, %t; want %d", name, got, added, want)
		}
	}
}
