package npy

import (
	"errors"
	"io"
	"slices"
)

// batchBytes is the memory for the slices that are gathered in one pass over the file.
var batchBytes = 32 << 20

// A gatherer collects slices that are spread over the whole file, as they are in Fortran order or along
// a later axis. The file is then a row of columns, and each column holds one piece of every slice.
type gatherer struct {
	numbers    io.ReaderAt
	copy       spool  // of the numbers, if the source gives them only in order
	batch      []byte // the slices from first up to end, each with its numbers in the order of the file
	first, end int

	columns, slices, pieceBytes int
}

// nextGathered returns the next slice, with its numbers in the order of the file.
func nextGathered[T any](a *Array, dst []T, count int, decode decoder[T]) ([]T, error) {
	if a.gatherer == nil {
		piece := int(a.strides[0])
		g := &gatherer{columns: count / piece, slices: a.shape[0], pieceBytes: piece * a.number.size}
		if err := g.reach(a); err != nil {
			return nil, errors.Join(err, g.copy.close())
		}
		a.gatherer = g
	}
	g := a.gatherer
	if a.done == g.end {
		if err := g.gather(); err != nil {
			return nil, err
		}
	}
	dst = slices.Grow(dst, count)[:count]
	decode(dst, g.batch[(a.done-g.first)*count*a.number.size:])
	return dst, nil
}

// reach makes all the numbers of the array readable in any order.
func (g *gatherer) reach(a *Array) (err error) {
	total := a.Shape().Size() * int64(a.number.size)
	switch file, seekable := a.source.(io.ReaderAt); {
	case !a.holds(a.Shape().Size()):
		return ErrCut
	case seekable && a.size >= 0:
		g.numbers = io.NewSectionReader(file, a.length, total)
	default:
		if _, err = io.CopyN(&g.copy, a.source, total); err == nil {
			g.numbers, err = g.copy.all()
		}
	}
	return cutAs(err, ErrCut)
}

// gather reads the next batch of slices.
func (g *gatherer) gather() error {
	const longColumn = 8 << 10 // bytes that cost as much to read as a call does
	piece := g.pieceBytes
	sliceBytes, columnBytes := g.columns*piece, g.slices*piece
	count := min(max(batchBytes/sliceBytes, 1), g.slices-g.end)
	g.batch = slices.Grow(g.batch[:0], count*sliceBytes)[:count*sliceBytes]
	wanted, together := count*piece, 1 // the bytes needed of a column, and the columns in one read
	if columnBytes < longColumn {
		together = chunkBytes / columnBytes
	}
	buffer := make([]byte, (together-1)*columnBytes+wanted)
	for column := 0; column < g.columns; column += together {
		columns := min(together, g.columns-column)
		read := buffer[:(columns-1)*columnBytes+wanted]
		if n, err := g.numbers.ReadAt(read, int64(column)*int64(columnBytes)+int64(g.end)*int64(piece)); n < len(read) {
			return err
		}
		for i := range columns {
			for slice := range count {
				copy(g.batch[slice*sliceBytes+(column+i)*piece:][:piece], read[i*columnBytes+slice*piece:])
			}
		}
	}
	g.first, g.end = g.end, g.end+count
	return nil
}
