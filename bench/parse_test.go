package main

import (
	"fmt"
	"testing"
	"testing/fstest"
)

func TestReadingAnswers(t *testing.T) {
	lp, mps, vlp := problem{objectives: 1, constant: 7}, problem{objectives: 1, constant: 7, isMPS: true}, problem{objectives: 2}
	const glpkLog = "  4: obj =   4.1e+01 inf = 0 (0)\n* 9: obj =  -2.5e+01 inf = 0 (0)\nOPTIMAL LP SOLUTION FOUND\n"
	for i, c := range []struct {
		read       func(finished) (answer, error)
		problem    problem
		exitCode   int
		file, text string
		want       string
	}{
		{readHighs, lp, 0, stdoutFile, "Model status   : Optimal\r\nObjective value  : -1.25e+01\r\n", "optimal [[-12.5]]"},
		{readHighs, lp, 0, stdoutFile, "Model status   : Infeasible\nObjective value  : 0\n", "infeasible []"},
		{readHighs, lp, 1, stdoutFile, "reading\nbad file\n", "exit status 1: bad file"},
		{readClp, lp, 0, stdoutFile, "Optimal - objective value 3.1\nOptimal objective 3.125 - 4 iterations\n", "optimal [[3.125]]"},
		{readClp, lp, 0, stdoutFile, "\nPrimalInfeasible objective 0\n", "infeasible []"},
		{readGlpsol, lp, 0, stdoutFile, glpkLog, "optimal [[-25]]"},
		{readGlpsol, mps, 0, stdoutFile, glpkLog, "optimal [[-11]]"},
		{readGlpsol, lp, 0, stdoutFile, "Objective value =   2.0e+00\nOPTIMAL SOLUTION FOUND BY LP PREPROCESSOR\n", "optimal [[2]]"},
		{readGlpsol, lp, 0, stdoutFile, "LP HAS NO PRIMAL FEASIBLE SOLUTION\n", "infeasible []"},
		{readBensolve, vlp, 0, bensolveImage, "0 1 0\n1 -6 6\n1 0 4.5\n", "optimal [[-6 6] [0 4.5]]"},
		{readBensolve, vlp, 0, stdoutFile, "VLP is infeasible\n", "infeasible []"},
		{readBensolve, vlp, 0, stdoutFile, "VLP is not bounded\n", "exit status 0: VLP is not bounded"},
		{readInner, vlp, 0, innerVertices, "C vertices=2\n\nV  1 2\nV  3 -4\n", "optimal [[1 2] [3 -4]]"},
		{readInner, vlp, 4, innerVertices, "V 1 2\n", "exit status 4: "},
		{readInner, vlp, 0, innerVertices, "V 1\n", "exit status 0: "},
		{readTradeoff, vlp, 0, stdoutFile, `{"status":"optimal","points":[{"y":[1,2]}]}`, "optimal [[1 2]]"},
		{readTradeoff, vlp, 2, stdoutFile, `{"status":"infeasible"}`, "infeasible []"},
		{readTradeoff, vlp, 4, stdoutFile, `{"status":"limit"}`, `status "limit" with exit status 4`},
		{readTradeoff, vlp, 1, stderrFile, "m.vlp:3: bad\n", "exit status 1: m.vlp:3: bad"},
	} {
		a, err := c.read(finished{c.problem, c.exitCode, fstest.MapFS{c.file: {Data: []byte(c.text)}}})
		got := fmt.Sprint(a.status, " ", a.points)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}
