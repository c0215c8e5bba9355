// Command tradeoff finds the Pareto frontier of a linear model with any number
// of objectives. Run "tradeoff help" for its commands.
package main

import (
	"os"

	"github.com/tradeoff/tradeoff/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
