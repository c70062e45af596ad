package boltfile

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// openUnnamed creates a file without a name in a directory, and returns a path
// by which this process can open it. It returns nil where that cannot be done.
func openUnnamed(directory string) (file *os.File, path string) {
	file, err := os.OpenFile(directory, os.O_RDWR|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil, ""
	}
	path = fmt.Sprintf("/proc/self/fd/%d", file.Fd())
	if _, err := os.Stat(path); err != nil {
		_ = file.Close()
		return nil, ""
	}
	return file, path
}

func linkUnnamed(path, name string) error {
	return unix.Linkat(unix.AT_FDCWD, path, unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}
