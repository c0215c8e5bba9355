package cli

import (
	"encoding/json"
	"math"
	"testing"
)

const twoAssets = "asset,mean,A,B=X\nA,3%,0.01,0\nB=X,9%,0,0.04\n"

func TestPortfolioInEachFormat(t *testing.T) {
	type portfolio struct {
		Return, Volatility float64
		Weights            map[string]float64
	}
	var got struct {
		Corners []portfolio
		Least   portfolio `json:"least_variance"`
		Best    portfolio `json:"best_sharpe"`
	}
	tr := run(twoAssets, "portfolio", "-", "--risk-free", "1%", "--format", "json")
	tr.expect(t, exitSolved, `"input": "covariance"`, "reading the table as covariance")
	must(t, json.Unmarshal([]byte(tr.stdout), &got))
	if len(got.Corners) != 2 || math.Abs(got.Least.Weights["A"]-0.8)+math.Abs(got.Best.Return-0.06)+math.Abs(got.Corners[1].Volatility-0.2) > 1e-12 {
		t.Errorf("got %+v", got)
	}
	run(twoAssets, "portfolio", "-", "-q", "--bound", "B=X=:25%").expect(t, exitSolved, "75.00%  25.00%", "")
	run(twoAssets, "portfolio", "-", "--input", "covariance", "--format", "csv").expect(t, exitSolved, "sharpe,A,B=X\nleast-variance,", "")
	run(twoAssets, "portfolio", "-", "-q", "--min-weight", "-inf", "--risk-free", "0.05").expect(t, exitSolved, "under 0.2683", "")
	run("", "portfolio", "../../examples/prices.csv", "--periods", "12").expect(t, exitSolved, "prices of 5 assets over 24 periods", "as prices")
	run("A,Notes,B\n1%,fine,2%\n3%,,-1%\n", "portfolio", "-", "-q", "--ignore", "Notes").expect(t, exitSolved, "returns of 2 assets", "")
	run("", "portfolio", "../../examples/moments.csv", "-q", "--no-x").expect(t, exitSolved, "best Sharpe", "")
}

func TestPortfolioExitStatuses(t *testing.T) {
	run(twoAssets, "portfolio", "-", "--min-weight", "0.6", "--format", "json").expect(t, exitInfeasible, `"best_sharpe": null`, "add up to 1.2")
	run(",mean,A,B\nA,1,1,1\nB,2,1,1\n", "portfolio", "-", "--min-weight", "-inf").expect(t, exitUnbounded, "unbounded", "no risk")
	run(twoAssets, "portfolio", "-", "--time-limit", "1ns").expect(t, exitLimit, "limit", "time limit")
	run("A,B\n1,2\n3,\n", "portfolio", "-").expect(t, exitBadInput, "", "<stdin>: row 3, column 2 (B)")
	run(twoAssets, "portfolio", "-", "--bound", "A=0.5").expect(t, exitBadInput, "", "NAME=MIN:MAX")
	run(twoAssets, "portfolio", "-", "--periods", "0").expect(t, exitBadInput, "", "positive")
}
