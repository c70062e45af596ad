// Package heap suits the Go heap to a short-lived process that fills a few long arrays.
// Such a process spends more time on touching new memory than on anything else.
package heap

import (
	"os"
	"runtime/debug"
)

const (
	// gcPercent is low because arrays without pointers cost the collector little, and
	// memory that is used again needs no page faults.
	gcPercent = 40
	// floorBytes keeps the collector from running again and again while the heap is small.
	floorBytes = 128 << 20
)

// floor counts as live memory, and takes none since it is never touched.
var floor []byte //nolint:unused // holding it is its use

// Tune sets the heap up, unless the user has by GOGC or GOMEMLIMIT.
func Tune() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	floor = make([]byte, floorBytes)
	preferHugePages()
	debug.SetGCPercent(gcPercent)
}
