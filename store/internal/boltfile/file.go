// Package boltfile runs transactions on a bbolt file that many processes share
// and that may be damaged.
//
// bbolt locks a file for as long as it is open, so a File opens it for each
// transaction. bbolt also trusts its pages, so a File checks them before bbolt
// sees them, and turns any panic or fault that remains into an error.
package boltfile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/bbolt"

	"github.com/vinestore/vinestore/snapshot"
)

// growth is how much the file grows beyond its need; bbolt's default is 16 MiB.
const growth = 256 << 10

// Fault is for tests. It is called before each step that writes, and may fail it.
var Fault func(step string) error

func step(name string) error {
	if Fault != nil {
		return Fault(name)
	}
	return nil
}

// A File is a bbolt file. It holds nothing open between transactions, and is
// safe for concurrent use.
type File struct {
	Path string
	// Patience is how long to wait for the file's lock.
	Patience time.Duration

	// turn queues this process's own transactions fairly, which flock does not.
	turn     sync.RWMutex
	verified atomic.Pointer[os.FileInfo] // the file whose pages have been checked
}

// New returns the File at a path.
func New(path string) *File { return &File{Path: path, Patience: 10 * time.Second} }

// View runs a read transaction. Slices from it die with it.
func (f *File) View(ctx context.Context, fn func(*bbolt.Tx) error) error {
	f.turn.RLock()
	defer f.turn.RUnlock()
	return f.open(ctx, false, func(db *bbolt.DB) error { return db.View(fn) })
}

// Update runs a write transaction, which is on disk if there is no error. After
// an error it is on disk whole or not at all: look to see which.
func (f *File) Update(ctx context.Context, fn func(*bbolt.Tx) error) error {
	return f.Exclusive(ctx, func(db *bbolt.DB) error { return Commit(db, fn) })
}

// Exclusive runs fn while no other process can use the file.
func (f *File) Exclusive(ctx context.Context, fn func(*bbolt.DB) error) error {
	f.turn.Lock()
	defer f.turn.Unlock()
	if err := step("open"); err != nil {
		return err
	}
	return f.open(ctx, true, fn)
}

// Commit runs a write transaction inside Exclusive.
func Commit(db *bbolt.DB, fn func(*bbolt.Tx) error) error {
	var refusal error
	err := db.Update(func(tx *bbolt.Tx) error {
		if refusal = fn(tx); refusal != nil {
			return refusal
		}
		return step("write pages")
	})
	if err == nil {
		err = step("sync commit")
	}
	if err != nil && refusal == nil {
		return fmt.Errorf("cannot write to the store: %w", err)
	}
	return err
}

// Recheck makes the next transaction check every page again.
func (f *File) Recheck() { f.verified.Store(nil) }

func (f *File) open(ctx context.Context, write bool, fn func(*bbolt.DB) error) (err error) {
	file, info, err := f.lock(ctx, write)
	if err != nil {
		return err
	}
	defer unlock(file)
	if err := f.check(file, info); err != nil {
		return err
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = f.damaged(fmt.Errorf("%v", cause))
		}
	}()
	db, err := openBolt(file, write)
	if err != nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	return fn(db)
}

func openBolt(file *os.File, write bool) (*bbolt.DB, error) {
	db, err := bbolt.Open(file.Name(), 0, &bbolt.Options{
		ReadOnly: !write, Timeout: time.Second, NoStatistics: true,
		OpenFile: func(string, int, os.FileMode) (*os.File, error) { return file, nil },
	})
	if err == nil {
		db.AllocSize = growth
	}
	return db, err
}

// check looks at the meta pages every time, and at all pages once.
func (f *File) check(file *os.File, info os.FileInfo) error {
	p, err := readMeta(file, info.Size())
	if known := f.verified.Load(); err == nil && (known == nil || !os.SameFile(*known, info)) {
		if err = p.verify(); err == nil {
			f.verified.Store(&info)
		}
	}
	if _, failedToRead := errors.AsType[*os.PathError](err); err == nil || failedToRead {
		return err
	}
	return f.damaged(err)
}

func (f *File) damaged(cause error) error {
	return fmt.Errorf("%s is %w: %v", f.Path, snapshot.ErrDamaged, cause)
}
