package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"syscall"
	"time"
)

// Main is Run for a whole process: it also takes charge of signals, of the
// garbage collector and of running out of memory.
func Main() int {
	ignoreClosedPipes()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Once stop has run, a signal kills the process. The delay is for timeout(1),
	// which signals both the process and its group.
	context.AfterFunc(ctx, func() { time.AfterFunc(50*time.Millisecond, stop) })
	return supervise(ctx, func(ctx context.Context, stderr io.Writer) int {
		if os.Getenv("GOGC") == "" {
			tuneMemory(os.Args[1:])
		}
		ctx, _ = watchMemory(ctx, systemMemoryLimit, lastShare)
		return Run(ctx, os.Args[1:], os.Stdin, os.Stdout, stderr)
	})
}

// leanHeap is set by a command whose large heap holds few pointers. Collecting it
// costs little, so it need not double.
var leanHeap atomic.Bool

// tuneMemory paces the collector, and asks for huge pages once the run is known to
// be long enough to repay the milliseconds that this takes.
func tuneMemory(args []string) {
	const largeFile, shortRun = 256 << 10, 8 * time.Millisecond
	debug.SetGCPercent(-1)
	tune := func() {
		preferHugePages()
		paceCollector(0)
	}
	if slices.ContainsFunc(args, func(arg string) bool {
		info, err := os.Stat(arg)
		return err == nil && info.Size() > largeFile
	}) {
		tune()
	} else {
		time.AfterFunc(shortRun, tune)
	}
}

// paceCollector lets the heap grow by at least heapHeadroom between collections,
// so that a small model is solved without any, while a large heap doubles as
// usual, unless it is lean. It calls itself after each collection with the bytes
// left alive.
func paceCollector(live uint64) {
	const (
		heapHeadroom = 64 << 20
		// The runtime paces a smaller heap as if it were this size.
		smallestHeap = 4 << 20
		leanPercent  = 20
	)
	least := uint64(100)
	if leanHeap.Load() {
		least = leanPercent
	}
	percent := max(least, 100*heapHeadroom/max(live, smallestHeap))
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
