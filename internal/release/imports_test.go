package release

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// Each package is in the table of docs/architecture.md, and imports none from a row above.
func TestImportsGoOneWay(t *testing.T) {
	page, err := os.ReadFile(root + "/docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	table, _, _ := strings.Cut(string(page), "\n## ")
	rows := map[string]int{"exact": -1, "families": -1, "investment": -1, "natstest": -1, "release": -1, "bench": -1, "cmd": 0}
	for row, line := range regexp.MustCompile(`(?m)^\| (.+?) \|`).FindAllStringSubmatch(table, -1) {
		for _, name := range regexp.MustCompile("`(?:internal/)?([a-z]+)").FindAllStringSubmatch(line[1], -1) {
			rows[name[1]] = row
		}
	}
	rowOf := func(path string) int {
		name, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module+"/"), "internal/"), "/")
		if path == module {
			name = "tradeoff"
		}
		row, listed := rows[name]
		if !listed {
			t.Errorf("%s is not in the table", path)
		}
		return row
	}
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		row := rowOf(line[0])
		for _, imported := range line[1:] {
			if strings.HasPrefix(imported, module) && rowOf(imported) < row {
				t.Errorf("%s imports %s, which is above it", line[0], imported)
			}
		}
	}
}
