package modelio

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
)

// The generated models have this many entries in each row or column.
const generatedWidth = 6

func generatedValue(random *rand.Rand) float64 { return float64(1+random.IntN(99_999)) / 100 }

func generateMPS(size int) []byte {
	random := rand.New(rand.NewPCG(7, 8))
	text := []byte("NAME          GENERATED\nROWS\n N  COST\n")
	for i := range size {
		text = fmt.Appendf(text, " L  R%d\n", i)
	}
	text = append(text, "COLUMNS\n"...)
	for j := range size {
		for k := 0; k < generatedWidth; k += 2 {
			text = fmt.Appendf(text, "    C%-7d  R%-7d  %12g   R%-7d  %12g\n",
				j, (j+k*37)%size, generatedValue(random), (j+k*37+11)%size, generatedValue(random))
		}
	}
	return append(text, "ENDATA\n"...)
}

func generateVLP(size int) []byte {
	random := rand.New(rand.NewPCG(7, 8))
	text := fmt.Appendf(nil, "p vlp min %d %d %d 1 0\n", size, size, size*generatedWidth)
	for i := range size {
		for k := range generatedWidth {
			text = fmt.Appendf(text, "a %d %d %g\n", i+1, (i+k*37)%size+1, generatedValue(random))
		}
	}
	for j := range size {
		text = fmt.Appendf(text, "j %d l 0\n", j+1)
	}
	return append(text, "e\n"...)
}

func generateLP(size int) []byte {
	random := rand.New(rand.NewPCG(7, 8))
	text := []byte("Minimize\n x0\nSubject To\n")
	for i := range size {
		text = fmt.Appendf(text, " row%d:", i)
		for k := range generatedWidth {
			text = fmt.Appendf(text, " + %g x%d", generatedValue(random), (i+k*37)%size)
		}
		text = append(text, " <= 1\n"...)
	}
	return append(text, "End\n"...)
}

func generators() map[Format]func(size int) []byte {
	return map[Format]func(int) []byte{MPS: generateMPS, VLP: generateVLP, LP: generateLP}
}

func TestLargeFilesAllocateLittle(t *testing.T) {
	const size = 10_000
	for format, generate := range generators() {
		text := generate(size)
		allocations := testing.AllocsPerRun(1, func() {
			m, err := Read(bytes.NewReader(text), "m", Options{})
			if err != nil || len(m.Rows) != size || len(m.Variables) != size {
				t.Fatalf("%s: wrong size, or %v", format, err)
			}
			for _, row := range m.Rows {
				if len(row.Terms) != generatedWidth {
					t.Fatalf("%s: %v", format, row)
				}
			}
		})
		if allocations > 300 {
			t.Errorf("%s: %g allocations", format, allocations)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for format, generate := range generators() {
		b.Run(string(format), func(b *testing.B) {
			text := generate(50_000)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read(bytes.NewReader(text), "m", Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
