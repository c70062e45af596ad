package raster

import (
	"strconv"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
)

// A TimeAxis is what Options.TimeAxis says.
type TimeAxis struct {
	Given  bool
	None   bool // all the axes together are one frame
	Number int  // from the end, if it is negative
}

// ParseTimeAxis reads Options.TimeAxis.
func ParseTimeAxis(text string) (TimeAxis, error) {
	if text == "" || text == "none" {
		return TimeAxis{Given: text != "", None: text != ""}, nil
	}
	number, err := strconv.Atoi(text)
	if err != nil {
		return TimeAxis{}, message.OptionError("{time-axis} takes a number such as 0 or -1, or none, not %s", message.Show(text))
	}
	return TimeAxis{Given: true, Number: number}, nil
}

// IsFirst reports whether time is the first axis, as it is by default.
func (t TimeAxis) IsFirst() bool { return !t.None && t.Number == 0 }

// FindTime returns the axis that TimeAxis.Number picks, counted from 0.
func (f *File) FindTime(shape npy.Shape) (int, error) {
	axis, axes := f.TimeAxis.Number, len(shape)
	if axis < -axes || axis >= axes {
		return 0, f.Fail("its array is %s, which has no axis %d for {time-axis}; the first axis is 0", shape, axis)
	}
	return (axis + axes) % axes, nil
}

// MoveTimeFirst makes the first axis of an array count the frames. The other axes keep their order.
func (f *File) MoveTimeFirst(array *npy.Array) error {
	if f.TimeAxis.None {
		array.Wrap()
		return nil
	}
	axis, err := f.FindTime(array.Shape())
	if err == nil {
		array.MoveFirst(axis)
	}
	return err
}
