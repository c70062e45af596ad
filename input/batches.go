package input

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/option"
)

// A Batch is the rows of one bin of time.
type Batch struct {
	// Label gives the start of the bin: a date, or a number as in "t=3000".
	Label string
	// Hashes has a hash of each row, which is the same in every release.
	Hashes []uint64
	// Notes are those about the file that came up since the batch before.
	Notes []Note

	rows  formats.Rows
	lines []int
}

// Rows returns the rows of the batch, without the first skip of them.
func (b *Batch) Rows(skip int) *Rows {
	r := b.rows
	r.Spans, r.Events, r.Samples = r.Spans[min(skip, len(r.Spans)):], r.Events[min(skip, len(r.Events)):], r.Samples[min(skip, len(r.Samples)):]
	for _, line := range b.lines[min(skip, len(b.lines)):] {
		r.Lines.Add(line, 1)
	}
	if r.Untimed && len(r.Spans) > 0 { // Count from 0 again, since a build adds the dataset's last time.
		r.Spans = slices.Clone(r.Spans)
		for i := range slices.Backward(r.Spans) {
			r.Spans[i].Start -= r.Spans[0].Start
		}
	}
	return &Rows{r}
}

// Batches reads a file or a pipe that is in order of time, and yields the rows of each bin
// that has any, as soon as the next begins. Bins start at the multiples of a width, which
// is written as a Bin is. Events have no times, so there it counts them. A row that comes
// late joins the bin that is being read. The last batch may be empty, and only have notes.
//
// Memory grows with the names, and not with the rows. An error ends the sequence, and the rows
// of the unfinished bin are then left out.
func Batches(ctx context.Context, f *File, o Options, width string) iter.Seq2[*Batch, error] {
	return func(yield func(*Batch, error) bool) {
		c := cutter{Reader: formats.NewReader(ctx, f.file, option.Options(o)), yield: yield, start: math.NaN(), end: math.Inf(-1)}
		c.AfterRow, c.calendar, c.inSeconds = c.cut, option.Calendar(width), option.IsDuration(width)
		var err error
		if c.width, err = option.ParseWidth("{every}", width); err == nil {
			err = c.ReadAll()
		}
		if err == nil {
			err = c.finish()
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}
