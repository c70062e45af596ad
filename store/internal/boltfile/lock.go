package boltfile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// ErrBusy is matched when another process keeps the file locked for too long.
var ErrBusy = errors.New("busy")

// lock opens the file and takes the same lock that bbolt will, which then has it
// at once. Doing it here lets a context end the wait, and polls more finely.
func (f *File) lock(ctx context.Context, write bool) (*os.File, os.FileInfo, error) {
	deadline := time.Now().Add(f.Patience)
	for pause := 200 * time.Microsecond; ; pause = min(2*pause, 4*time.Millisecond) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if file, info, err := tryLock(f.Path, write); file != nil || err != nil {
			return file, info, err
		}
		if time.Now().After(deadline) {
			return nil, nil, fmt.Errorf("%s is %w: another process has kept it locked for %v", f.Path, ErrBusy, f.Patience)
		}
		time.Sleep(pause)
	}
}

// tryLock returns no file and no error if it is worth trying again.
func tryLock(path string, write bool) (*os.File, os.FileInfo, error) {
	flag, how := os.O_RDONLY, unix.LOCK_SH
	if write {
		flag, how = os.O_RDWR, unix.LOCK_EX
	}
	// Opening a named pipe would otherwise wait for ever.
	file, err := os.OpenFile(path, flag|unix.O_NONBLOCK, 0)
	if err != nil {
		return nil, nil, err
	}
	var locked, current os.FileInfo
	if err = unix.Flock(int(file.Fd()), how|unix.LOCK_NB); err == nil {
		locked, err = file.Stat()
	}
	if err == nil {
		current, err = os.Stat(path)
	}
	// A compaction may have put a new file at the path since it was opened.
	if err == nil && os.SameFile(locked, current) {
		return file, locked, nil
	}
	unlock(file)
	if err == nil || errors.Is(err, unix.EWOULDBLOCK) || errors.Is(err, unix.EINTR) {
		return nil, nil, nil
	}
	return nil, nil, fmt.Errorf("cannot lock %s: %w", path, err)
}

// unlock releases and closes the file, unless bbolt has. Closing alone would not
// do after a panic, since a mapping left behind keeps the lock.
func unlock(file *os.File) {
	if fd := int(file.Fd()); fd >= 0 {
		_ = unix.Flock(fd, unix.LOCK_UN)
		_ = file.Close()
	}
}

// Map gives fn the bytes of the file, whatever state it is in, while no other
// process can write to it.
func (f *File) Map(ctx context.Context, fn func([]byte) error) error {
	file, info, err := f.lock(ctx, false)
	if err != nil {
		return err
	}
	defer unlock(file)
	if info.Size() == 0 {
		return fn(nil)
	}
	content, err := unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", f.Path, err)
	}
	defer func() { _ = unix.Munmap(content) }()
	return fn(content)
}
