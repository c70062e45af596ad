// Package memory tells how much memory this process may use, so that work which cannot fit is refused
// before it starts.
package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"golang.org/x/sys/unix"
)

// usableSpace returns how much of a limit on the address space is left for data. The Go runtime reserves
// about 1.25 GiB without using it, and the C library 72 MiB for each thread.
func usableSpace(space uint64) uint64 {
	const least = 16 << 20 // A process that runs at all has this much.
	threads := uint64(runtime.GOMAXPROCS(0) + 6)
	reserved := 1280<<20 + threads*72<<20
	return max(space, reserved+least) - reserved
}

// machineLimit returns the less of the machine's memory and the limit of the process's cgroup. Reading
// those takes longer than a small frame does, so it is done once.
var machineLimit = sync.OnceValue(func() uint64 {
	limit := uint64(math.MaxUint64)
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := source(); err == nil {
			limit = min(limit, bytes)
		}
	}
	return limit
})

// Limit returns the least of the machine's memory, the limit of the process's cgroup, GOMEMLIMIT, and
// what ulimit -v leaves. It does not know what other processes use.
func Limit() int64 {
	limit := min(uint64(debug.SetMemoryLimit(-1)), machineLimit())
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) == nil {
		limit = min(limit, usableSpace(space.Cur))
	}
	return int64(min(limit, math.MaxInt64))
}

// Format writes an amount of memory for a message.
func Format(bytes int64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%.1f MiB", float64(bytes)/(1<<20))
	}
	return fmt.Sprintf("%.1f GiB", float64(bytes)/(1<<30))
}

// Exceeded is the error of work that cannot fit. It takes at least Need bytes.
type Exceeded struct{ Need, Limit int64 }

func (e *Exceeded) Error() string {
	return fmt.Sprintf("needs at least %s, and there is room for %s", Format(e.Need), Format(e.Limit))
}
