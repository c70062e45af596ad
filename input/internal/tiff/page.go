package tiff

import (
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/raster"
)

// Values of PhotometricInterpretation.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	palette     = 3
	yCbCr       = 6
)

// Values of Predictor.
const (
	noPredictor    = 1
	differences    = 2
	floatPredictor = 3
)

// A page says how one image is stored. Its pixels lie in blocks, which are strips or tiles.
type page struct {
	*directory
	height, width, samples int
	planar                 bool // each sample has blocks of its own
	photometric            int

	bits      int                             // of a sample
	decode    func(dst []float64, src []byte) // for little-endian samples; nil if they are no whole bytes
	predictor int
	reversed  bool    // the bits of each byte are stored from the lowest on
	noData    float64 // the value of an absent pixel, or NaN
	codec     codec

	blockHeight, blockWidth int
	offsets, lengths        []uint64 // of the blocks: row by row, and then sample by sample
}

// parsePage reads the tags of a page, and makes sure that the file may hold its pixels.
func parsePage(d *directory) (*page, error) {
	const separatePlanes, lowBitFirst = 2, 2
	p := &page{
		directory: d, height: d.number(tagHeight, 0), width: d.number(tagWidth, 0), samples: d.number(tagSamplesPerPixel, 1),
		photometric: d.number(tagPhotometric, blackIsZero), predictor: d.number(tagPredictor, noPredictor),
		reversed: d.number(tagFillOrder, 1) == lowBitFirst,
	}
	p.planar = p.samples > 1 && d.number(tagPlanarConfig, 1) == separatePlanes
	compression, depth := d.number(tagCompression, uncompressed), d.number(tagImageDepth, 1)
	p.codec = codecs[compression]
	switch {
	case d.err != nil:
		return nil, d.err
	case p.height == 0 || p.width == 0 || p.samples == 0 || p.samples > math.MaxUint16:
		return nil, faultf("its directory is damaged: it claims %d×%d pixels of %d samples", p.height, p.width, p.samples)
	case p.codec.name == "":
		return nil, unreadf("its compression %d is not read", compression)
	case p.codec.inPillow:
		return nil, unread{"its compression, " + p.codec.name + ", is not read", raster.PillowFrames}
	case p.codec.open == nil:
		return nil, unreadf("its compression, %s, is not read, and tifffile may need the package imagecodecs for it", p.codec.name)
	case p.photometric == yCbCr:
		return nil, unread{"its colours are YCbCr, which is not read", raster.PillowFrames}
	case depth > 1:
		return nil, unreadf("it is a volume by the tag ImageDepth, which is not read")
	}
	if err := p.parseSamples(); err != nil {
		return nil, err
	}
	if err := p.parseBlocks(); err != nil {
		return nil, err
	}
	return p, p.checkBlocks()
}

func (p *page) parseSamples() (err error) {
	const unsigned, signed, float, undefined = 1, 2, 3, 4
	p.bits = p.number(tagBitsPerSample, 1)
	format := p.number(tagSampleFormat, unsigned)
	mixed := func(tag uint16) bool { return len(slices.Compact(p.numbers(tag, p.samples))) > 1 }
	if mixed(tagBitsPerSample) || mixed(tagSampleFormat) {
		return unreadf("its samples differ in their types, which is not read")
	}
	letter := map[int]string{unsigned: "u", signed: "i", float: "f", undefined: "u"}[format]
	packed := letter == "u" && p.bits > 0 && p.bits < 16 && p.bits != 8
	if !packed {
		p.decode, err = npy.Decoder("<" + letter + strconv.Itoa(p.bits/8))
	}
	switch {
	case p.err != nil:
		return p.err
	case format > undefined:
		return fault("its samples are complex numbers, which are not read")
	case err != nil || !packed && p.bits%8 != 0:
		return unreadf("its samples of %d bits in the SampleFormat %d are not read", p.bits, format)
	case p.predictor != noPredictor && (packed || p.predictor != differences && p.predictor != floatPredictor):
		return unreadf("its predictor %d is not read for samples of %d bits", p.predictor, p.bits)
	}
	if p.noData, err = strconv.ParseFloat(p.text(tagGDALNoData), 64); err != nil {
		p.noData = math.NaN()
	} else if format == float && p.bits == 32 {
		p.noData = float64(float32(p.noData))
	}
	return p.err
}

