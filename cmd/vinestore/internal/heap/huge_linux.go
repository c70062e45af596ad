package heap

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// hugeBytes covers the work on a few million events.
const hugeBytes = 256 << 20

// preferHugePages asks for huge pages in the address range that the heap will use next,
// where one fault then does for 512. Many systems give them only on request, and Go makes
// none. So a long array is allocated, marked, and freed untouched.
func preferHugePages() {
	_ = unix.Madvise(make([]byte, hugeBytes), unix.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
