package store

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
)

// A stretch is a run of versions that a salvage can replay from one snapshot.
type stretch struct {
	from    *salvage
	state   *engine.State
	version int64
	place   snapshot.Place
	backlog backlog
	saved   []snapshot.Record
	bases   map[int64]*engine.Base // the filtrations among saved

	// A sweep's stretch has to end at a frame. arrival is the last one's version, or
	// -1, and cut ends the stretch there.
	arrival int64
	cut     func()
}

// startStretch returns nil if there is no way to the state of a version.
func (v *salvage) startStretch(version int64) *stretch {
	s := &stretch{from: v, version: version, bases: map[int64]*engine.Base{}, arrival: -1}
	r := v.latest[snapshotShelf][version]
	var err error
	if s.place, err = snapshot.DecodePlace(r); err == nil {
		s.state, err = v.decodeSnapshot(r, s.place)
	}
	if err != nil && version == 0 && !v.header.Forked {
		if s.state, err = v.recomputeStart(); err == nil {
			v.note("version 0 was computed again from its filtration")
		}
	}
	if err != nil || s.snapshot() != nil {
		return nil
	}
	s.saveFrameBefore()
	kept := len(s.saved)
	s.cut = func() { s.saved = s.saved[:kept] }
	return s
}

func (v *salvage) decodeSnapshot(r snapshot.Record, place snapshot.Place) (*engine.State, error) {
	state, err := snapshot.DecodeSnapshot(r)
	if err != nil {
		return nil, err
	}
	base, err := v.base(place.Base)
	if err != nil {
		return nil, err
	}
	return state, snapshot.Attach(state, base)
}

func (v *salvage) base(key int64) (*engine.Base, error) {
	if base := v.bases[key]; base != nil {
		return base, nil
	}
	return snapshot.DecodeFiltration(v.latest[filtrationShelf][key])
}

// recomputeStart does again what the import did.
func (v *salvage) recomputeStart() (*engine.State, error) {
	base, err := v.base(0)
	if err != nil {
		return nil, err
	}
	if base.Graph == nil {
		return engine.Compute(base.Filtration)
	}
	frames, err := snapshot.DecodeFrames(v.latest[frameShelf][0], base.Graph.Carriers())
	if err != nil {
		return nil, err
	}
	return engine.Begin(*base.Graph, frames[0].Frame)
}

// saveFrameBefore saves the record of the last frame before the stretch, or a stand-in.
func (s *stretch) saveFrameBefore() {
	keys := s.from.keys(frameShelf)
	if i, _ := slices.BinarySearch(keys, s.place.Frame+1); i > 0 {
		r := s.from.latest[frameShelf][keys[i-1]]
		if frames, err := snapshot.DecodeFrames(r, math.MaxInt32); err == nil && r.Key+int64(len(frames)) == s.place.Frame+1 {
			if s.saved = append(s.saved, r); frames[len(frames)-1].Version == s.version {
				s.arrival = s.version
			}
			return
		}
	}
	switch {
	case s.version == 0:
		s.saved, s.arrival = append(s.saved, firstFrameRecord("", s.state.Frame)), 0
	case s.state.Graph == nil:
		s.saved = append(s.saved, framesRecord(s.place.Frame, snapshot.Frame{Version: s.place.Base}))
	default:
		s.saved = append(s.saved, framesRecord(s.place.Frame, snapshot.Frame{Version: max(s.version-1, s.from.header.Head+1)}))
	}
	s.from.note(fmt.Sprintf("the label of frame %d, if it had one, is lost", s.place.Frame))
}

// replay goes on for as long as the journal does.
func (s *stretch) replay(ctx context.Context) error {
	tuning := s.from.store.tuning
	for s.version < s.from.limit() {
		if err := ctx.Err(); err != nil {
			return err
		}
		r := s.from.latest[journalShelf][s.version]
		if !s.playUpdate(r) && !s.playBlock(r) {
			return nil
		}
		_, hadSnapshot := s.from.latest[snapshotShelf][s.version]
		if hadSnapshot || s.backlog.work >= tuning.spacing(len(s.state.Order)) || s.backlog.updates >= tuning.maxUpdates {
			if err := s.snapshot(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *stretch) snapshot() error {
	withBase := s.bases[s.place.Base] == nil && s.from.bases[s.place.Base] == nil
	records, err := snapshotRecords(s.state, s.version, s.place, withBase)
	s.saved, s.bases[s.place.Base], s.backlog = append(s.saved, records...), s.state.Base, backlog{}
	return err
}

func (s *stretch) playUpdate(r snapshot.Record) bool {
	state, err := snapshot.DecodeUpdate(r, s.state)
	if err != nil {
		return false
	}
	s.version++
	s.state, s.place = state, snapshot.Place{Base: s.version, Frame: s.place.Frame + 1}
	s.backlog.updates++
	s.saved = append(s.saved, r)
	s.saveFrameBefore()
	return true
}

func (s *stretch) playBlock(r snapshot.Record) bool {
	block := &engine.Journal{}
	if snapshot.DecodeJournal(r, len(s.state.Order), block) != nil {
		return false
	}
	whole := untilLastArrival(block)
	if whole.Steps > 0 && !s.playFrames(whole) {
		return false
	}
	new(engine.Playback).Play(block, s.state, block.Steps)
	s.saved, s.version = append(s.saved, r), s.version+block.Steps
	s.backlog.work += journalWork(block)
	return true
}

// playFrames applies the frames of a block that ends at its last arrival.
func (s *stretch) playFrames(whole *engine.Journal) bool {
	r := s.from.latest[frameShelf][s.place.Frame+1]
	frames, err := snapshot.DecodeFrames(r, len(s.state.Frame))
	if err != nil || frames[len(frames)-1].Version != s.version+whole.Steps {
		return false
	}
	for _, frame := range frames {
		frame.Apply(s.state.Frame)
		s.backlog.work += frameWork(frame.Frame)
	}
	s.saved, s.arrival = append(s.saved, r), s.version+whole.Steps
	s.place.Frame += int64(len(frames))
	kept, key := len(s.saved), s.version
	s.cut = func() {
		s.saved = append(s.saved[:kept], snapshot.Record{Kind: snapshot.KindJournal, Key: key, Payload: snapshot.EncodeJournal(whole)})
	}
	return true
}

// untilLastArrival returns a block without the moves after its last frame.
func untilLastArrival(block *engine.Journal) *engine.Journal {
	whole := *block
	for n := len(whole.Moves); n > 0 && whole.Moves[n-1] != (engine.Move{}); n-- {
		whole.Moves, whole.Steps = whole.Moves[:n-1], whole.Steps-whole.Moves[n-1].Steps()
	}
	kept, _ := slices.BinarySearch(whole.Exchanges, whole.Steps)
	whole.Exchanges = whole.Exchanges[:kept]
	return &whole
}

// trim ends a sweep's stretch at its last frame, since the versions after that have
// no values. It reports whether anything is left.
func (s *stretch) trim() bool {
	if s.state.Graph != nil && s.arrival != s.version {
		s.cut()
		s.version = s.arrival
	}
	return s.version >= 0
}
