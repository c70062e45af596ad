package pick

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/storeflag"
	"github.com/vinestore/vinestore/store"
)

// Range is --from, --to and --every, which pick the versions at which a walk through a history stops.
type Range struct {
	From, To string
	Every    int64
	// By says how From and To are read, if the command adds its flags too.
	By By
	db *storeflag.Flag
}

// AddTo adds the flags.
func (r *Range) AddTo(cmd *cobra.Command, db *storeflag.Flag) {
	r.db = db
	flagtype.NonEmpty(cmd, &r.From, "from", "the first `VERSION`: a number, a tag or head (default 0)")
	flagtype.NonEmpty(cmd, &r.To, "to", "the last `VERSION` (default head)")
	cmd.Flags().Func("every", "stop at every `N` versions, instead of at each frame", func(text string) (err error) {
		if r.Every, err = strconv.ParseInt(text, 10, 64); err != nil || r.Every < 1 {
			return errors.New("it must be a whole number from 1")
		}
		return nil
	})
	flagtype.Complete(cmd, "from", db.Versions)
	flagtype.Complete(cmd, "to", db.Versions)
}

// AddBy adds --by-frame and --by-label for the ends of the range.
func (r *Range) AddBy(cmd *cobra.Command) { r.By.AddTo(cmd, "--from and --to") }

// ErrByWithoutEnds refuses the flags of AddBy where they would have no effect.
var ErrByWithoutEnds = exit.Usagef("--by-frame and --by-label say how --from and --to are read, so they need one of those")

// HasEnds reports whether --from or --to is on the command line.
func (r *Range) HasEnds() bool { return r.From != "" || r.To != "" }

// Given reports whether any of the flags is on the command line.
func (r *Range) Given() bool { return r.HasEnds() || r.Every != 0 || r.By.Given() }

// A Walk is a Range in one dataset, with what is known before the walk starts.
type Walk struct {
	store.WalkOptions
	store.Span
	// Dates says that values are Unix times.
	Dates bool
}

// Share returns how much of the walk lies before a version, from 0 to 1.
func (w Walk) Share(version int64) float64 {
	return float64(version-w.First) / float64(max(w.Last-w.First, 1))
}

// maxSteps bounds the steps through a history of plain switches, unless --every is given.
const maxSteps = 100

// Plan looks the range up in a dataset. If it chooses a step itself, it says so in a note.
func (r *Range) Plan(ctx context.Context, con *console.Console, d *store.Dataset) (Walk, error) {
	if r.By.Given() && !r.HasEnds() {
		return Walk{}, ErrByWithoutEnds
	}
	info, err := d.Info(ctx)
	if err != nil {
		return Walk{}, r.db.PointToLog(err, d)
	}
	w := Walk{store.WalkOptions{From: store.AtVersion(0), To: store.AtVersion(info.Head), Every: r.Every}, store.Span{Last: info.Head}, info.Dates}
	if r.From != "" {
		w.From, w.First, err = r.resolve(ctx, d, r.From)
	}
	if r.To != "" && err == nil {
		w.To, w.Last, err = r.resolve(ctx, d, r.To)
	}
	// Outside a sweep, a version that is no frame is a plain switch.
	if err == nil && w.Every == 0 && w.Last > w.First && !sample.Swept(info) && info.Head >= info.Frames {
		w.Every = (w.Last - w.First + maxSteps - 1) / maxSteps
		con.Note(console.Result, "this history has plain switches, so it is read in steps of "+output.Count(w.Every, "version")+"; --every sets the step")
	}
	return w, r.db.PointToLog(err, d)
}

// PlanWithLast is Plan, and also reads the last stop. That tells before the first row whether bars have vines.
func (r *Range) PlanWithLast(ctx context.Context, con *console.Console, d *store.Dataset) (Walk, *store.Version, error) {
	w, err := r.Plan(ctx, con, d)
	if err != nil {
		return w, nil, err
	}
	last, err := d.Read(ctx, w.To)
	return w, last, err
}

// resolve parses an end of the range, and looks up the number of that version.
func (r *Range) resolve(ctx context.Context, d *store.Dataset, text string) (store.When, int64, error) {
	when := r.By.Parse(text)
	v, err := d.Read(ctx, when)
	if err != nil {
		return when, 0, err
	}
	return when, v.Number, nil
}
