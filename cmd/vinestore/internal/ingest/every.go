package ingest

import (
	"context"
	"errors"
	"io"
	"iter"
	"sync"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/longrun"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// A Stream is a file or a pipe in order of time, which --every cuts into batches of rows. Each
// batch is appended as one frame.
type Stream struct {
	Path, Every string
	Options     input.Options
}

// A streamRun hands the batches of a stream to a store.
type streamRun struct {
	con     *console.Console
	file    *input.File
	prepare *preparer
	batches func() (*input.Batch, error, bool)
	stopBar func()
	// mayBeEmpty is false until the dataset exists, since a new one needs rows.
	mayBeEmpty bool
	// format is that of the input, once a batch has been built.
	format string

	// frames counts the batches that are appended. merged and idle sum up their store.AppendReports.
	frames, merged, idle int
	// A note that every frame has would flood the terminal. So only the first of each kind is
	// printed, and heldBack counts the others.
	heldBack int

	// waiting holds the reader's notes until they are printed. The reader has a goroutine of its own.
	mutex   sync.Mutex
	waiting []input.Note
}

func (j Job) openStream(ctx context.Context, s Stream, prepare *preparer) (*streamRun, error) {
	f, err := j.open(ctx, s.Path)
	if err != nil {
		return nil, err
	}
	r := &streamRun{con: j.Console, file: f, prepare: prepare, stopBar: showReading(j.Console, "appending", f)}
	// The iterator is never stopped, since that would wait for a reader that may be blocked on a pipe.
	r.batches, _ = iter.Pull2(input.Batches(ctx, f, s.Options, s.Every))
	return r, nil
}

func (r *streamRun) next() (store.Batch, error) {
	batch, err, ok := r.batches()
	if !ok {
		return store.Batch{}, io.EOF
	} else if err != nil {
		return store.Batch{}, err
	}
	if len(batch.Hashes) == 0 && !r.mayBeEmpty {
		rows := batch.Rows(0)
		_, err := rows.Build(rows.Options(), nil) // Its error says why the input has no rows.
		return store.Batch{}, err
	}
	r.mayBeEmpty = true
	r.mutex.Lock()
	r.waiting = append(r.waiting, batch.Notes...)
	r.mutex.Unlock()

	var prepared *preparedRows
	build := func(stored int) (store.Append, error) {
		rows := batch.Rows(stored)
		r.format = rows.Options().Format
		if prepared, err = r.prepare.Piece(rows, rows.Options()); err != nil {
			return store.Append{}, err
		}
		return appendOf(prepared, r.file.Name(), batch.Label), nil
	}
	done := func(report store.AppendReport, err error) error {
		if err == nil {
			r.frames, r.merged, r.idle = r.frames+1, r.merged+report.Merged, r.idle+report.Idle
			notes, repeats := r.prepare.NewNotes(prepared)
			r.heldBack += repeats
			r.sayNotes(notes, batch.Label)
		}
		return prepared.Locate(err)
	}
	return store.Batch{Rows: batch.Hashes, Build: build, Done: done}, nil
}

// sayNotes prints the reader's waiting notes, and then those of a frame.
func (r *streamRun) sayNotes(ofFrame []input.Note, label string) {
	r.mutex.Lock()
	notes := r.waiting
	r.waiting = nil
	r.mutex.Unlock()
	for _, note := range ofFrame {
		if label != "" {
			note = input.Note("in the frame "+label+", ") + note
		}
		notes = append(notes, note)
	}
	if len(notes) > 0 {
		r.stopBar()
		r.con.NoteInput(notes)
		r.stopBar = showReading(r.con, "appending", r.file)
	}
}

// close ends the run, and prints what is left to note.
func (r *streamRun) close() {
	r.sayNotes(nil, "")
	r.stopBar()
	closeInput(r.file)
	if r.heldBack > 0 {
		r.con.Note(console.Input, "later frames had "+output.Count(r.heldBack, "more such note"))
	}
	r.con.NoteInput(joinNotes(r.merged, r.idle))
}

// appendEvery appends a stream to a dataset. With onlyResume, the stream must be that of an earlier run.
func (j Job) appendEvery(ctx context.Context, to *store.Appender, origin store.Origin, s Stream, onlyResume bool) error {
	r, err := j.openStream(ctx, s, preparerOf(origin))
	if err != nil {
		return err
	}
	r.mayBeEmpty = true
	options := j.Run.Options(r.file.Name())
	options.OnlyResume = onlyResume
	run, err := to.Run(ctx, exit.Guard(r.next), options)
	r.close()
	outcome := j.outcome(run, "row")
	outcome.Frames = r.frames
	return outcome.Conclude(j.Console, err)
}

// ImportEvery makes a new dataset of a stream, or with --resume goes on with one.
func (j Job) ImportEvery(ctx context.Context, s Stream) error {
	db, err := j.openForImport()
	if err != nil {
		return err
	}
	if d, err := db.Dataset(ctx, j.Name); err == nil && j.Run.Resume {
		return j.resumeImport(ctx, d, s)
	} else if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	r, err := j.openStream(ctx, s, new(preparer))
	if err != nil {
		return err
	}
	d, run, err := db.ImportBatches(ctx, j.Name, exit.Guard(r.next), store.RunOptions{Input: r.file.Name()})
	r.close()
	return j.concludeImport(ctx, d, j.outcome(run, "row"), err, r.format)
}

// resumeImport goes on with an earlier run, and starts none: an import never adds to a dataset
// that was made from something else.
func (j Job) resumeImport(ctx context.Context, d *store.Dataset, s Stream) error {
	if err := j.checkResumedFill(ctx, d); err != nil {
		return err
	}
	to, origin, err := appenderOf(ctx, d)
	if err != nil {
		return err
	}
	err = j.appendEvery(ctx, to, origin, s, true)
	addAll := j.DB.CommandLine("update", j.Name, s.Path, "--append", "--every", s.Every, "--again")
	return exit.HintIf(err, store.ErrOtherInput, "to add all of this input, run: "+addAll+"; "+longrun.OnlyWhatIsNew)
}
