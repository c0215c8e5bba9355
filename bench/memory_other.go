//go:build !unix

package main

import "os"

// peakMemory returns 0: here a finished process's state holds no peak size.
func peakMemory(*os.ProcessState) (bytes int64, isBound bool) { return 0, false }
