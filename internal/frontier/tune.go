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

var tuneTrace, tuneOrder = env("TRACE", 0), env("ORDER", 0)

func trace(h *hull, first int32) {
	if t, ok := h.poly.(interface{ Len() int }); ok && tuneTrace > 0 && len(h.cuts)%tuneTrace == 0 {
		println(len(h.cuts), t.Len(), h.poly.Created()-first, h.poly.Created())
	}
}
