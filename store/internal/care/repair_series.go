package care

import (
	"context"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A seriesRepair saves each frame whose values were found and whose vines can be reached.
// A lost transition is computed again from the values of its two frames. Where values are lost,
// their transitions carry the vines on to later frames.
type seriesRepair struct {
	*datasetRepair
	// The Version of head is that of its Numbering, or -1. Its Frame is the last one saved.
	head history.SeriesBuffer
}

// isSeries reports whether the dataset is a series. It also asks the records, since the header may be lost.
func (v *datasetRepair) isSeries() bool {
	return v.old.Series || len(v.latest[layout.Series])+len(v.latest[layout.Stills]) > 0
}

// lastFrameSeen returns the last frame of a series that any record found speaks of.
func (v *datasetRepair) lastFrameSeen() (last int64) {
	for key, r := range v.latest[layout.Transitions] {
		if transitions, err := snapshot.DecodeTransitions(r); err == nil {
			last = max(last, key+int64(len(transitions)))
		}
	}
	for key := range v.latest[layout.Stills] {
		last = max(last, key)
	}
	return min(last, v.limit())
}

func (v *datasetRepair) saveSeries(ctx context.Context) error {
	series, err := snapshot.DecodeSeries(v.latest[layout.Series][0])
	if err != nil {
		v.note("the record of its graph is lost")
		return nil
	}
	v.saved = append(v.saved, history.SeriesRecord(series))
	s := &seriesRepair{v, history.SeriesBuffer{SeriesVersion: history.SeriesVersion{Series: series, Version: -1}}}
	values, end := history.ValueReader{Series: series}, int64(0)
	for _, key := range v.keys(layout.Stills) {
		// A record that starts inside another is what a failed commit left.
		if r := v.latest[layout.Stills][key]; key >= end && key <= v.limit() && values.Load(r) == nil {
			if err := s.saveRecord(ctx, &values, r.Stamp); err != nil {
				return err
			}
			end = key + int64(values.Len())
		}
	}
	return nil
}

// saveRecord saves what it can of the frames of one record. Its labels and transitions
// were committed with it, so they have its stamp.
func (s *seriesRepair) saveRecord(ctx context.Context, values *history.ValueReader, stamp int64) error {
	defer s.flush()
	first, count := values.First, values.Len()
	transitions, labels := make([]*engine.Transition, count), make([]snapshot.Frame, count)
	if r := s.latest[layout.Transitions][first-1]; r.Stamp == stamp {
		if found, err := snapshot.DecodeTransitions(r); err == nil && len(found) == count {
			transitions = found
		}
	}
	r := s.latest[layout.Frames][first]
	if found, err := snapshot.DecodeFrames(r, 0); err == nil && r.Stamp == stamp && len(found) == count {
		labels = found
	} else {
		s.noteLostLabels(first, first+int64(count)-1)
	}
	s.carryVines(first - 1)
	for i := range min(int64(count)-1, s.limit()-first) + 1 {
		frame, err := values.At(first + i)
		if err != nil {
			return nil
		}
		if err := s.saveFrame(ctx, first+i, labels[i].Label, frame, transitions[i]); err != nil {
			return err
		}
	}
	return nil
}

// carryVines brings the numbering as near to a version as transitions lead, from the latest
// numbering that was found or reached before it.
func (s *seriesRepair) carryVines(version int64) {
	if s.head.Version == version {
		return
	}
	for key, r := range s.latest[layout.Numberings] {
		if s.head.Version < key && key <= version {
			s.takeNumbering(r)
		}
	}
	for s.head.Version >= 0 && s.head.Version < version {
		transitions, err := snapshot.DecodeTransitions(s.latest[layout.Transitions][s.head.Version])
		if err != nil {
			return
		}
		for _, t := range transitions {
			if s.head.Version == version || s.head.Numbering.Apply(t) != nil {
				return
			}
			s.head.Version++
		}
	}
}

func (s *seriesRepair) takeNumbering(r snapshot.Record) {
	if numbering, err := snapshot.DecodeNumbering(r); err == nil {
		s.head.Numbering, s.head.Version = numbering, r.Key
	}
}

// saveFrame saves a frame if its vines can be found. t is the transition that leads to it, or nil.
func (s *seriesRepair) saveFrame(ctx context.Context, version int64, label string, frame *engine.Still, t *engine.Transition) (err error) {
	if version > 0 && s.header.Head == version-1 {
		if t == nil || int(t.Before) != s.head.Frame.Slots() || int(t.After) != frame.Slots() {
			if t, err = s.head.Frame.Follow(ctx, frame); err != nil {
				return err
			}
		}
		s.header.Head = version
		return s.head.Add(label, frame, t)
	}
	if t != nil && version > 0 && s.head.Version == version-1 && s.head.Numbering.Apply(t) == nil {
		s.head.Version = version
	} else {
		s.takeNumbering(s.latest[layout.Numberings][version])
	}
	if s.head.Series.NoVines || s.head.Version < 0 && version == 0 && !s.header.Forked {
		if s.head.Numbering, err = history.FirstNumbering(ctx, s.head.Series, frame); err != nil {
			return err
		}
		s.head.Version = version
	}
	if s.head.Version != version || len(s.head.Numbering.Vines) != frame.Slots() {
		return ctx.Err()
	}
	if version > 0 {
		s.header.Lost = append(s.header.Lost, snapshot.Span{First: s.header.Head + 1, Last: version - 1})
	}
	start := history.SeriesVersion{Series: s.head.Series, Version: version, Frame: frame, Numbering: s.head.Numbering}
	s.head, s.header.Head = history.SeriesBuffer{SeriesVersion: start}, version
	s.saved = append(s.saved, start.StartRecords(label)...)
	return ctx.Err()
}

func (s *seriesRepair) flush() {
	if encode := s.head.Flush(); encode != nil {
		s.saved = append(s.saved, encode()...)
	}
	if s.header.Head >= 0 && s.header.Head == s.head.Version {
		s.header.Frames = s.header.Head + 1
		s.head.Summarise(&s.header)
	}
}
