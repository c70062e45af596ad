package store

import (
	"context"
	"runtime"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/feed"
	"github.com/vinestore/vinestore/store/internal/history"
)

// RunSeries adds the frames that next returns to a series, one version each, until it returns
// io.EOF. It reads, commits and resumes as [Dataset.RunSwitches] does, and next may reuse the
// slices of its frames. A bad frame is item number Items, from 0.
//
// The steps from frame to frame are followed on all cores, as far as the memory allows. When ctx ends, those that are
// under way are dropped.
func (d *Dataset) RunSeries(ctx context.Context, next func() (SeriesFrame, error), o RunOptions) (Run, error) {
	frames := feed.SeriesFrames(next)
	defer frames.Stop()
	return d.runSeries(ctx, frames, nil, o)
}

// A seriesWriter keeps to the writer's protocol, with more goroutines in its second stage:
// one checks the feed's frames and starts a step for each, and the caller's takes
// the finished steps in order.
type seriesWriter struct {
	recorder
	buffer history.SeriesBuffer
	steps  <-chan *step
	next   *step // taken from steps, and perhaps not finished
}

// A step is the way to one frame, or the end of the input.
type step struct {
	label string
	frame *engine.Still
	cores int
	// run counts the input up to this frame.
	run snapshot.Run

	done       chan struct{} // closed when these are set
	transition *engine.Transition
	err        error
}

// runSeries takes version 0 as start if the caller has it at hand.
func (d *Dataset) runSeries(ctx context.Context, frames *feed.Feed[SeriesFrame], start *history.SeriesVersion, o RunOptions) (result Run, err error) {
	defer care.Guard(d.data, &err)
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return Run{}, err
	}
	if start == nil || h.Header.Head > 0 {
		c := h.SeriesCursor()
		if err := c.MoveTo(ctx, h.Header.Head); err != nil {
			return Run{}, err
		}
		start = &c.SeriesVersion
	}
	w := &seriesWriter{recorder: d.newRecorder(h, history.SweepRun), buffer: history.SeriesBuffer{SeriesVersion: *start}}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return runLoop(ctx, &w.recorder, frames, o, consumer{flush: w.flush, advance: func(due context.Context) error {
		if w.steps == nil { // Only now has the loop passed over the frames that are stored already.
			w.steps = startSteps(ctx, frames, w.buffer.Series, w.buffer.Frame, w.run)
		}
		return w.advance(due)
	}})
}

// advance makes the next step a version, unless due ends before that step is finished.
func (w *seriesWriter) advance(due context.Context) error {
	if w.next == nil {
		select {
		case w.next = <-w.steps:
		case <-due.Done():
			return nil
		}
	}
	select {
	case <-w.next.done:
	case <-due.Done():
		return nil
	}
	s := w.next
	w.next = nil
	if s.err != nil {
		return s.err
	}
	if err := w.buffer.Add(s.label, s.frame, s.transition); err != nil {
		return err
	}
	w.run.Items, w.run.Digest, w.run.Opening, w.run.Finished = s.run.Items, s.run.Digest, s.run.Opening, false
	if w.buffer.IsFull(w.tuning) {
		w.flush()
	}
	return nil
}

// manyValues is the size from which frames do not queue up to be encoded, but go one at a time.
const manyValues = 1 << 20

// flush hands the frames so far over to be encoded.
func (w *seriesWriter) flush() {
	encode := w.buffer.Flush()
	if encode == nil {
		return
	}
	header := &w.history.Header
	header.Head, header.Frames = w.buffer.Version, w.buffer.Version+1
	w.buffer.Summarise(header)
	if len(w.buffer.Frame.Values) >= manyValues {
		_ = w.committer.wait() // The loop of the run reports any error.
	}
	w.committer.encode(func() ([]snapshot.Record, error) { return encode(), nil })
}

// startSteps starts a step for each frame of the feed, and sends them in order. The last holds an
// error. before is the frame at the head, and run counts the input up to there.
func startSteps(ctx context.Context, frames *feed.Feed[SeriesFrame], series *Series, before *engine.Still, run snapshot.Run) <-chan *step {
	// A step takes one of the cores, or several if the memory allows fewer steps at once.
	cores := runtime.GOMAXPROCS(0)
	atFirst, _ := before.StepsAtOnce() // The next frame reports any error.
	if series.NoVines {
		atFirst = 1
	}
	steps, working := make(chan *step, min(atFirst, cores)+1), make(chan struct{}, cores)
	read := func(s *step) (err error) {
		defer failure.Recover("vinestore", &err)
		taken, err := frames.Take(ctx, 1)
		if err != nil {
			return err
		}
		run.Opening = slices.Clip(run.Opening) // Earlier steps share it.
		frames.Count(&run, taken)
		s.label, s.run = taken[0].Label, run
		if s.frame, err = series.Still(before, taken[0]); err != nil {
			return err
		}
		atOnce, err := s.frame.StepsAtOnce()
		s.cores = (cores-1)/max(atOnce, 1) + 1
		return err
	}
	go func() {
		for {
			s := &step{done: make(chan struct{})}
			if s.err = read(s); s.err != nil {
				close(s.done)
			}
			select {
			case steps <- s:
			case <-ctx.Done():
				return
			}
			if s.err != nil {
				return
			}
			for range s.cores {
				working <- struct{}{}
			}
			go func(from *engine.Still) {
				defer func() {
					for range s.cores {
						<-working
					}
				}()
				defer close(s.done)
				defer failure.Recover("vinestore", &s.err)
				s.transition, s.err = from.Follow(ctx, s.frame)
			}(before)
			before = s.frame
		}
	}()
	return steps
}
