package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
)

// The tags that are looked at.
const (
	tagNewSubfileType  = 254
	tagSubfileType     = 255
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagDescription     = 270
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagPlanarConfig    = 284
	tagPredictor       = 317
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagImageDepth      = 32997
	tagGDALNoData      = 42113
)

// A container is the bytes of a TIFF file, and the way in which they hold numbers.
type container struct {
	*io.SectionReader
	bigEndian bool
	word      int // the bytes of an offset: 4, or 8 in BigTIFF
}

// openContainer reads the header, and returns the offset of the first directory.
func openContainer(whole *io.SectionReader) (c *container, first uint64, err error) {
	const bigTIFF = 43
	c = &container{SectionReader: whole, word: 4}
	head, err := c.read(0, 4)
	if err != nil {
		return nil, 0, err
	}
	c.bigEndian = head[0] == 'M'
	if c.unsigned(head[2:]) == bigTIFF {
		c.word = 8
	}
	offset, err := c.read(uint64(c.word), uint64(c.word))
	if err != nil {
		return nil, 0, err
	}
	return c, c.unsigned(offset), nil
}

// holds reports whether the file has length bytes from an offset on.
func (c *container) holds(offset, length uint64) bool {
	size := uint64(c.Size())
	return offset <= size && length <= size-offset
}

// read takes memory only for bytes that the file does hold.
func (c *container) read(offset, length uint64) ([]byte, error) {
	if !c.holds(offset, length) {
		return nil, errCut
	}
	data := make([]byte, length)
	if n, err := c.ReadAt(data, int64(offset)); n < len(data) {
		if errors.Is(err, io.EOF) {
			err = errCut
		}
		return nil, err
	}
	return data, nil
}

// unsigned returns the number that some bytes, at most 8, stand for.
func (c *container) unsigned(data []byte) uint64 {
	var padded [8]byte
	if c.bigEndian {
		copy(padded[8-len(data):], data)
		return binary.BigEndian.Uint64(padded[:])
	}
	copy(padded[:], data)
	return binary.LittleEndian.Uint64(padded[:])
}

// A directory lists the tags of one page. Its getters keep their first error in err.
type directory struct {
	*container
	offset, next uint64 // of this directory, and of the next one or 0
	entries      []byte
	err          error
}

func (c *container) readDirectory(offset uint64) (*directory, error) {
	const mostEntries = 4096 // as in libtiff
	countBytes := uint64(2)
	if c.word == 8 {
		countBytes = 8
	}
	head, err := c.read(offset, countBytes)
	if err != nil {
		return nil, err
	}
	count := c.unsigned(head)
	if count == 0 || count > mostEntries {
		return nil, faultf("its directory is damaged: it claims %d tags", count)
	}
	length := int(count) * c.entryBytes()
	data, err := c.read(offset+countBytes, uint64(length+c.word))
	if err != nil {
		return nil, err
	}
	return &directory{container: c, offset: offset, next: c.unsigned(data[length:]), entries: data[:length]}, nil
}

// entryBytes is the length of an entry: its tag, its type, the count of its values, and those or their offset.
func (c *container) entryBytes() int { return 2 + 2 + 2*c.word }

// find returns the first entry of a tag, or nil.
func (d *directory) find(tag uint16) []byte {
	high, low := byte(tag>>8), byte(tag)
	if !d.bigEndian {
		high, low = low, high
	}
	for entry := range slices.Chunk(d.entries, d.entryBytes()) {
		if entry[0] == high && entry[1] == low {
			return entry
		}
	}
	return nil
}

func (d *directory) has(tag uint16) bool { return d.find(tag) != nil }

// typeBytes has the size of each type of entry that holds text or whole numbers.
var typeBytes = [...]int{1: 1, 2: 1, 3: 2, 4: 4, 6: 1, 7: 1, 8: 2, 9: 4, 13: 4, 16: 8, 17: 8, 18: 8}

// values returns the bytes of a tag's first values, up to most of them, and the size of one.
func (d *directory) values(tag uint16, most int) (data []byte, size int) {
	entry := d.find(tag)
	if entry == nil || d.err != nil {
		return nil, 1
	}
	kind, count, place := d.unsigned(entry[2:4]), d.unsigned(entry[4:4+d.word]), entry[4+d.word:]
	if kind >= uint64(len(typeBytes)) || typeBytes[kind] == 0 {
		d.err = faultf("its directory is damaged: the tag %d has the type %d", tag, kind)
		return nil, 1
	}
	size = typeBytes[kind]
	length := min(count, uint64(most)) * uint64(size)
	if count <= uint64(d.word/size) {
		return place[:length], size
	}
	data, d.err = d.read(d.unsigned(place), length)
	return data, size
}

// numbers returns the first values of a tag, up to most of them.
func (d *directory) numbers(tag uint16, most int) []uint64 {
	data, size := d.values(tag, most)
	numbers := make([]uint64, len(data)/size)
	for i := range numbers {
		numbers[i] = d.unsigned(data[i*size:][:size])
	}
	return numbers
}

// number returns the first value of a tag, or usual if there is none. A huge value is lowered to one that
// is still too large for any use, so that a product of two cannot overflow.
func (d *directory) number(tag uint16, usual int) int {
	data, _ := d.values(tag, 1)
	if len(data) == 0 {
		return usual
	}
	return int(min(d.unsigned(data), math.MaxInt32))
}

func (d *directory) text(tag uint16) string {
	const longest = 256 << 20
	data, _ := d.values(tag, longest)
	data, _, _ = bytes.Cut(data, []byte{0})
	return string(bytes.TrimSpace(data))
}
