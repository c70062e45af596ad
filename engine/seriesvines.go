package engine

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A Numbering gives the bars of a [Still] their vines.
type Numbering struct {
	// Vines has an entry for each event of the frame: the vine of the bar that the event creates,
	// or -1. First come the additions of all cells, absent ones too. In extended persistence their
	// deletions follow, in the same order.
	//
	// A filled grid has two entries for each pixel instead: first those of the components that the pixels
	// create, and then those of the holes or voids that they destroy, whether or not those have a length.
	Vines []int32
	// Next is the lowest vine number that has never been used.
	Next int32
}

// Slots returns the number of entries in the frame's Numbering, which is 0 in a series without vines.
func (s *Still) Slots() int {
	switch {
	case s.noVines:
		return 0
	case s.followsGridHoles():
		return 2 * s.grid.pixels
	default:
		return s.eventCount()
	}
}

// Clone returns a copy.
func (n *Numbering) Clone() *Numbering { return &Numbering{slices.Clone(n.Vines), n.Next} }

// Count returns the number of vines, which is that of the bars.
func (n *Numbering) Count() int {
	count := 0
	for _, vine := range n.Vines {
		if vine != none {
			count++
		}
	}
	return count
}

// A Transition says where the vines go from one [Still] to the next.
type Transition struct {
	// Before and After are the numbers of entries in the Numberings of the two frames.
	Before, After int32
	// The vine of entry From[i] moves to entry To[i], and To ascends. A From of -1 leaves
	// the entry without a vine, and Before+k stands for the k-th vine that begins.
	From, To []int32
	// Whole says that every vine is listed, since the frames have different graphs.
	// Otherwise an entry that is not listed at all keeps what it has.
	Whole bool
	// Begun counts the vine numbers that are used up. Some of those vines may have ended
	// again before the next frame.
	Begun int32
}

// Apply turns the numbering of one frame into that of the next. If it returns an error,
// which matches ErrInvalid, nothing has changed.
func (n *Numbering) Apply(t *Transition) error {
	if int(t.Before) != len(n.Vines) {
		return inputError("the vines are those of another frame")
	}
	if int64(n.Next)+int64(t.Begun) > math.MaxInt32 {
		return errOutOfVines
	}
	moved := make([]int32, len(t.From))
	for i, from := range t.From {
		switch {
		case from == none:
			moved[i] = none
		case from < t.Before:
			moved[i], n.Vines[from] = n.Vines[from], none
		default:
			moved[i] = n.Next + (from - t.Before)
		}
	}
	if t.Whole {
		n.Vines = ints.Filled(int(t.After), none)
	}
	for i, to := range t.To {
		n.Vines[to] = moved[i]
	}
	n.Next += t.Begun
	return nil
}

const errOutOfVines = inputError("the series has run out of vine numbers; import the rest of its frames as a new one")

// vineOf returns the vine that a From of a transition stands for.
func (n *Numbering) vineOf(from int32) int32 {
	if from == none {
		return none
	}
	if int(from) < len(n.Vines) {
		return n.Vines[from]
	}
	return n.Next + (from - int32(len(n.Vines)))
}
