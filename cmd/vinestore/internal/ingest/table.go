package ingest

import (
	"context"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/interrupt"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// A table is a file that has been read to its end.
type table struct {
	*input.Rows
	name string
	// firstRow is the hash by which --resume later knows that this file is stored.
	firstRow uint64
}

func (j Job) readTable(ctx context.Context, path string, o input.Options) (table, error) {
	f, err := j.open(ctx, path)
	if err != nil {
		return table{}, err
	}
	defer closeInput(f)
	defer showReading(j.Console, "reading", f)()
	rows, err := interrupt.Await(ctx, func() (*input.Rows, error) { return input.Read(ctx, f, o) })
	if err != nil {
		return table{}, err
	}
	return table{rows, f.Name(), rows.FirstHash()}, nil
}

// build makes a whole filtration of the rows, joined to prior unless that is nil.
func (t table) build(o input.Options, prior *input.Prior) (*input.Result, store.Origin, error) {
	built, err := t.Build(o, prior)
	if err != nil {
		return nil, store.Origin{}, err
	}
	origin := newOrigin(t.name, built.Options, built.Rows)
	origin.FirstRow = t.firstRow
	return built, origin, nil
}

// ImportTable stores the filtration in a file as a new dataset, whole or not at all.
func (j Job) ImportTable(ctx context.Context, path string, o input.Options) error {
	t, err := j.readTable(ctx, path, o)
	if err != nil {
		return err
	}
	stop := j.Console.Spin("computing")
	defer stop()
	built, origin, err := t.build(t.Options(), nil)
	if err != nil {
		return err
	}
	s, err := j.openForImport()
	if err != nil {
		return err
	}
	d, err := s.Import(ctx, j.Name, built.Filtration, origin)
	stop()
	if err != nil {
		return built.Locate(err)
	}
	j.Console.NoteInput(built.Notes)
	j.noteIfUnfilled(t.Options().Format)
	return j.Console.SayStored(ctx, "Imported", d)
}
