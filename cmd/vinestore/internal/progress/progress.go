// Package progress shows on a terminal that long work is going on.
package progress

import (
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A Task is work to be shown.
type Task struct {
	Title string
	// Total is the amount of work. If it is not positive, a spinner is shown in place of a bar.
	Total int64
	// Done, which may be nil, returns the amount done. It is called from another goroutine.
	Done func() int64
}

// Work that takes less than delay shows nothing.
const delay, redrawEvery = 400 * time.Millisecond, 100 * time.Millisecond

// Show draws a task's progress on w until stop is called, which wipes the line.
func Show(w io.Writer, t Task) (stop func()) {
	stopped := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		select {
		case <-time.After(delay):
			t.draw(w, stopped)
		case <-stopped:
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		drawing.Wait()
	})
}

// draw drops the errors of the terminal, which are no reason to stop the work.
func (t Task) draw(w io.Writer, stopped <-chan struct{}) {
	measured := t.Total > 0 && t.Done != nil
	if !measured {
		t.Total = -1
	}
	bar := progressbar.NewOptions64(t.Total,
		progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(t.Title), progressbar.OptionSetWidth(30),
		progressbar.OptionSetPredictTime(measured), progressbar.OptionSetSpinnerChangeInterval(0))
	for {
		if measured {
			done := t.Done()
			if done >= t.Total { // The work goes on, as when a file has been read and its frames are being followed.
				_ = bar.Clear()
				Task{Title: t.Title}.draw(w, stopped)
				return
			}
			_ = bar.Set64(done)
			bar.Describe(t.Title) // This redraws the time also if nothing more is done.
		} else {
			_ = bar.Add(1)
		}
		select {
		case <-time.After(redrawEvery):
		case <-stopped:
			_ = bar.Clear()
			return
		}
	}
}

// A Share is how much of some work is done. The work sets it, and another goroutine draws it.
type Share struct{ steps atomic.Int64 }

const stepsInAll = 10_000

// Set takes a share from 0 to 1.
func (s *Share) Set(share float64) { s.steps.Store(int64(share * stepsInAll)) }

// Task returns the task whose bar shows the share.
func (s *Share) Task(title string) Task { return Task{title, stepsInAll, s.steps.Load} }
