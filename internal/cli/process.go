package cli

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

// Main is Run for a whole process: it also takes charge of signals and of the
// garbage collector.
func Main() int {
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Once stop has run, a signal kills the process. The delay is for timeout(1),
	// which signals both the process and its group.
	context.AfterFunc(ctx, func() { time.AfterFunc(50*time.Millisecond, stop) })
	return Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// paceCollector lets the heap grow by at least heapHeadroom between collections,
// so that a small model is solved without any, while a large heap doubles as
// usual. It calls itself after each collection with the bytes left alive.
func paceCollector(live uint64) {
	const (
		heapHeadroom = 64 << 20
		// The runtime paces a smaller heap as if it were this size.
		smallestHeap = 4 << 20
	)
	percent := max(100, 100*heapHeadroom/max(live, smallestHeap))
	debug.SetGCPercent(int(percent))
	// An object with a pointer has an allocation to itself, so it is sure to die
	// in the next collection.
	runtime.AddCleanup(new(*byte), func(struct{}) {
		// Package runtime/metrics has the live size outright, but slows every start.
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		paceCollector(stats.NextGC / (100 + percent) * 100)
	}, struct{}{})
}
