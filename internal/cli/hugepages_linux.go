package cli

import (
	"runtime"
	"syscall"
)

// preferHugePages asks the kernel to back the next part of the heap with huge pages.
// Where they are given on request only, which is usual, first touches of memory can
// otherwise take half of a short run. The runtime has no setting for this, so a
// block is allocated, marked and freed again, without ever being touched.
func preferHugePages() {
	const size = 192 << 20
	// A kernel that refuses costs speed only.
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC()
}
