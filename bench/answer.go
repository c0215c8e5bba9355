package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"
)

type status string

const (
	optimal    status = "optimal"
	infeasible status = "infeasible"
	unbounded  status = "unbounded"
	// noOptimum is a peer's "infeasible or unbounded".
	noOptimum status = "infeasible or unbounded"
)

// answer is what a solver found.
type answer struct {
	status status
	// points holds the frontier's vertices, or one point with the optimum.
	points [][]float64
	// Only tradeoff's answers fill the rest.
	hasRays      bool
	facetWeights [][]float64
}

// finished is a run that has ended, with the folder that it wrote to.
type finished struct {
	problem  problem
	exitCode int
	files    fs.FS
}

// text returns a file's content, which is empty if the solver did not write it.
func (f finished) text(name string) string {
	content, _ := fs.ReadFile(f.files, name)
	return string(content)
}

// failure describes a run that gave no answer by its last words.
func (f finished) failure() error {
	output := strings.TrimSpace(f.text(stderrFile))
	if output == "" {
		output = strings.TrimSpace(f.text(stdoutFile))
	}
	const longest = 200
	last := output[strings.LastIndexByte(output, '\n')+1:]
	return fmt.Errorf("exit status %d: %s", f.exitCode, last[:min(len(last), longest)])
}

// readTradeoff accepts only a complete answer, with the exit status to match.
func readTradeoff(run finished) (answer, error) {
	var result struct {
		Status       status
		Points, Rays []struct{ Y []float64 }
		Facets       []struct{ Weights []float64 }
	}
	if err := json.Unmarshal([]byte(run.text(stdoutFile)), &result); err != nil {
		return answer{}, run.failure()
	}
	exitCodes := map[status]int{optimal: 0, infeasible: 2, unbounded: 3}
	if code, complete := exitCodes[result.Status]; !complete || code != run.exitCode {
		return answer{}, fmt.Errorf("status %q with exit status %d", result.Status, run.exitCode)
	}
	a := answer{status: result.Status, hasRays: len(result.Rays) > 0}
	for _, point := range result.Points {
		a.points = append(a.points, point.Y)
	}
	for _, facet := range result.Facets {
		a.facetWeights = append(a.facetWeights, facet.Weights)
	}
	if a.status == optimal && !wellFormed(a.points, run.problem.objectives) {
		return answer{}, fmt.Errorf("the result has no points with %d objectives", run.problem.objectives)
	}
	return a, nil
}

func wellFormed(points [][]float64, objectives int) bool {
	for _, point := range points {
		if len(point) != objectives {
			return false
		}
	}
	return len(points) > 0
}
