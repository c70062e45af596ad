package ingest

import (
	"context"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// Traits are the flags of an import that say which bars the dataset has, for good.
type Traits struct {
	Extended, Fill, NoVines bool
	Neighbours              int
}

// openForImport opens the store, which need not exist yet, so that its imports obey --fill and --overwrite.
func (j Job) openForImport() (*store.Store, error) {
	s, err := store.OpenOrCreate(j.DB.Path())
	if err != nil {
		return nil, err
	}
	return s.WithOptions(j.importOptions()), nil
}

func (j Job) importOptions() store.ImportOptions {
	return store.ImportOptions{Fill: j.Traits.Fill, Overwrite: j.Overwrite}
}

const unfilledNote input.Note = "dimension 1 counts every cycle of the graph; to count only its holes, pass {fill}"

// noteIfUnfilled warns that dimension 1 does not count holes, if one of the formats that an import has
// read is a grid, a matrix, points or signals. Their graphs have very many cycles, and their users mostly want holes.
func (j Job) noteIfUnfilled(formats ...string) {
	if j.Traits.Fill || j.Traits.Extended {
		return
	}
	for _, format := range formats {
		if format == "grid" || format == "matrix" || format == "points" || format == "signals" {
			j.Console.NoteInput([]input.Note{unfilledNote})
			return
		}
	}
}

// checkResumedFill compares --fill with the dataset that an import is to go on with.
func (j Job) checkResumedFill(ctx context.Context, d *store.Dataset) error {
	info, err := d.Info(ctx)
	switch {
	case err != nil:
		return err
	case j.Traits.Fill && !info.Filled:
		return exit.Hint(exit.Usagef("the dataset %q was imported without --fill, and --resume cannot change that", j.Name),
			"leave out --fill here, and give it to the commands that read the dataset")
	case info.Filled && !j.Traits.Fill:
		j.Console.Note(console.Resume, j.Name+" was imported filled, and stays so")
	}
	return nil
}
