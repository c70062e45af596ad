package frames

import (
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/source"
)

// noTimeAxis is the value of Options.TimeAxis that makes a whole array one frame.
const noTimeAxis = "none"

// moveTimeFirst obeys Options.TimeAxis, and reports whether that is given. If so, the first axis of the
// array then counts the frames, and the others keep their order.
func (s *emitter) moveTimeFirst(m *source.Member, array *npy.Array) (given bool, err error) {
	if s.options.TimeAxis == "" {
		return false, nil
	}
	return true, s.rasterFile(m).MoveTimeFirst(array)
}
