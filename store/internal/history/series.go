package history

import (
	"context"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// Series reads the record that describes a series.
func (h History) Series(ctx context.Context) (*engine.Series, error) {
	if !h.Header.Series {
		return nil, failure.New(failure.ErrInvalid, "the dataset %q is not a series", h.Name)
	}
	r, err := h.FloorRecord(ctx, layout.Series, 0)
	if err != nil {
		return nil, err
	}
	series, err := snapshot.DecodeSeries(r)
	return series, h.Named(err)
}

// SeriesRecord returns the record that describes a series.
func SeriesRecord(s *engine.Series) snapshot.Record {
	return snapshot.Record{Kind: snapshot.KindSeries, Payload: snapshot.EncodeSeries(s)}
}

// A SeriesVersion is one version of a series, with all that it takes to go on from there.
type SeriesVersion struct {
	Series  *engine.Series
	Version int64
	// Frame holds the version's graph and values, and Numbering its vines.
	Frame     *engine.Still
	Numbering *engine.Numbering
	// backlog counts the moves of vines that a reader replays after the last stored numbering.
	backlog int64
}

// Summarise makes a header describe the version.
func (v *SeriesVersion) Summarise(h *snapshot.Header) {
	g := v.Frame.Graph
	vertices, edges := v.Frame.Size()
	h.Events, h.Vertices, h.Bars = vertices+edges, vertices, v.Numbering.Count()
	if g.Extended {
		h.Events *= 2
	}
	h.Series, h.Sweep, h.Zigzag, h.Descending = true, true, g.Extended, g.Descending
	h.Traits.Filled, h.Traits.NoVines = v.Series.Filled, v.Series.NoVines
	if s := v.Series; s.Grid != nil && (s.Filled || s.Neighbours != 0 || s.Graph.Names == nil) { // Format 2 has any other grid.
		h.Traits.Grid, h.Traits.Neighbours = s.Grid, s.Neighbours
	}
}

// FindHoles finds the holes of a frame if its numbering depends on them. Numbering and verifying the frame
// would find them too, but could neither be cancelled nor refuse what does not fit in memory.
func FindHoles(ctx context.Context, series *engine.Series, frame *engine.Still) (err error) {
	if series.Filled && !series.NoVines && series.Grid == nil {
		_, err = frame.Fill(ctx)
	}
	return err
}

// FirstNumbering returns the vines of a series that begins with a frame.
func FirstNumbering(ctx context.Context, series *engine.Series, frame *engine.Still) (*engine.Numbering, error) {
	if err := FindHoles(ctx, series, frame); err != nil {
		return nil, err
	}
	return frame.Number(), nil
}

// StartRecords returns the records of a version that no transition leads to.
func (v *SeriesVersion) StartRecords(label string) []snapshot.Record {
	only := seriesFrames{labels: []string{label}, frames: []*engine.Still{v.Frame}, numbering: v.Numbering}
	return only.records(v.Series, v.Version)
}

// follow moves the vines on to the next version.
//
// A numbering is due when the backlog is eight times its length. Each frame counts as an eighth
// of that length besides its moves, so a numbering is stored at least every 64 frames, or with every
// record of more. It adds little to their values, and damage costs only the versions up to the next.
func (v *SeriesVersion) follow(t *engine.Transition) error {
	if err := v.Numbering.Apply(t); err != nil {
		return err
	}
	v.Version++
	v.backlog += int64(len(t.To) + int(t.After)/8 + 1)
	return nil
}

// A SeriesBuffer takes a series on frame by frame, and gathers the frames for its records.
type SeriesBuffer struct {
	SeriesVersion // the latest
	pending       seriesFrames
	// length counts the values that change and the vines that move in the pending frames.
	length int
}

// Add makes a frame the next version. t leads to it from the latest.
func (b *SeriesBuffer) Add(label string, frame *engine.Still, t *engine.Transition) error {
	if err := b.follow(t); err != nil {
		return err
	}
	p := &b.pending
	p.labels, p.frames, p.transitions = append(p.labels, label), append(p.frames, frame), append(p.transitions, t)
	b.length += 1 + len(t.To)
	for c, value := range frame.Values {
		if b.Series.Changing || math.Float64bits(value) != math.Float64bits(b.Frame.Values[c]) {
			b.length++
		}
	}
	b.Frame = frame
	return nil
}

// IsFull reports, after Add, whether the frames should be flushed. Frames that hardly differ make a
// short record but are held whole, so it bounds their memory too.
func (b *SeriesBuffer) IsFull(t Tuning) bool {
	const heldPerStored = 64
	frames := b.pending.frames
	return b.length >= t.BlockLength || len(frames)*len(frames[0].Values) >= heldPerStored*t.BlockLength
}

// Flush empties the buffer, and returns a function that encodes what it held, or nil if it held
// nothing. That function may run in another goroutine.
func (b *SeriesBuffer) Flush() func() []snapshot.Record {
	done, series, last := b.pending, b.Series, b.Version
	if len(done.frames) == 0 {
		return nil
	}
	if b.backlog >= 8*int64(len(b.Numbering.Vines)) {
		done.numbering, b.backlog = b.Numbering.Clone(), 0
	}
	b.pending, b.length = seriesFrames{}, 0
	return func() []snapshot.Record { return done.records(series, last) }
}

// seriesFrames are consecutive frames on their way into records: one of labels, one of values, one
// of the transitions that lead to them, and perhaps one of the numbering of the last.
type seriesFrames struct {
	labels      []string
	frames      []*engine.Still
	transitions []*engine.Transition
	numbering   *engine.Numbering
}

// records encodes the frames, given the version of the last.
func (s *seriesFrames) records(series *engine.Series, last int64) []snapshot.Record {
	first := last + 1 - int64(len(s.frames))
	labels := make([]snapshot.Frame, len(s.labels))
	for i, label := range s.labels {
		labels[i] = snapshot.Frame{Version: first + int64(i), Frame: engine.Frame{Label: label}}
	}
	records := []snapshot.Record{
		FramesRecord(first, labels...),
		{Kind: snapshot.KindStills, Key: first, Payload: snapshot.EncodeStills(series, s.frames)},
	}
	if len(s.transitions) > 0 {
		records = append(records, snapshot.Record{Kind: snapshot.KindTransitions, Key: first - 1, Payload: snapshot.EncodeTransitions(s.transitions)})
	}
	if s.numbering != nil {
		records = append(records, snapshot.Record{Kind: snapshot.KindNumbering, Key: last, Payload: snapshot.EncodeNumbering(s.numbering)})
	}
	return records
}
