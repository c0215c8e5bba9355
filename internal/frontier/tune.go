package frontier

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

var tuneTable, tuneBatch, tuneBudget = env("TABLE", 13), env("BATCH", 64), env("BUDGET", 200)
var tuneQuota, tuneRatio = env("QUOTA", 256), env("RATIO", 8)
