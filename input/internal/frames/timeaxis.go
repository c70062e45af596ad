package frames

import (
	"strconv"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/source"
)

// noTimeAxis is the value of Options.TimeAxis that makes a whole array one frame.
const noTimeAxis = "none"

// moveTimeFirst obeys Options.TimeAxis, and reports whether that is given. If so, the first axis of the
// array then counts the frames, and the others keep their order.
func (s *emitter) moveTimeFirst(m *source.Member, array *npy.Array) (given bool, err error) {
	switch s.options.TimeAxis {
	case "":
		return false, nil
	case noTimeAxis:
		array.Wrap()
		return true, nil
	}
	axis, err := strconv.Atoi(s.options.TimeAxis)
	if err != nil {
		return true, message.OptionError("{time-axis} takes a number such as 0 or -1, or none, not %s", message.Show(s.options.TimeAxis))
	}
	axes := len(array.Shape())
	if axis < -axes || axis >= axes {
		return true, m.Fail("its array is %s, which has no axis %d for {time-axis}; the first axis is 0", array.Shape(), axis)
	}
	array.MoveFirst((axis + axes) % axes)
	return true, nil
}
