package heap

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages in the address range that the heap will use next,
// where one fault then does for 512. Many systems give them only on request, and Go makes
// none. So a long array is allocated, marked, and freed untouched.
func preferHugePages(bytes int) {
	_ = unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
