package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/tradeoff/tradeoff"
	"github.com/tradeoff/tradeoff/internal/report"
)

func verdictWord(v *tradeoff.Verification) string {
	switch {
	case v.Holds:
		return "holds"
	case len(v.Faults) > 0:
		return "fails"
	}
	return "stopped"
}

func spellFractions(y []*big.Rat) []string {
	words := make([]string, len(y))
	for k, value := range y {
		words[k] = value.RatString()
	}
	return words
}

func writeVerdictText(w io.Writer, v *tradeoff.Verification) error {
	text := fmt.Appendf(nil, "Verdict: %s\n", verdictWord(v))
	section := func(title string, lines []string) {
		if len(lines) > 0 {
			text = fmt.Appendf(text, "\n%s\n", title)
		}
		for _, line := range lines {
			text = fmt.Appendf(text, "  %s\n", report.Inert(line))
		}
	}
	var checks, faults, points []string
	total := 0
	for _, c := range v.Checks {
		state, size := "ok", ""
		if total += c.Faults; c.Faults > 0 {
			state = "FAILS"
		}
		if c.Error > 0 {
			size = fmt.Sprintf("%.0e", c.Error)
		}
		checks = append(checks, fmt.Sprintf("%-5s  %-12s  %-5s  %s", state, c.Name, size, c.Claim))
	}
	for _, f := range v.Faults {
		faults = append(faults, f.Check+": "+f.Message)
	}
	if total > len(v.Faults) {
		faults = append(faults, fmt.Sprintf("and %d more", total-len(v.Faults)))
	}
	for _, y := range v.Fractions {
		points = append(points, strings.Join(spellFractions(y), "  "))
	}
	section("Faults", faults)
	section(fmt.Sprintf("Checked, with the largest errors (tolerance %g)", v.Tolerance), checks)
	section("Not checked", v.Unchecked)
	section("Points", points)
	_, err := w.Write(text)
	return err
}

func writeVerdictJSON(w io.Writer, v *tradeoff.Verification) error {
	type check struct {
		Name   string  `json:"name"`
		Claim  string  `json:"claim"`
		Error  float64 `json:"error"`
		Faults int     `json:"faults"`
	}
	type fault struct {
		Check   string `json:"check"`
		Message string `json:"message"`
	}
	document := struct {
		Schema    int        `json:"schema"`
		Verdict   string     `json:"verdict"`
		Tolerance float64    `json:"tolerance"`
		Faults    []fault    `json:"faults"`
		Checks    []check    `json:"checks"`
		Unchecked []string   `json:"unchecked"`
		Fractions [][]string `json:"fractions,omitempty"`
	}{1, verdictWord(v), v.Tolerance, []fault{}, []check{}, append([]string{}, v.Unchecked...), nil}
	for _, f := range v.Faults {
		document.Faults = append(document.Faults, fault(f))
	}
	for _, c := range v.Checks {
		document.Checks = append(document.Checks, check(c))
	}
	for _, y := range v.Fractions {
		document.Fractions = append(document.Fractions, spellFractions(y))
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
