package boltfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"go.etcd.io/bbolt"
)

// A Draft is a new bbolt file that nobody sees until it is whole. Where the
// system allows, it has no name until then, so a crash leaves nothing behind.
type Draft struct {
	*File
	target  string
	unnamed *os.File // nil if the draft has a temporary name
}

// NewDraft starts an empty bbolt file that is to stand at target.
func NewDraft(target string) (*Draft, error) {
	if err := step("create"); err != nil {
		return nil, err
	}
	d := &Draft{target: target}
	var path string
	if d.unnamed, path = openUnnamed(filepath.Dir(target)); d.unnamed == nil {
		path = temporaryName(target)
	}
	d.File = New(path)
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err == nil {
		err = initialise(file)
	}
	if err != nil {
		d.Discard()
		if named, ok := errors.AsType[*fs.PathError](err); ok {
			err = named.Err // the temporary name would only confuse
		}
		return nil, fmt.Errorf("cannot create %s: %w", target, err)
	}
	return d, nil
}

func temporaryName(target string) string { return fmt.Sprintf("%s.%08x.tmp", target, rand.Uint32()) }

func initialise(empty *os.File) error {
	db, err := openBolt(empty, true)
	if err != nil {
		return err
	}
	return db.Close()
}

// Publish gives the draft its name. If that is taken, the error matches fs.ErrExist.
func (d *Draft) Publish() error {
	if err := d.link(d.target); err != nil {
		return fmt.Errorf("cannot create %s: %w", d.target, err)
	}
	return syncDirectory(d.target)
}

// Replace puts the draft in the place of the file at its target, with the same
// permissions. The caller holds that file's lock.
func (d *Draft) Replace() error {
	old, err := os.Stat(d.target)
	if err == nil {
		err = os.Chmod(d.Path, old.Mode().Perm())
	}
	if err != nil {
		return err
	}
	// Only a name can be renamed. A crash may leave this one, until the next time.
	name := d.target + ".compacted.tmp"
	if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err = d.link(name); err == nil {
		err = step("rename")
	}
	if err == nil {
		err = os.Rename(name, d.target)
	}
	if err != nil {
		_ = os.Remove(name)
		return fmt.Errorf("cannot replace %s: %w", d.target, err)
	}
	return syncDirectory(d.target)
}

func (d *Draft) link(name string) error {
	if err := step("link"); err != nil {
		return err
	}
	if d.unnamed != nil {
		return linkUnnamed(d.Path, name)
	}
	err := os.Link(d.Path, name)
	if _, absent := os.Lstat(name); err != nil && absent != nil {
		return os.Rename(d.Path, name) // the file system has no hard links
	}
	return err
}

// Discard lets go of the draft. What has been published stays.
func (d *Draft) Discard() {
	if d.unnamed != nil {
		_ = d.unnamed.Close()
	} else {
		_ = os.Remove(d.Path)
	}
}

func syncDirectory(path string) error {
	if err := step("sync directory"); err != nil {
		return err
	}
	directory, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	return errors.Join(directory.Sync(), directory.Close())
}

// CopyFrom makes the draft a copy of the file that a transaction reads.
func (d *Draft) CopyFrom(tx *bbolt.Tx) error {
	if err := step("copy"); err != nil {
		return err
	}
	source, err := os.Open(tx.DB().Path())
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	file, err := os.OpenFile(d.Path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.CopyN(file, source, tx.Size())
	return errors.Join(err, file.Sync(), file.Close())
}
