package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/readflags"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// An Update is what the command update is asked to do with a file.
type Update struct {
	Path, Label, Every string
	Append             bool
	Reading            readflags.Flags
}

// Update replaces a dataset's filtration or appends to it, with a frame for each window or radius of a list.
func (j Job) Update(ctx context.Context, d *store.Dataset, u Update) error {
	appender, origin, err := appenderOf(ctx, d)
	if err != nil {
		return j.explainNoUpdates(ctx, d, err)
	}
	options := u.Reading.Over(origin)
	variants, err := readflags.Variants(options)
	switch {
	case err != nil:
		return err
	case u.Every != "" && len(variants) > 1:
		return exit.Usagef("--every takes one window or radius, not a list")
	case u.Every != "":
		return j.appendEvery(ctx, appender, origin, Stream{u.Path, u.Every, variants[0].Of(options)}, false)
	}
	t, err := j.readTable(ctx, u.Path, variants[0].Of(options))
	if err != nil {
		return err
	}
	if len(variants) > 1 && u.Label != "" {
		return exit.Usagef("--label names one frame, and this list makes %d, which are labelled by their values", len(variants))
	}
	prior := &input.Prior{Rows: origin.Rows}
	for i, v := range variants {
		o, label := v.Of(t.Options()), cmp.Or(u.Label, v.Label)
		stop := j.Console.Spin("computing")
		var done updated
		switch {
		case !u.Append:
			done, err = replaceTable(ctx, d, t, o, label)
		case len(variants) == 1:
			done, err = appendTable(ctx, appender, preparerOf(origin), t, o, label)
		default:
			done, err = appendVariant(ctx, appender, prior, i == 0, t, o, label)
		}
		stop()
		if err != nil {
			return exit.HintIf(err, store.ErrConflict, "this update is not stored; run it again")
		}
		j.sayUpdated(label, done)
	}
	return nil
}

// explainNoUpdates words the refusal of a series or a sweep for the command. It returns any other error as it is.
func (j Job) explainNoUpdates(ctx context.Context, d *store.Dataset, err error) error {
	if info, infoErr := d.Info(ctx); infoErr != nil || !errors.Is(err, store.ErrInvalid) || !sample.Swept(info) {
		return err
	}
	return exit.Hint(exit.Usagef("the dataset %q follows frames of values, so it takes no updates", j.Name), "add frames to it with sweep")
}

// updated is what an update or an append did.
type updated struct {
	store.UpdateReport
	events int
	notes  []input.Note
}

func replaceTable(ctx context.Context, d *store.Dataset, t table, o input.Options, label string) (updated, error) {
	built, origin, err := t.build(o, nil)
	if err != nil {
		return updated{}, err
	}
	report, err := d.Update(ctx, store.Update{Filtration: built.Filtration, Label: label, Origin: origin})
	return updated{report, len(built.Filtration.Events), built.Notes}, built.Locate(err)
}

func (j Job) sayUpdated(label string, u updated) {
	frame := fmt.Sprint("frame ", u.Frame)
	if label != "" {
		frame += " (" + label + ")"
	}
	j.Console.NoteInput(u.notes)
	counts := output.Count(u.events, "event")
	if u.Kept >= 0 { // A filled dataset does not count its vines.
		counts += fmt.Sprintf("; %s kept, %d ended, %d begun", output.Count(u.Kept, "vine"), u.Ended, u.Begun)
	}
	j.Console.Sayf("Updated %s to version %d, %s: %s.", j.Name, u.Version, frame, counts)
}
