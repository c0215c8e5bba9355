//go:build unix

package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
)

// peakMemory returns a finished child's peak resident size, and whether that may
// be just what it inherited from this process.
func peakMemory(state *os.ProcessState) (bytes int64, isBound bool) {
	resources, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0, false
	}
	bytes = int64(resources.Maxrss) //nolint:unconvert // It has 32 bits on some systems.
	if runtime.GOOS != "darwin" {
		bytes <<= 10
	}
	return bytes, bytes <= ownPeak()
}

// ownPeak returns this process's peak on Linux, and 0 elsewhere. Getrusage would
// not do: it too counts what was inherited.
func ownPeak() int64 {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0
	}
	var kibibytes int64
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	if _, err := fmt.Sscan(rest, &kibibytes); err != nil {
		return 0
	}
	return kibibytes << 10
}
