package cli

import (
	"strings"
	"testing"
)

const lodholzQuadratic = "../../examples/lodholz-quadratic.lp"

func TestQuadraticResultsVerify(t *testing.T) {
	for _, flags := range []string{"", "--no-x", "--unconstrained", "--unconstrained --sweep 0.1", "--tolerance 1e-4", "--target z1=350", "--lexicographic"} {
		solved := run("", append([]string{"solve", lodholzQuadratic, "--format", "json"}, strings.Fields(flags)...)...)
		solved.expect(t, exitSolved, `"status": "optimal"`, "")
		run(solved.stdout, "verify", lodholzQuadratic, "-").expect(t, exitSolved, "Verdict: holds", "")
		run(solved.stdout, "verify", lodholzQuadratic, "-", "--exact").expect(t, exitBadInput, "", "z1 is quadratic")
	}
}

func TestUnconstrained(t *testing.T) {
	// z2 alone peaks at x = (8, 5), which breaks two rows.
	peak := run("", "solve", lodholzQuadratic, "--unconstrained", "--weights", "0,1", "--format", "json")
	assertOutcomes(t, peak, [][]float64{{12.925, 500}})
	peak.expect(t, exitSolved, `"feasible": false`, "")
	run("", "solve", lodholzQuadratic, "--unconstrained").expect(t, exitSolved, "breakpoint  feasible", "")
	run("", "solve", lodholzQuadratic, "--format", "csv").expect(t, exitSolved, "\nsample,", "")
	run("", "solve", lodholz, "--unconstrained").expect(t, exitBadInput, "", "quadratic objectives")
}
