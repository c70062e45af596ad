package boltfile

import (
	"bytes"
	"fmt"
	"slices"
)

// maxDepth is far above the depth of any real tree, nested buckets included.
const maxDepth = 64

// verify checks that the pages form trees with sorted keys, that every offset
// stays within its page, and that each page is either in use once or free.
//
// bbolt's own Check cannot stand in: a fault in its goroutine, or a page that
// leads back to itself, kills the process.
func (p *pages) verify() error {
	p.accounted = make([]bool, max(p.length, 2))
	p.accounted[0], p.accounted[1] = true, true
	if err := p.verifyTree(p.root, keyRange{}, 0); err != nil {
		return err
	}
	if err := p.verifyFreelist(); err != nil {
		return err
	}
	if id := slices.Index(p.accounted, false); id >= 0 {
		return fmt.Errorf("page %d is neither in use nor free", id)
	}
	return nil
}

// A page is one page with its overflow, or a small bucket held inline.
type page struct {
	id           uint64
	flags, count uint16
	offset, size int64  // in the file
	head         []byte // the first of its bytes
}

func (g page) malformed() error { return fmt.Errorf("page %d is malformed", g.id) }

func (p *pages) account(id uint64) error {
	if id >= p.length || p.accounted[id] {
		return fmt.Errorf("page %d is out of range or used twice", id)
	}
	p.accounted[id] = true
	return nil
}

// read returns a page, which lasts until the next is read at the same depth.
func (p *pages) read(id uint64, depth int) (page, error) {
	if err := p.account(id); err != nil {
		return page{}, err
	}
	for len(p.buffers) <= depth {
		p.buffers = append(p.buffers, make([]byte, p.pageSize))
	}
	g := page{id: id, offset: int64(id) * p.pageSize, head: p.buffers[depth]}
	if _, err := p.file.ReadAt(g.head, g.offset); err != nil {
		return g, err
	}
	if native.Uint64(g.head) != id {
		return g, g.malformed()
	}
	overflow := uint64(native.Uint32(g.head[12:]))
	for i := range overflow {
		if err := p.account(id + 1 + i); err != nil {
			return g, err
		}
	}
	g.flags, g.count, g.size = native.Uint16(g.head[8:]), native.Uint16(g.head[10:]), int64(overflow+1)*p.pageSize
	return g, nil
}

// slice returns n bytes of a page.
func (p *pages) slice(g page, at, n int64) ([]byte, error) {
	if n < 0 || at+n > g.size {
		return nil, g.malformed()
	}
	if at+n <= int64(len(g.head)) {
		return g.head[at : at+n], nil
	}
	b := make([]byte, n)
	_, err := p.file.ReadAt(b, g.offset+at)
	return b, err
}

// A keyRange holds the keys from low up to, and without, high. Nil is no bound.
type keyRange struct{ low, high []byte }

// An element is a key with its value, or with the child page that begins at it.
type element struct {
	key                []byte
	child              uint64
	isBucket           bool
	valueAt, valueSize int64
}

func (p *pages) elements(g page) ([]element, error) {
	if g.flags != leafPage && (g.flags != branchPage || g.count == 0) {
		return nil, g.malformed()
	}
	table, err := p.slice(g, pageHeaderSize, int64(g.count)*elementSize)
	if err != nil {
		return nil, err
	}
	elements := make([]element, g.count)
	for i := range elements {
		e, row := &elements[i], table[i*elementSize:]
		if g.flags == leafPage {
			e.isBucket, e.valueSize = native.Uint32(row)&bucketFlag != 0, int64(native.Uint32(row[12:]))
			row = row[4:]
		} else {
			e.child = native.Uint64(row[8:])
		}
		keyAt, keySize := int64(pageHeaderSize+i*elementSize)+int64(native.Uint32(row)), int64(native.Uint32(row[4:]))
		if e.valueAt = keyAt + keySize; keySize == 0 || e.valueAt+e.valueSize > g.size {
			return nil, g.malformed()
		}
		if e.key, err = p.slice(g, keyAt, keySize); err != nil {
			return nil, err
		}
	}
	return elements, nil
}

func (p *pages) verifyTree(id uint64, keys keyRange, depth int) error {
	g, err := p.read(id, depth)
	if err != nil {
		return err
	}
	return p.verifyPage(g, keys, depth)
}

func (p *pages) verifyPage(g page, keys keyRange, depth int) error {
	elements, err := p.elements(g)
	if err != nil {
		return err
	}
	for i, e := range elements {
		below := keyRange{e.key, keys.high}
		if i+1 < len(elements) {
			below.high = elements[i+1].key
		}
		switch {
		case depth > maxDepth:
			err = g.malformed()
		case bytes.Compare(e.key, keys.low) < 0 || below.high != nil && bytes.Compare(e.key, below.high) >= 0:
			err = fmt.Errorf("the keys of page %d are out of order", g.id)
		case g.flags == branchPage:
			err = p.verifyTree(e.child, below, depth+1)
		case e.isBucket:
			err = p.verifyBucket(g, e, depth+1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pages) verifyBucket(g page, e element, depth int) error {
	value, err := p.slice(g, e.valueAt, e.valueSize)
	switch {
	case err != nil:
		return err
	case len(value) >= bucketSize && native.Uint64(value) != 0:
		return p.verifyTree(native.Uint64(value), keyRange{}, depth)
	case len(value) < bucketSize+pageHeaderSize || native.Uint16(value[bucketSize+8:]) != leafPage:
		return g.malformed()
	}
	inline := value[bucketSize:]
	return p.verifyPage(page{id: g.id, flags: leafPage, count: native.Uint16(inline[10:]), size: int64(len(inline)), head: inline}, keyRange{}, depth)
}

func (p *pages) verifyFreelist() error {
	g, err := p.read(p.freelist, 0)
	if err != nil {
		return err
	}
	at, count := int64(pageHeaderSize), uint64(g.count)
	if count == 0xFFFF { // the count does not fit the header, and comes first
		at, count = at+8, native.Uint64(g.head[pageHeaderSize:])
	}
	if g.flags != freelistPage || count > p.length {
		return g.malformed()
	}
	ids, err := p.slice(g, at, int64(count)*8)
	for ; err == nil && len(ids) > 0; ids = ids[8:] {
		err = p.account(native.Uint64(ids))
	}
	return err
}
