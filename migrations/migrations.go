// Package migrations holds the store's format number, and one forward step for
// each number.
package migrations

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"go.etcd.io/bbolt"
)

// ErrUnreadable is returned for a file whose format number is missing or damaged.
var ErrUnreadable = errors.New("it has no readable format number")

// A Step takes a store from one format to the next, inside one transaction.
type Step func(*bbolt.Tx) error

// A Plan is a list of steps. Step i leads from format i to format i+1, and format
// 0 is an empty bbolt file.
type Plan []Step

// Released returns the plan of this release. A step, once released, never changes.
func Released() Plan { return Plan{createBuckets, addKinds, addKinds} }

// Format returns the format at which the plan ends.
func (p Plan) Format() int { return len(p) }

// Oldest returns the oldest format that needs no upgrade to be used as one of the
// plan's last. The formats after it only add kinds of record, so a store keeps its
// number, and stays open to earlier releases, until it takes such a record.
func (p Plan) Oldest() int {
	format := p.Format()
	for onlyAddsKinds[format] {
		format--
	}
	return format
}

// onlyAddsKinds holds the formats whose step is addKinds.
var onlyAddsKinds = map[int]bool{2: true, 3: true}

// Advance takes the store of a write transaction one step on from the given
// format. The new number is part of that transaction, so a step happens whole or
// not at all.
func (p Plan) Advance(tx *bbolt.Tx, format int) error {
	if format < 0 || format >= len(p) {
		return fmt.Errorf("no step leads on from format %d", format)
	}
	if err := p[format](tx); err != nil {
		return fmt.Errorf("upgrading to format %d: %w", format+1, err)
	}
	number := binary.BigEndian.AppendUint32(nil, uint32(format+1))
	return tx.Bucket(metaBucket).Put(formatKey, binary.BigEndian.AppendUint32(number, crc32.ChecksumIEEE(number)))
}

var (
	metaBucket = []byte("vinestore")
	formatKey  = []byte("format")
)

// Format reads a store's format number.
func Format(tx *bbolt.Tx) (int, error) {
	meta := tx.Bucket(metaBucket)
	if meta == nil {
		return 0, ErrUnreadable
	}
	return ParseFormat(meta.Get(formatKey))
}

// ParseFormat reads a format number from the bytes in which it is stored.
func ParseFormat(stored []byte) (int, error) {
	if len(stored) != 8 || crc32.ChecksumIEEE(stored[:4]) != binary.BigEndian.Uint32(stored[4:]) {
		return 0, ErrUnreadable
	}
	return int(binary.BigEndian.Uint32(stored)), nil
}

// createBuckets sets up format 1.
func createBuckets(tx *bbolt.Tx) error {
	for _, name := range [][]byte{metaBucket, []byte("datasets")} {
		if _, err := tx.CreateBucket(name); err != nil {
			return err
		}
	}
	return nil
}

// addKinds leads to a format that has more kinds of record, and changes none.
func addKinds(*bbolt.Tx) error { return nil }
