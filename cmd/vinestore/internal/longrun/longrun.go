// Package longrun owns what the commands that can stop early and be resumed have in common: the
// flags --resume and --again, and the words that say what a run stored and how to go on.
package longrun

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// Flags are --resume and --again, and the --method of a command that has one.
type Flags struct {
	Resume, Again bool
	Method        store.Method
}

// AddTo adds the flags.
func (f *Flags) AddTo(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.Resume, "resume", false, "go on with an earlier run: give its input again, and what is stored is passed over")
	cmd.Flags().BoolVar(&f.Again, "again", false, "apply the input from its start, though it looks like that of an unfinished run")
	cmd.MarkFlagsMutuallyExclusive("resume", "again")
}

// AddEvery adds --every, which makes a run of an import or an append.
func AddEvery(cmd *cobra.Command, every *string) {
	flagtype.NonEmpty(cmd, every, "every", "make a frame of each stretch of this `TIME` (a number, or a duration such as 1h or 1mo), or of so many events")
}

// CheckEvery refuses the flags in a command that has --every, if that is not given.
func (f *Flags) CheckEvery(every string) error {
	if every == "" && (f.Resume || f.Again) {
		return exit.Usagef("only a run with --every can be resumed or run again; without it, the input is stored whole or not at all")
	}
	return nil
}

// Options returns the options of a run on the named input.
func (f *Flags) Options(inputName string) store.RunOptions {
	return store.RunOptions{Input: inputName, Resume: f.Resume, Again: f.Again, Method: f.Method}
}

// ResumeLine returns the command line of the arguments, with --resume in place of any --again or --overwrite.
func ResumeLine(args []string) string {
	args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool {
		flag, _, _ := strings.Cut(arg, "=")
		return flag == "--resume" || flag == "--again" || flag == "--overwrite"
	})
	end := len(args)
	if i := slices.Index(args, "--"); i >= 0 {
		end = i
	}
	return console.CommandLine(slices.Insert(args, end, "--resume"))
}

// An Outcome is a run that has ended.
type Outcome struct {
	store.Run
	Dataset string
	// Item is what the run counts: "switch", "frame" or "row".
	Item string
	// Frames counts the frames that a run of rows made.
	Frames int
	// ResumeLine is the command line that goes on with the run.
	ResumeLine string
}

// Conclude says what the run stored, or returns its error as Explain does.
func (r Outcome) Conclude(con *console.Console, err error) error {
	if err != nil {
		return r.Explain(err)
	}
	if r.Skipped > 0 {
		con.Note(console.Resume, "passed over "+output.Count(r.Skipped, r.Item)+" stored already")
	}
	stored := output.Count(r.Items-r.Skipped, r.Item)
	if r.Item == "row" {
		stored += " in " + output.Count(r.Frames, "frame")
	}
	con.Sayf("Stored %s; %s is at version %d.", stored, r.Dataset, r.To)
	return nil
}

// OnlyWhatIsNew ends each hint that suggests --again.
const OnlyWhatIsNew = "first cut off any part that is stored, which vinestore log --json counts as items"

// Explain adds to the run's error what is stored, and how to go on.
func (r Outcome) Explain(err error) error {
	switch {
	case errors.Is(err, store.ErrUnfinished):
		return exit.Hint(err, "add --resume to go on where it stopped, or --again to apply all of it once more")
	case errors.Is(err, store.ErrOtherInput):
		return exit.Hint(err, "to add all of this input, put --again in place of --resume; "+OnlyWhatIsNew)
	case errors.Is(err, store.ErrConflict):
		return exit.Hint(err, "the history is whole, and vinestore log shows how far each run came")
	case errors.Is(err, store.ErrNotFound):
		return err // The dataset was dropped or replaced, with all that the run had stored.
	case r.Kind == "":
		return err // The run never began.
	case errors.Is(err, context.Canceled):
		err = exit.ErrInterrupted
	}
	err = fmt.Errorf("%w\n%s is at version %d, with %s of this input stored", err, r.Dataset, r.To, output.Count(r.Items, r.Item))
	switch bad, _ := errors.AsType[*input.Error](err); {
	case errors.Is(err, store.ErrTooLarge): // Only the steps of a series can be, once a run has begun.
		return exit.Hint(err, exit.FewerEdges+"; or import with --no-vines, which finds each frame's bars without following them")
	case r.Items == 0 || errors.Is(err, store.ErrDamaged):
		return err
	case bad != nil && bad.Unsorted:
		return exit.Hint(err, "sorting changes the frames that are stored, so "+r.startOver()+
			"; if only that row's frame is wrong, correct it and run: "+r.ResumeLine)
	case exit.Status(err) == exit.Usage:
		return exit.HintToResume(err, "to go on from there, correct the input and run: "+r.ResumeLine)
	}
	return exit.HintToResume(err, "to go on from there, give the same input to: "+r.ResumeLine)
}

// startOver says how to get back to where the run began.
func (r Outcome) startOver() string {
	if r.Kind == "import" {
		return "drop the dataset and import the sorted input"
	}
	return fmt.Sprintf("fork the dataset with --at %d and sweep the fork with the sorted input", r.From)
}
