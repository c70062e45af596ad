package snapshot_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
)

type seriesSample struct {
	series      *engine.Series
	stills      []*engine.Still
	transitions []*engine.Transition
	numbering   *engine.Numbering
}

// newSeriesSample has frames of new values, of nearly the same values and of one value.
func newSeriesSample(t testing.TB, changing bool) seriesSample {
	series, err := engine.NewGrid(3, 3)
	series.Changing = changing
	if changing {
		series.Grid = nil
	}
	s := seriesSample{series: &series}
	var last *engine.Still
	for i, values := range [][]float64{
		{0.1, -7, 3, 1e300, math.Copysign(0, -1), 5e-324, 2, 8, math.NaN()},
		{0.1, -7, 3, 1e300, 0, 5e-324, 2, -9, 4},
		{9, 8, 7, 6, math.NaN(), 4, 3, 2, 1},
		slices.Repeat([]float64{1}, 9),
	} {
		f := engine.SeriesFrame{Frame: engine.Frame{Values: values}}
		if changing {
			f.Names, f.Edges = series.Graph.Names, series.Graph.Edges[i/2:]
		}
		still, stillErr := series.Still(last, f)
		if err = errors.Join(err, stillErr); err != nil {
			t.Fatal(err)
		}
		if last == nil {
			s.numbering = still.Number()
		} else {
			transition, _ := last.Follow(context.Background(), still)
			s.transitions = append(s.transitions, transition)
		}
		s.stills, last = append(s.stills, still), still
	}
	return s
}

func (s seriesSample) records() []snapshot.Record {
	return []snapshot.Record{
		{Kind: snapshot.KindSeries, Payload: snapshot.EncodeSeries(s.series)},
		{Kind: snapshot.KindStills, Payload: snapshot.EncodeStills(s.series, s.stills)},
		{Kind: snapshot.KindTransitions, Payload: snapshot.EncodeTransitions(s.transitions)},
		{Kind: snapshot.KindNumbering, Payload: snapshot.EncodeNumbering(s.numbering)},
		{Kind: snapshot.KindStills, Payload: snapshot.EncodeStills(s.series, slices.Repeat(s.stills[3:], 3))},
	}
}

func TestSeriesRoundTrips(t *testing.T) {
	for _, changing := range []bool{false, true} {
		s := newSeriesSample(t, changing)
		records := s.records()
		series, seriesErr := snapshot.DecodeSeries(records[0])
		transitions, transitionErr := snapshot.DecodeTransitions(records[2])
		numbering, numberingErr := snapshot.DecodeNumbering(records[3])
		if err := errors.Join(seriesErr, transitionErr, numberingErr); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(transitions, s.transitions) || !reflect.DeepEqual(numbering, s.numbering) || !changing && !reflect.DeepEqual(series, s.series) {
			t.Errorf("got %+v, %+v and %+v", series, transitions, numbering)
		}
		for r, want := range map[int][]*engine.Still{1: s.stills, 4: slices.Repeat(s.stills[3:], 3)} {
			frames, err := snapshot.DecodeStills(records[r], series)
			if err != nil || len(frames) != len(want) {
				t.Fatalf("got %d frames and %v", len(frames), err)
			}
			var still *engine.Still
			for i, f := range frames {
				if still, err = series.Still(still, f); err != nil {
					t.Fatal(err)
				}
				sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
				if !reflect.DeepEqual(still.Graph, want[i].Graph) || !slices.EqualFunc(still.Values, want[i].Values, sameBits) {
					t.Errorf("frame %d is %v on %v", i, still.Values, still.Graph)
				}
			}
		}
	}
}

// Whatever a decoder accepts can be used without a panic.
func FuzzSeriesPayloads(f *testing.F) {
	samples := map[bool]seriesSample{false: newSeriesSample(f, false), true: newSeriesSample(f, true)}
	for changing, s := range samples {
		for _, r := range s.records() {
			f.Add(changing, uint8(r.Kind), r.Payload)
		}
	}
	images := &engine.Series{Grid: []int{2, 2}}
	f.Add(false, uint8(snapshot.KindStills), snapshot.EncodeStills(images, []*engine.Still{{Graph: &images.Graph, Values: []float64{1, 2, 3, 400}}}))
	f.Fuzz(func(t *testing.T, changing bool, kind uint8, payload []byte) {
		if frames, err := snapshot.DecodeStills(snapshot.Record{Kind: snapshot.KindStills, Payload: payload}, images); err == nil && len(frames[0].Values) != 4 {
			t.Fatalf("an image of 2×2 has the values %v", frames[0].Values)
		}
		s, r := samples[changing], snapshot.Record{Kind: snapshot.Kind(kind), Payload: payload}
		series, seriesErr := snapshot.DecodeSeries(r)
		frames, stillsErr := snapshot.DecodeStills(r, s.series)
		transitions, transitionErr := snapshot.DecodeTransitions(r)
		numbering, numberingErr := snapshot.DecodeNumbering(r)
		var err error
		var still *engine.Still
		switch {
		case seriesErr == nil:
			_, err = series.Still(nil, engine.SeriesFrame{})
		case stillsErr == nil:
			for i := 0; i < len(frames) && err == nil; i++ {
				if still, err = s.series.Still(still, frames[i]); err == nil {
					err = still.Verify(still.Number())
				}
			}
		case transitionErr == nil:
			if transitions[0].After < 1<<16 {
				err = s.numbering.Clone().Apply(transitions[0])
			}
		case numberingErr == nil:
			_ = s.stills[0].Verify(numbering) // it is most likely that of another still
		default:
			err = seriesErr
		}
		if err != nil && !errors.Is(err, snapshot.ErrDamaged) && !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("got %v", err)
		}
	})
}
