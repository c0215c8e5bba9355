package cli

import (
	"archive/zip"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// unrecorded holds models, and results of a release that did not record their requests.
const (
	unrecorded = "testdata/unrecorded/"
	crates     = unrecorded + "crates.lp"
)

func runLine(stdin, line string) transcript { return run(stdin, strings.Fields(line)...) }

func TestVerifyNeedsNoFlags(t *testing.T) {
	for _, line := range []string{
		"solve " + crates + " --relax",
		"solve " + crates + " --relax --sense max --bound profit>=18",
		"solve " + crates + " --relax --sense max --target profit=18 --target jobs=14",
		"solve " + crates + " --relax --sense max --goal profit=20,jobs=9 --no-x",
		"solve " + crates + " --relax --sense max --weights 1,3 --weights 1,0",
		"solve " + crates + " --relax --sense max --sweep 0.25",
		"solve " + crates + " --relax --lexicographic",
		"solve " + crates + " --relax --sense max --max-points 2",
		"solve " + crates + " --relax --sense max --tolerance 0.5",
		"vertices " + crates + " --relax --sense max --max-points 9",
		"solve " + unrecorded + "rows.mps --all-objectives",
		"solve " + unrecorded + "rows.mps --input-format mop",
		"solve ../../examples/harvest.cor --input-format mps",
		"solve ../../examples/lodholz-quadratic.lp --unconstrained",
	} {
		saved := runLine("", line+" -q --format json")
		saved.expect(t, exitSolved, `"request": {`, "")
		run(saved.stdout, "verify", strings.Fields(line)[1], "-", "-q").expect(t, exitSolved, "Verdict: holds", "")
		if again := run(saved.stdout, "report", "-", "--format", "json"); again.stdout != saved.stdout {
			t.Errorf("%s wrote\n%s\nwhich report turns into\n%s", line, saved.stdout, again.stdout)
		}
	}
}

func TestVerifySaysHowItReadTheModel(t *testing.T) {
	saved := runLine("", "solve "+crates+" --relax --sense max --input-format lp --format json").stdout
	run(saved, "verify", crates, "-").expect(t, exitSolved, "read with --input-format lp --sense max", "")
	run(saved, "verify", crates, "-").expect(t, exitSolved, "integrality, since the result is relaxed", "")
	run(saved, "verify", crates, "-", "--sense", "min").expect(t, exitNumerical, "Verdict: fails", "where the model has min profit")
}

func TestVerifyTakesAConvertedModel(t *testing.T) {
	saved, converted := filepath.Join(t.TempDir(), "rows.json"), filepath.Join(t.TempDir(), "rows.lp")
	run("", "solve", unrecorded+"rows.mps", "--input-format", "mop", "-o", saved).expect(t, exitSolved, "", "")
	run("", "convert", unrecorded+"rows.mps", converted, "--input-format", "mop").expect(t, exitSolved, "", "")
	run("", "verify", converted, saved).expect(t, exitSolved, "Verdict: holds", "")
	text, _ := os.ReadFile(converted)
	run(string(text), "verify", "-", saved).expect(t, exitSolved, "Verdict: holds", "")
}

func TestVerifyKeepsTheObjectiveOfAnAMPLCall(t *testing.T) {
	t.Setenv(amplVariable, "")
	saved := filepath.Join(t.TempDir(), "result.json")
	_, stub, _ := callAMPL(t, plantNL, "objno=2", "frontier="+saved)
	run("", "verify", stub+".nl", saved).expect(t, exitSolved, "read with objno=2", "")
}

func TestResultsWithoutARequestStillVerify(t *testing.T) {
	t.Chdir(unrecorded)
	for _, args := range []string{
		"crates.lp frontier.json --relax --sense max --exact", "crates.lp target.json --relax --sense max",
		"crates.lp goal.json --relax --sense max --tolerance 1e-6", "crates.lp bound.json --relax", "rows.mps rows.json --all-objectives",
	} {
		runLine("", "verify "+args).expect(t, exitSolved, "Verdict: holds", "")
	}
	runLine("", "verify crates.lp bound.json").expect(t, exitBadInput, "", "--relax")
}

// readable returns what a result says, unpacked if it is a workbook.
func readable(t *testing.T, format, written string) string {
	if format != "xlsx" {
		return written
	}
	archive, err := zip.NewReader(strings.NewReader(written), int64(len(written)))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, file := range archive.File {
		part, err := file.Open()
		if err == nil {
			_, err = io.Copy(&text, part)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return text.String()
}

func TestARelaxedResultSaysSo(t *testing.T) {
	text, _ := os.ReadFile(crates)
	integer := string(text)
	continuous := strings.Replace(integer, "General\n small large\n", "", 1)
	for _, command := range []string{"solve -", "solve - --weights 1,1", "solve - --bound profit<=1 --conflict", "vertices -"} {
		saved := runLine(integer, command+" --relax --format json").stdout
		for format, mark := range map[string]string{
			"text": "Relaxed ", "json": `"relaxed": true`, "csv": ",integers:relaxed\n", "xlsx": "Relaxed: ", "html": "Relaxed: ", "svg": "Relaxed: ",
		} {
			says := func(stdin, line string) bool {
				return strings.Contains(readable(t, format, runLine(stdin, line+" --format "+format).stdout), mark)
			}
			if !says(integer, command+" --relax") || !says(saved, "report -") {
				t.Errorf("%s in %s does not say that it is relaxed", command, format)
			}
			if says(continuous, command+" --relax") {
				t.Errorf("%s in %s calls a model without integers relaxed", command, format)
			}
		}
		for _, format := range []string{"png", "pdf"} {
			if line := command + " --relax --format " + format; runLine(integer, line).stdout == runLine(continuous, line).stdout {
				t.Errorf("%s draws a relaxed result like any other", line)
			}
		}
	}
	t.Setenv(amplVariable, "")
	_, stub, _ := callAMPL(t, strings.Replace(plantNL, "1, 0 0 0 0 0", "1, 0 1 0 0 0", 1), "relax")
	if sol, _ := os.ReadFile(stub + ".sol"); !strings.Contains(string(sol), "optimal; relaxed: ") {
		t.Errorf("the solution is %s", sol)
	}
}

func TestRelaxingAddsOnlyALastColumnToCSV(t *testing.T) {
	continuous := strings.Replace(whole, "general\n x\n", "", 1)
	for _, flags := range []string{"", "--no-x", "--ranging", "--bound c>=9 --conflict"} {
		table := func(model string) [][]string {
			lines, err := csv.NewReader(strings.NewReader(runLine(model, "solve - --relax --format csv "+flags).stdout)).ReadAll()
			if err != nil || len(lines) < 2 {
				t.Fatalf("%s: %v in %q", flags, err, lines)
			}
			return lines
		}
		want := table(continuous)
		for i := range want {
			want[i] = append(want[i], []string{"integers:relaxed", "1"}[min(i, 1)])
		}
		if got := table(whole); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %q, want %q", flags, got, want)
		}
	}
}
