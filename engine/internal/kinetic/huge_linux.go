package kinetic

import "golang.org/x/sys/unix"

// preferHugePages asks for huge pages in a mapping. Many systems give them only on request.
func preferHugePages(mapped []byte) {
	_ = unix.Madvise(mapped, unix.MADV_HUGEPAGE) // A refusal costs only speed.
}
