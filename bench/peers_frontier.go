package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	bensolveStem  = "result"
	bensolveImage = bensolveStem + "_img_p.sol"
	innerVertices = "vertices.txt"
)

// bensolveAttempts first promises a bounded model, which saves Bensolve two of
// its three phases. Messages come last: they print the whole image, but nothing
// else tells why there is none.
func bensolveAttempts(algorithm string) func(problem) [][]string {
	return func(p problem) [][]string {
		with := func(options ...string) []string {
			return slices.Concat([]string{p.path}, options, []string{"-M", "0", "-A", algorithm, "-a", algorithm, "-o", bensolveStem})
		}
		return [][]string{with("-b", "-m", "0"), with("-m", "0"), with("-m", "1")}
	}
}

func readBensolve(run finished) (answer, error) {
	log := run.text(stdoutFile)
	switch {
	case strings.Contains(log, "VLP is infeasible"):
		return answer{status: infeasible}, nil
	case strings.Contains(log, "totally unbounded"):
		return answer{status: unbounded}, nil
	case strings.Contains(log, "has no vertex"):
		return answer{}, errors.New("it does not handle an image without a vertex")
	case run.exitCode != 0:
		return answer{}, run.failure()
	}
	// A vertex's line begins with 1, and a direction's with 0.
	return readVertices(run, bensolveImage, "1")
}

func innerAttempts(p problem) [][]string {
	return [][]string{{p.path, "-q", "-y-", "-p", "0", "--PrintVertices=0", "--VertexAsFraction=0", "-ov", innerVertices}}
}

func readInner(run finished) (answer, error) {
	switch run.exitCode {
	case 0:
		return readVertices(run, innerVertices, "V")
	case 2:
		return answer{status: infeasible}, nil
	case 3:
		// Inner says this of any objective without a bound, even if efficient
		// points exist; the comparison of statuses sorts that out.
		return answer{status: unbounded}, nil
	}
	return answer{}, run.failure()
}

// readVertices reads the lines of a file that begin with the given mark.
func readVertices(run finished, file, mark string) (answer, error) {
	a := answer{status: optimal}
	for line := range strings.Lines(run.text(file)) {
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0] != mark {
			continue
		}
		point := make([]float64, len(fields)-1)
		for k, field := range fields[1:] {
			var err error
			if point[k], err = strconv.ParseFloat(field, 64); err != nil {
				return answer{}, fmt.Errorf("%s: %w", file, err)
			}
		}
		a.points = append(a.points, point)
	}
	if !wellFormed(a.points, run.problem.objectives) {
		return answer{}, run.failure()
	}
	return a, nil
}
