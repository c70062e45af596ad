package tiff

import (
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math"
	"slices"

	"github.com/vinestore/vinestore/input/internal/npy"
)

// readSample fills dst with one sample of each pixel of a page. It unpacks one row of a block at a time.
func (u *unpacker) readSample(dst []float64, p *page, sample int) error {
	down, across := p.blocks()
	first := 0
	if p.planar {
		first, sample = sample*down*across, 0
	}
	for i := range down * across {
		top, left := i/across*p.blockHeight, i%across*p.blockWidth
		err := u.readBlock(dst[top*p.width+left:], p, first+i, min(p.blockWidth, p.width-left), sample)
		if _, failedRead := errors.AsType[*fs.PathError](err); failedRead {
			return err
		} else if err != nil {
			return faultf("its %s data is damaged or too short (%v)", p.codec.name, err)
		}
	}
	if !math.IsNaN(p.noData) {
		for i, x := range dst {
			if x == p.noData {
				dst[i] = math.NaN()
			}
		}
	}
	return nil
}

// readBlock reads the first columns of a block. dst starts at the block's corner in the image.
func (u *unpacker) readBlock(dst []float64, p *page, block, columns, sample int) error {
	rows, err := u.open(p, block)
	if err != nil {
		return err
	}
	u.row = slices.Grow(u.row[:0], p.rowBytes())[:p.rowBytes()]
	for y := range p.rowsOf(block) {
		if _, err := io.ReadFull(rows, u.row); err != nil {
			return err
		}
		values := dst[y*p.width:][:columns]
		if p.decode == nil {
			unpackBits(values, u.row, p.bits, sample, p.interleaved())
		} else {
			p.decode(values, u.littleEndian(p, columns, sample))
		}
	}
	if !p.codec.summed {
		return nil
	}
	// The checksum lies after the rows that a tile has below the image.
	padding := int64(p.blockHeight-p.rowsOf(block)) * int64(len(u.row))
	if _, err := io.CopyN(io.Discard, rows, padding+1); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// littleEndian returns one sample of the first pixels of u.row, with the predictor undone.
func (u *unpacker) littleEndian(p *page, pixels, sample int) []byte {
	size, step := p.bits/8, p.interleaved()
	u.sample = slices.Grow(u.sample[:0], pixels*size)[:pixels*size]
	row, numbers := u.row, u.sample
	if p.predictor == floatPredictor {
		// The row holds the highest bytes of all samples, then the next highest, and so on, as differences.
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
		for b := range size {
			bytes := row[b*len(row)/size+sample:]
			for x := range pixels {
				numbers[x*size+size-1-b] = bytes[x*step]
			}
		}
		return numbers
	}
	if step == 1 {
		numbers = row[:len(numbers)]
	} else {
		for b := range size {
			for x := range pixels {
				numbers[x*size+b] = row[(x*step+sample)*size+b]
			}
		}
	}
	if p.bigEndian {
		npy.SwapBytes(numbers, size)
	}
	if p.predictor == differences {
		sumUp(numbers, size)
	}
	return numbers
}

// sumUp replaces little-endian integers of size bytes by their running sums.
func sumUp(numbers []byte, size int) {
	le := binary.LittleEndian
	var sum uint64
	for i := 0; i < len(numbers); i += size {
		switch number := numbers[i:]; size {
		case 1:
			sum += uint64(number[0])
			number[0] = byte(sum)
		case 2:
			sum += uint64(le.Uint16(number))
			le.PutUint16(number, uint16(sum))
		case 4:
			sum += uint64(le.Uint32(number))
			le.PutUint32(number, uint32(sum))
		default:
			sum += le.Uint64(number)
			le.PutUint64(number, sum)
		}
	}
}

// unpackBits reads every step-th sample of a row whose samples are no whole bytes, from the highest bit on.
func unpackBits(dst []float64, row []byte, bits, first, step int) {
	for x := range dst {
		start, value := (first+x*step)*bits, 0
		for bit := start; bit < start+bits; bit++ {
			value = value<<1 | int(row[bit/8]>>(7-bit%8)&1)
		}
		dst[x] = float64(value)
	}
}
