package boltfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
)

// The layout of a bbolt file, which is in the machine's byte order.
const (
	pageHeaderSize = 16 // id, flags, count, overflow
	elementSize    = 16
	bucketSize     = 16 // root page, sequence
	metaSize       = 64
	metaMagic      = 0xED0CDAED

	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
	bucketFlag   = 0x01
)

var native = binary.NativeEndian

// pages reads a bbolt file without trusting it.
type pages struct {
	file                   io.ReaderAt
	pageSize               int64
	root, freelist, length uint64 // page numbers
	transaction            uint64
	accounted              []bool   // by page
	buffers                [][]byte // by depth
}

// readMeta returns the newer of the two meta pages. It insists on both: bbolt
// would fall back on the other, and silently lose the last commit.
func readMeta(file io.ReaderAt, size int64) (*pages, error) {
	if size == 0 {
		return nil, errors.New("it is empty")
	}
	p, err := readMetaAt(file, 0, size)
	if err != nil {
		return nil, err
	}
	other, err := readMetaAt(file, p.pageSize, size)
	if err != nil {
		return nil, err
	}
	if other.transaction > p.transaction {
		p, other = other, p
	}
	if p.transaction != other.transaction+1 {
		return nil, errors.New("its two meta pages are not those of consecutive commits")
	}
	if p.length > uint64(size/p.pageSize) {
		return nil, fmt.Errorf("it is cut short: it has %d of its %d bytes", size, p.length*uint64(p.pageSize))
	}
	return p, nil
}

func readMetaAt(file io.ReaderAt, offset, size int64) (*pages, error) {
	var meta [metaSize]byte
	if offset+pageHeaderSize+metaSize > size {
		return nil, errors.New("it is cut short, or is no vinestore file")
	}
	if _, err := file.ReadAt(meta[:], offset+pageHeaderSize); err != nil {
		return nil, err
	}
	if offset == 0 && native.Uint32(meta[:]) != metaMagic {
		return nil, errors.New("it does not begin as a vinestore file does")
	}
	sum := fnv.New64a()
	sum.Write(meta[:56])
	p := &pages{
		file: file, pageSize: int64(native.Uint32(meta[8:])), root: native.Uint64(meta[16:]),
		freelist: native.Uint64(meta[32:]), length: native.Uint64(meta[40:]), transaction: native.Uint64(meta[48:]),
	}
	if sum.Sum64() != native.Uint64(meta[56:]) || p.pageSize < 512 {
		return nil, errors.New("one of its two meta pages fails its checksum")
	}
	return p, nil
}