// interleaved returns the number of samples that a block has for each pixel.
func (p *page) interleaved() int {
	if p.planar {
		return 1
	}
	return p.samples
}

// rowBytes returns the length of one row of a block, when it is unpacked.
func (p *page) rowBytes() int { return (p.blockWidth*p.interleaved()*p.bits + 7) / 8 }

// blocks returns how many blocks there are down and across.
func (p *page) blocks() (down, across int) {
	return (p.height + p.blockHeight - 1) / p.blockHeight, (p.width + p.blockWidth - 1) / p.blockWidth
}

// rowsOf returns how many rows of a block lie inside the image.
func (p *page) rowsOf(block int) int {
	down, across := p.blocks()
	return min(p.blockHeight, p.height-block/across%down*p.blockHeight)
}

func (p *page) parseBlocks() error {
	const longestRow = 256 << 20
	offsets, lengths := uint16(tagStripOffsets), uint16(tagStripByteCounts)
	p.blockHeight, p.blockWidth = p.number(tagRowsPerStrip, p.height), p.width
	if p.has(tagTileWidth) {
		p.blockHeight, p.blockWidth = p.number(tagTileHeight, 0), p.number(tagTileWidth, 0)
	}
	if p.has(tagTileOffsets) { // Some writers list their tiles as strips.
		offsets, lengths = tagTileOffsets, tagTileByteCounts
	}
	if p.blockHeight == 0 || p.blockWidth == 0 || p.rowBytes() > longestRow {
		return faultf("its directory is damaged: it claims strips or tiles of %d×%d pixels", p.blockHeight, p.blockWidth)
	}
	down, across := p.blocks()
	count := min(down*across, math.MaxInt32) * (p.samples / p.interleaved())
	p.offsets, p.lengths = p.numbers(offsets, count), p.numbers(lengths, count)
	if p.codec.isPlain() && !p.has(lengths) {
		p.lengths = slices.Repeat([]uint64{math.MaxInt64}, len(p.offsets))
	}
	if listed := min(len(p.offsets), len(p.lengths)); p.err == nil && listed < count {
		return faultf("it claims %d×%d pixels, which need %d strips or tiles, and it lists %d", p.height, p.width, count, listed)
	}
	return p.err
}

// checkBlocks refuses a block that is not in the file, or that is too short for its pixels.
func (p *page) checkBlocks() error {
	for block, offset := range p.offsets {
		needed := uint64(p.rowsOf(block)) * uint64(p.rowBytes())
		if p.codec.isPlain() {
			p.lengths[block] = min(p.lengths[block], needed)
		}
		switch length := p.lengths[block]; {
		case offset == 0 || length == 0:
			return unreadf("it leaves out a strip or tile, as a sparse file does, which is not read")
		case !p.holds(offset, length):
			return errCut
		case length*p.codec.densest < needed:
			return faultf("it claims %d×%d pixels, and a strip or tile of %d bytes cannot hold its share of them", p.height, p.width, length)
		}
	}
	return nil
}

// contiguousBytes returns the length of the pixels, if they lie plainly in one piece after the directory, and else 0.
func (p *page) contiguousBytes() uint64 {
	end := p.offsets[0]
	for block, offset := range p.offsets {
		if offset != end {
			return 0
		}
		end += p.lengths[block]
	}
	if !p.codec.isPlain() || p.has(tagTileWidth) || p.offsets[0] < p.offset {
		return 0
	}
	return end - p.offsets[0]
}

// shifted returns a page like p whose pixels lie some bytes later.
func (p *page) shifted(by uint64) (*page, error) {
	later := *p
	later.offsets = slices.Clone(p.offsets)
	for block := range later.offsets {
		later.offsets[block] += by
	}
	return &later, later.checkBlocks()
}
