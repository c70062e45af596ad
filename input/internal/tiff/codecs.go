package tiff

import (
	"bufio"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/unpack"
)

// A codec is a compression of blocks.
type codec struct {
	name string
	// open starts on the block in u.packed. It is nil if the compression is not read.
	open func(u *unpacker) (io.Reader, error)
	// densest is the most bytes that the compression packs into one.
	densest  uint64
	summed   bool // a checksum may end a block
	inPillow bool // it is not read, and Pillow converts it with less ado than tifffile
}

func (c codec) isPlain() bool { return c.densest == 1 }

const uncompressed = 1

var (
	deflate   = codec{name: "Deflate", open: (*unpacker).openDeflate, densest: raster.DensestDeflate, summed: true}
	zstandard = codec{name: "Zstandard", open: (*unpacker).openZstd, densest: 1 << 15, summed: true}
	ccitt     = codec{name: "CCITT", inPillow: true}
	jpeg      = codec{name: "JPEG", inPillow: true}
)

// codecs has the compressions by their numbers.
var codecs = map[int]codec{
	uncompressed: {name: "plain", open: func(u *unpacker) (io.Reader, error) { return u.packed, nil }, densest: 1},
	5:            {name: "LZW", open: func(u *unpacker) (io.Reader, error) { return lzw.NewReader(u.packed, lzw.MSB, 8), nil }, densest: 1 << 12},
	32773:        {name: "PackBits", open: func(u *unpacker) (io.Reader, error) { return &packBits{packed: u.packed}, nil }, densest: 64},
	8:            deflate, 32946: deflate, 50000: zstandard, 34926: zstandard,

	2: ccitt, 3: ccitt, 4: ccitt, 6: jpeg, 7: jpeg,
	33003: {name: "JPEG 2000"}, 33005: {name: "JPEG 2000"}, 34712: {name: "JPEG 2000"},
	34887: {name: "LERC"}, 34925: {name: "LZMA"}, 50001: {name: "WebP"}, 50002: {name: "JPEG XL"},
}

// An unpacker keeps the buffers and decoders from one block to the next.
type unpacker struct {
	packed  *bufio.Reader
	deflate io.ReadCloser
	zstd    *zstd.Decoder
	row     []byte // of a block
	sample  []byte // one sample of each pixel in the row
}

// open starts on a block of a page.
func (u *unpacker) open(p *page, block int) (io.Reader, error) {
	const bufferBytes = 64 << 10
	if u.packed == nil {
		u.packed = bufio.NewReaderSize(nil, bufferBytes)
	}
	stored := io.Reader(io.NewSectionReader(p.container, int64(p.offsets[block]), int64(p.lengths[block])))
	if p.reversed {
		stored = reversedBits{stored}
	}
	u.packed.Reset(stored)
	return p.codec.open(u)
}

func (u *unpacker) openDeflate() (_ io.Reader, err error) {
	if u.deflate == nil {
		u.deflate, err = zlib.NewReader(u.packed)
		return u.deflate, err
	}
	return u.deflate, u.deflate.(zlib.Resetter).Reset(u.packed, nil)
}

// openZstd uses a decoder that starts no goroutine, and so needs no closing.
func (u *unpacker) openZstd() (_ io.Reader, err error) {
	if u.zstd == nil {
		u.zstd, err = zstd.NewReader(u.packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(unpack.MaxWindow))
		return u.zstd, err
	}
	return u.zstd, u.zstd.Reset(u.packed)
}

type reversedBits struct{ io.Reader }

func (r reversedBits) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	for i, b := range p[:n] {
		p[i] = bits.Reverse8(b)
	}
	return n, err
}

// A packBits reader undoes TIFF's run-length code, for which no library exports a decoder. A byte n from
// 0 to 127 comes before n+1 bytes to copy, and one from -127 to -1 before a byte to repeat 1-n times.
type packBits struct {
	packed   *bufio.Reader
	left     int // bytes of the current run
	repeats  bool
	repeated byte
}

func (r *packBits) Read(p []byte) (n int, err error) {
	for r.left == 0 {
		code, err := r.packed.ReadByte()
		r.repeats = code > 128
		if r.repeats {
			r.left = 1 - int(int8(code))
			r.repeated, err = r.packed.ReadByte()
		} else if code < 128 {
			r.left = 1 + int(code)
		}
		if err != nil {
			return 0, err
		}
	}
	p = p[:min(len(p), r.left)]
	if r.repeats {
		for n = 0; n < len(p); n++ {
			p[n] = r.repeated
		}
	} else {
		n, err = r.packed.Read(p)
	}
	r.left -= n
	return n, err
}
