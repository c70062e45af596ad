package snapshot_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/testdata/workload"
)

// A sample is a short history, with one record of each kind that describes it.
type sample struct {
	state, updated *engine.State
	journal        *engine.Journal
	forests        *engine.Checkpoints
	records        []snapshot.Record
}

func newSample(t testing.TB, seed uint64) sample {
	r := rand.New(rand.NewPCG(seed, 1))
	small := func() *engine.State {
		f := workload.Small(r, 6, r.IntN(120), workload.Kinds[r.IntN(len(workload.Kinds))])
		for p := 0; p < len(f.Events) && seed%3 > 0; p++ {
			f.Values = append(f.Values, float64(p/3)/float64(seed%3))
		}
		s, err := engine.Compute(f)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	s := sample{state: small(), updated: small(), journal: &engine.Journal{}}
	e, err := engine.Resume(s.state, engine.Options{})
	for _, position := range workload.Switches(workload.Patterns[seed%2], s.state.Filtration, 200, seed) {
		err = errors.Join(err, e.Switch(int(position), s.journal))
	}
	_, inheritErr := s.updated.Inherit(s.state)
	filtration, encodeErr := snapshot.EncodeFiltration(s.state.Base)
	forests, forestErr := s.state.Checkpoints()
	if err := errors.Join(err, inheritErr, encodeErr, forestErr); err != nil {
		t.Fatal(err)
	}
	s.forests = forests
	s.records = []snapshot.Record{
		{Kind: snapshot.KindFiltration, Payload: filtration},
		{Kind: snapshot.KindSnapshot, Payload: snapshot.EncodeSnapshot(s.state, snapshot.Place{Base: 3, Frame: 4})},
		{Kind: snapshot.KindForests, Payload: snapshot.EncodeForests(forests)},
		{Kind: snapshot.KindJournal, Payload: snapshot.EncodeJournal(s.journal)},
		{Kind: snapshot.KindUpdate, Payload: snapshot.EncodeUpdate(s.state, s.updated)},
		{Kind: snapshot.KindFrames, Payload: snapshot.EncodeFrames([]snapshot.Frame{{Version: 4, Frame: engine.Frame{Label: "x", Carriers: []int32{1}, Values: []float64{0.5}}}})},
		snapshot.Encode(&snapshot.Catalog{Entries: []snapshot.Entry{{Name: "a", ID: 1}}}, 0),
		snapshot.Encode(&snapshot.Header{Name: "a", Head: 9, Lost: []snapshot.Span{{First: 1, Last: 2}}}, 0),
		snapshot.Encode(&snapshot.Header{Name: "b", Traits: snapshot.Traits{Filled: true}}, 0),
		snapshot.Encode(&snapshot.Traits{NoVines: true, Grid: []int{3, 4}, Neighbours: 8}, 0),
		snapshot.Encode(&snapshot.Tags{Tags: []snapshot.Tag{{Name: "t", Version: 1, Moment: 0.5}}}, 0),
		snapshot.Encode(&snapshot.Run{Kind: "switch", Opening: []uint64{math.MaxUint64}}, 0),
		snapshot.Encode(&snapshot.Origin{Options: "{}", Rows: bytes.Repeat([]byte("row"), 99)}, 0),
	}
	return s
}

func sameState(a, b *engine.State) bool {
	return slices.Equal(a.Names, b.Names) && slices.Equal(a.Events, b.Events) && slices.Equal(a.Closing, b.Closing) &&
		slices.Equal(a.Values, b.Values) && slices.Equal(a.Order, b.Order) && slices.Equal(a.Partner, b.Partner) &&
		slices.Equal(a.Vine, b.Vine) && a.Vines == b.Vines
}

func decodeState(filtration, r snapshot.Record) (*engine.State, error) {
	base, baseErr := snapshot.DecodeFiltration(filtration)
	state, err := snapshot.DecodeSnapshot(r)
	if err = errors.Join(err, baseErr); err != nil {
		return nil, err
	}
	return state, snapshot.Attach(state, base)
}

func TestRoundTrips(t *testing.T) {
	for seed := range uint64(300) {
		s := newSample(t, seed)
		state, err := decodeState(s.records[0], s.records[1])
		if err != nil || !sameState(state, s.state) || !slices.Equal(state.Twin, s.state.Twin) {
			t.Fatalf("seed %d: the snapshot differs: %v", seed, err)
		}
		if forests, err := snapshot.DecodeForests(s.records[2], state.Base); err != nil || !reflect.DeepEqual(forests, s.forests) {
			t.Fatalf("seed %d: the forests differ: %v", seed, err)
		}
		var journal engine.Journal
		err = snapshot.DecodeJournal(s.records[3], len(state.Order), &journal)
		if s.journal.Steps > 0 && (err != nil || !slices.Equal(journal.Moves, s.journal.Moves) || !slices.Equal(journal.Exchanges, s.journal.Exchanges)) {
			t.Fatalf("seed %d: the journal differs: %v", seed, err)
		}
		if updated, err := snapshot.DecodeUpdate(s.records[4], state); err != nil || !sameState(updated, s.updated) {
			t.Fatalf("seed %d: the update differs: %v", seed, err)
		}
	}
}

func TestValuesComeBackBitForBit(t *testing.T) {
	special := []float64{math.Copysign(0, -1), 0, 1 << 53, -(1<<53 - 1), 5e-324, math.MaxFloat64, -math.MaxFloat64, 1700000000}
	for seed := range 300 {
		values := rapid.SliceOf(rapid.OneOf(rapid.Float64(), rapid.SampledFrom(special))).Example(seed)
		frame := snapshot.Frame{Frame: engine.Frame{Label: rapid.String().Example(seed), Carriers: make([]int32, len(values)), Values: values}}
		got, err := snapshot.DecodeFrames(snapshot.Record{Kind: snapshot.KindFrames, Payload: snapshot.EncodeFrames([]snapshot.Frame{frame})}, 1)
		if err != nil || got[0].Label != frame.Label ||
			!slices.EqualFunc(got[0].Values, values, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
			t.Fatalf("seed %d: got %v, %v, want %v", seed, got, err, frame)
		}
	}
}

func TestEveryFlippedBitAndCutIsNoticed(t *testing.T) {
	want := snapshot.Record{Kind: snapshot.KindRun, Dataset: 1 << 63, Key: 2, Stamp: 3, Payload: []byte("payload")}
	sealed := want.Seal()
	if got, err := snapshot.Unseal(sealed); err != nil || !reflect.DeepEqual(got, want) || len(sealed) != want.Length() {
		t.Fatalf("got %v, %v", got, err)
	}
	for bit := range 8 * len(sealed) {
		flipped := bytes.Clone(sealed)
		flipped[bit/8] ^= 1 << (bit % 8)
		for _, damaged := range [][]byte{flipped, sealed[:bit/8]} {
			if _, err := snapshot.Unseal(damaged); !errors.Is(err, snapshot.ErrDamaged) {
				t.Fatalf("bit %d: got %v", bit, err)
			}
			if found := slices.Collect(snapshot.Carve(slices.Concat(damaged, []byte("x"), sealed))); len(found) != 1 {
				t.Fatalf("bit %d: carved %v", bit, found)
			}
		}
	}
}

// decodeAndUse decodes a record as the sample's would be, and reads what it gets.
func (s sample) decodeAndUse(r snapshot.Record) error {
	var state *engine.State
	var err error
	switch r.Kind {
	case snapshot.KindFiltration:
		state, err = decodeState(r, s.records[1])
	case snapshot.KindSnapshot:
		state, err = decodeState(s.records[0], r)
	case snapshot.KindUpdate:
		state, err = snapshot.DecodeUpdate(r, s.state)
	case snapshot.KindJournal:
		journal := &engine.Journal{}
		if err = snapshot.DecodeJournal(r, len(s.state.Order), journal); err == nil {
			state = s.state.Clone()
			new(engine.Playback).Play(journal, state, journal.Steps)
		}
	case snapshot.KindForests:
		_, err = snapshot.DecodeForests(r, s.state.Base)
	case snapshot.KindFrames:
		_, err = snapshot.DecodeFrames(r, 5)
	default:
		metas := []snapshot.Meta{&snapshot.Catalog{}, &snapshot.Header{}, &snapshot.Tags{}, &snapshot.Run{}, &snapshot.Origin{}, &snapshot.Traits{}}
		for _, meta := range metas {
			err = errors.Join(err, snapshot.Decode(r, meta))
		}
	}
	if err == nil && state != nil && state.Graph == nil {
		barcode := state.Barcode(nil)
		_, _ = barcode.Filtration(), slices.Collect(barcode.Bars())
	}
	return err
}

// FuzzPayloads goes behind the checksum, as only a forged record could.
func FuzzPayloads(f *testing.F) {
	s := newSample(f, 4)
	for _, r := range s.records {
		f.Add(uint8(r.Kind), r.Payload)
	}
	f.Fuzz(func(t *testing.T, kind uint8, payload []byte) {
		if err := s.decodeAndUse(snapshot.Record{Kind: snapshot.Kind(kind), Payload: payload}); err != nil && !errors.Is(err, snapshot.ErrDamaged) {
			t.Errorf("got %v", err)
		}
	})
}

func FuzzUnseal(f *testing.F) {
	for _, r := range newSample(f, 4).records {
		f.Add(r.Seal())
	}
	f.Fuzz(func(t *testing.T, sealed []byte) {
		if r, err := snapshot.Unseal(sealed); err == nil && !bytes.Equal(r.Seal(), sealed) {
			t.Errorf("%v is not what was sealed", r)
		}
	})
}

func readArchive(content []byte) (records []snapshot.Record, err error) {
	archive, err := snapshot.NewArchiveReader(bytes.NewReader(content))
	for err == nil {
		var r snapshot.Record
		if r, err = archive.Read(); err == nil {
			records = append(records, r)
		}
	}
	return records, err
}

// An archive is either refused, or gives exactly the records that were written.
func FuzzArchive(f *testing.F) {
	var content bytes.Buffer
	want := newSample(f, 4).records
	archive, err := snapshot.NewArchiveWriter(&content, 1)
	for _, r := range want {
		err = errors.Join(err, archive.Write(r))
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		f.Fatal(err)
	}
	if _, err := readArchive(content.Bytes()); !errors.Is(err, io.EOF) {
		f.Fatal(err)
	}
	f.Add(content.Bytes())
	f.Fuzz(func(t *testing.T, content []byte) {
		if got, err := readArchive(content); !errors.Is(err, snapshot.ErrDamaged) && (!errors.Is(err, io.EOF) || !reflect.DeepEqual(got, want)) {
			t.Errorf("got %d records and %v", len(got), err)
		}
	})
}
