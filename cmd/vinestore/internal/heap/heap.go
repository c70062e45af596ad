// Package heap tunes Go's garbage collector for a short-lived process that fills a few long
// arrays. Such a process spends more time on page faults than on anything else.
package heap

import (
	"os"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

const (
	// gcPercent is low because arrays without pointers cost the collector little, and
	// memory that is used again needs no page faults.
	gcPercent = 40
	// ballastBytes keeps the collector from running again and again while the heap is small.
	ballastBytes = 128 << 20
	// hugeBytes is how much of the heap gets huge pages: enough for a few million events.
	hugeBytes = 256 << 20
)

// ballast counts as live memory for the collector. It takes no real memory, since it is never touched.
var ballast []byte

// Tune sets the heap up, unless the user has done so with GOGC or GOMEMLIMIT.
func Tune() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" || !canMap(2*(ballastBytes+hugeBytes)) {
		return
	}
	debug.SetGCPercent(-1)
	ballast = make([]byte, ballastBytes)
	preferHugePages(hugeBytes)
	debug.SetGCPercent(gcPercent)
}

// canMap reports whether the system grants so much address space. Under a limit such as
// ulimit -v, allocating the ballast would end the process.
func canMap(bytes int) bool {
	mapped, err := unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	return err == nil && unix.Munmap(mapped) == nil
}

// Expect makes the collector run more often if frames of so many cells will take about a gigabyte.
// With so large a heap, the garbage between two collections decides the peak of memory.
func Expect(cells int) {
	switch {
	case ballast == nil:
	case cells >= 1<<23:
		debug.SetGCPercent(5)
	case cells >= 1<<21:
		debug.SetGCPercent(15)
	}
}
