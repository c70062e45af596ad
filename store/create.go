package store

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
	"github.com/vinestore/vinestore/store/internal/resume"
)

// A firstVersion is what an import or a fork stores as version 0. It has a state or else a series.
type firstVersion struct {
	state  *engine.State
	series *history.SeriesVersion
	label  string
	origin Origin
	// overwrites says that it takes the place of any dataset of its name.
	overwrites bool
}

// records returns those that hold the version, and makes a header describe it.
func (v firstVersion) records(header *snapshot.Header, tuning history.Tuning) ([]snapshot.Record, error) {
	if v.series != nil {
		v.series.Summarise(header)
		return append(v.series.StartRecords(v.label), history.SeriesRecord(v.series.Series)), nil
	}
	history.Summarise(header, v.state)
	var frontier []snapshot.Record
	var frontierErr error
	var beside sync.WaitGroup
	beside.Go(func() {
		defer failure.Recover("vinestore", &frontierErr)
		frontier = tuning.FrontierOf(v.state, 0, 0, history.FrontierShare)
	})
	records, err := history.SnapshotRecords(v.state, 0, snapshot.Place{}, true)
	beside.Wait()
	return append(append(records, frontier...), history.FirstFrameRecord(v.label, v.state.Frame)), errors.Join(err, frontierErr)
}

// create stores version 0 and lists the dataset in the catalog, in one transaction. It returns d, or nil with an error.
func (d *Dataset) create(ctx context.Context, first firstVersion, traits snapshot.Traits, run snapshot.Run) (*Dataset, error) {
	header := snapshot.Header{Name: d.Name(), Frames: 1, Runs: 1, Forked: run.Kind == history.ForkRun, Traits: traits}
	records, err := first.records(&header, d.store.tuning)
	if err != nil {
		return nil, err
	}
	header.Created = run.Started
	records = append(records, history.TraitsRecords(&header)...)
	records = append(records, snapshot.Encode(&header, 0), snapshot.Encode(&snapshot.Tags{}, 0), snapshot.Encode(&run, 0), first.origin.record(0, 0, 0))
	insert := d.data.Insert
	if first.overwrites {
		insert = d.data.Replace
	}
	if err := insert(ctx, records); err != nil {
		return nil, err
	}
	return d, nil
}

// Fork starts a new dataset whose version 0 is a version of this one. The vines
// keep their numbers, unless the version lies between two frames. The fork of a filled
// dataset is filled, and that of a series without vines has none.
func (d *Dataset) Fork(ctx context.Context, name string, when When) (*Dataset, error) {
	fork, err := d.store.newDataset(ctx, name, false)
	if err != nil {
		return nil, err
	}
	v, err := d.readStored(ctx, when)
	if err != nil {
		return nil, err
	}
	origin, err := layout.Read(ctx, d.data, func(tx layout.Tx) (snapshot.Origin, error) {
		if key := tx.Floor(layout.Origins, v.Number); key >= 0 {
			return history.Origin(tx, key)
		}
		return snapshot.Origin{}, nil
	})
	if err != nil {
		return nil, err
	}
	first := firstVersion{state: v.state, label: v.Label, origin: publicOrigin(origin)}
	if v.series != nil {
		first.series = &history.SeriesVersion{Series: v.series, Frame: v.frame(), Numbering: v.numbering}
		if !v.atFrame {
			if first.series.Numbering, err = history.FirstNumbering(ctx, v.series, first.series.Frame); err != nil {
				return nil, err
			}
		}
	} else if v.state.Graph != nil && !v.atFrame {
		if first.state, err = engine.Begin(*v.state.Graph, Frame{Values: v.values}); err != nil {
			return nil, err
		}
	}
	return fork.create(ctx, first, v.traits, snapshot.Run{Kind: history.ForkRun, Started: time.Now().Unix(), Input: resume.ForkInput(d.Name(), v.Number), Finished: true})
}
