package feed

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/internal/digest"
)

// A feed reads ahead, and a series keeps its frames until they are encoded. So these feeds copy
// what next returns before they call it again, and next may reuse its slices.

// Switches starts a feed of the positions of switches.
func Switches(next func() ([]int32, error)) *Feed[int32] {
	return Start(func() ([]int32, error) {
		positions, err := next()
		return slices.Clone(positions), err
	}, digestNumbers)
}

// Frames starts a feed of the frames of a sweep.
func Frames(next func() (engine.Frame, error)) *Feed[engine.Frame] {
	return singly(4, next, copyFrame, digestFrame)
}

// SeriesFrames starts a feed of the frames of a series. They can be huge, and their steps wait in a queue
// of their own, so no more wait here.
func SeriesFrames(next func() (engine.SeriesFrame, error)) *Feed[engine.SeriesFrame] {
	return singly(0, next, func(f engine.SeriesFrame) engine.SeriesFrame {
		return engine.SeriesFrame{Frame: copyFrame(f.Frame), Names: slices.Clone(f.Names), Edges: slices.Clone(f.Edges)}
	}, digestSeriesFrame)
}

func copyFrame(f engine.Frame) engine.Frame {
	return engine.Frame{Label: f.Label, Carriers: slices.Clone(f.Carriers), Values: slices.Clone(f.Values)}
}

// singly starts a feed in which each batch is a copy of one frame.
func singly[T any](ahead int, next func() (T, error), copyOf func(T) T, digestOne func(uint64, T) uint64) *Feed[T] {
	return start(ahead, func() ([]T, error) {
		frame, err := next()
		if err != nil {
			return nil, err
		}
		return []T{copyOf(frame)}, nil
	}, func(sum uint64, frames []T) uint64 {
		for _, frame := range frames {
			sum = digestOne(sum, frame)
		}
		return sum
	})
}

// Digests are stored, so the words that an item adds to one must never change.

func digestNumbers[T int32 | byte | int](sum uint64, numbers []T) uint64 {
	for _, number := range numbers {
		sum = digest.Add(sum, uint64(number))
	}
	return sum
}

func digestFrame(sum uint64, f engine.Frame) uint64 {
	sum = digestNumbers(sum, []int{len(f.Label), len(f.Carriers), len(f.Values)})
	sum = digestNumbers(digestNumbers(sum, []byte(f.Label)), f.Carriers)
	for _, value := range f.Values {
		sum = digest.Add(sum, math.Float64bits(value))
	}
	return sum
}

func digestSeriesFrame(sum uint64, f engine.SeriesFrame) uint64 {
	sum = digestNumbers(digestFrame(sum, f.Frame), []int{len(f.Names), len(f.Edges)})
	for _, name := range f.Names {
		sum = digestNumbers(digest.Add(sum, uint64(len(name))), []byte(name))
	}
	for _, e := range f.Edges {
		sum = digestNumbers(sum, e[:])
	}
	return sum
}
