package simplex

import (
	"os"
	"strconv"
)

func env(name string, def int) int {
	if v, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return v
	}
	return def
}

var tuneExact = env("EXACT", 25)
