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

var tuneTable, tuneSurveyTable = env("TABLE", 13), env("STABLE", 7)
var tuneQuota, tuneRatio = env("QUOTA", 256), env("RATIO", 3)
var tuneOutgrow, tuneFresh, tuneStale, tuneCredit = env("OUT", 10), env("FRESH", 10), env("STALE", 50), env("CREDIT", 8)
var tuneTrace, tuneLeast = env("TRACE",0), env("LEAST",30)
