package snapshot

import (
	"bytes"
	"fmt"
	"math"

	"github.com/vmihailenco/msgpack/v5"
)

// A codec writes or reads a payload, which is a sequence of msgpack values.
// Each record lists its fields once, for both directions. After the first error
// a reader leaves fields alone.
//
// msgpack's own reflection is not used: it trusts length prefixes, narrows
// integers silently and ignores trailing bytes.
type codec struct {
	out *msgpack.Encoder

	payload []byte
	rest    *bytes.Reader
	in      *msgpack.Decoder

	err error
}

// encode returns the payload that fields writes.
func encode(fields func(*codec)) []byte {
	var b bytes.Buffer
	fields(&codec{out: msgpack.NewEncoder(&b)}) // writing to a buffer cannot fail
	return b.Bytes()
}

// decode has fields read all of a record's payload.
func decode(r Record, kind Kind, fields func(*codec)) error {
	err := decodePart(r.Payload, func(c *codec) {
		if c.require(r.Kind == kind, "is of another kind") {
			fields(c)
		}
	})
	if err != nil {
		return fmt.Errorf("%w: %s record %d %v", ErrDamaged, kind, r.Key, err)
	}
	return nil
}

// decodePart has fields read all of some bytes. Its error lacks a subject, as in "is cut
// short", so the caller must say what was read.
func decodePart(payload []byte, fields func(*codec)) error {
	rest := bytes.NewReader(payload)
	c := &codec{payload: payload, rest: rest, in: msgpack.NewDecoder(rest)}
	fields(c)
	c.require(rest.Len() == 0, "has bytes left over")
	return c.err
}

func (c *codec) reading() bool { return c.in != nil }

// goesOn reports whether a payload has the values that a later format added at its end. A writer
// says whether it needs them, and a reader looks whether any bytes are left.
func (c *codec) goesOn(needed bool) bool { return needed || c.reading() && c.rest.Len() > 0 }

func (c *codec) note(err error) {
	if c.err == nil && err != nil {
		c.err = fmt.Errorf("cannot be read: %w", err)
	}
}

// require notes a fault unless ok holds, and reports whether all is well so far.
func (c *codec) require(ok bool, fault string) bool {
	if !ok && c.err == nil {
		c.err = fmt.Errorf("%s", fault)
	}
	return c.err == nil
}

func (c *codec) uint64(x *uint64) {
	if !c.reading() {
		c.note(c.out.EncodeUint(*x))
	} else if c.err == nil {
		var err error
		*x, err = c.in.DecodeUint64()
		c.note(err)
	}
}

// upTo codes a number from 0 to limit.
func (c *codec) upTo(x *int64, limit int64) {
	wide := uint64(*x)
	c.uint64(&wide)
	if c.reading() && c.require(wide <= uint64(limit), "holds a number out of range") {
		*x = int64(wide)
	}
}

// int64 codes a number that is not negative, and leaves room to add two.
func (c *codec) int64(x *int64) { c.upTo(x, math.MaxInt64/2) }

func (c *codec) int(x *int) {
	wide := int64(*x)
	c.upTo(&wide, math.MaxInt32)
	*x = int(wide)
}

func (c *codec) bool(x *bool) {
	if !c.reading() {
		c.note(c.out.EncodeBool(*x))
	} else if c.err == nil {
		var err error
		*x, err = c.in.DecodeBool()
		c.note(err)
	}
}

func (c *codec) float64(x *float64) {
	if !c.reading() {
		c.note(c.out.EncodeFloat64(*x))
	} else if c.err == nil {
		var err error
		*x, err = c.in.DecodeFloat64()
		c.note(err)
	}
}

// bytes codes a binary value. What it reads shares the payload's memory.
func (c *codec) bytes(b *[]byte) {
	if !c.reading() {
		c.note(c.out.EncodeBytesLen(len(*b)))
		_, err := c.out.Writer().Write(*b)
		c.note(err)
		return
	}
	n, err := c.in.DecodeBytesLen()
	c.note(err)
	if c.require(n >= 0 && n <= c.rest.Len(), "is cut short") {
		start := len(c.payload) - c.rest.Len()
		*b = c.payload[start : start+n : start+n]
		c.payload = c.payload[start+n:]
		c.rest.Reset(c.payload)
	}
}

func (c *codec) string(s *string) {
	b := []byte(*s)
	c.bytes(&b)
	*s = string(b)
}

// list codes a count and then each item.
func list[Item comparable](c *codec, items *[]Item, fields func(*Item, *codec)) {
	n := len(*items)
	c.int(&n)
	if !c.reading() {
		for _, item := range *items {
			fields(&item, c)
		}
		return
	}
	for i := 0; i < n && c.err == nil; i++ {
		var item Item
		fields(&item, c)
		*items = append(*items, item)
	}
}
