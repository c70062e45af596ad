package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/internal/memory"
)

// ErrTooLarge is matched by the error of work that cannot fit in memory. That error also matches ErrInvalid.
var ErrTooLarge = errors.New("too large for the memory")

type tooLargeError string

func (e tooLargeError) Error() string { return string(e) }

func (e tooLargeError) Is(target error) bool { return target == ErrTooLarge || target == ErrInvalid }

// limited returns the meter of one barcode, or of one step, that is filled. Two of those mostly run at
// once, beside their frames and some garbage, so it allows a third of the memory.
func limited(ctx context.Context) *effort.Meter { return effort.NewMeter(ctx, memory.Limit()/3) }

// unlimited returns the meter of work that has no way to fail.
func unlimited() *effort.Meter { return effort.NewMeter(context.Background(), 0) }

// explainLimit gives a *memory.Exceeded the subject of its sentence, and returns any other error as it is.
func explainLimit(err error, format string, args ...any) error {
	if exceeded, ok := errors.AsType[*memory.Exceeded](err); ok {
		return tooLargeError(fmt.Sprintf(format, args...) + " " + exceeded.Error())
	}
	return err
}

// recoverLimit is deferred by a step. It turns the panic of a solver that has run out of memory into an error.
func (s *Still) recoverLimit(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *memory.Exceeded:
		*err = explainLimit(cause, followingVines, len(s.Values))
	default:
		panic(cause)
	}
}

const followingVines = "following the vines of %d values"

// A memo keeps the result of a search once one has succeeded. It is safe for concurrent use.
type memo[T any] struct{ found atomic.Pointer[T] }

func (m *memo[T]) get(meter *effort.Meter, search func(*effort.Meter) (T, error)) (T, error) {
	if found := m.found.Load(); found != nil {
		return *found, nil
	}
	result, err := search(meter)
	if err == nil {
		m.found.Store(&result)
	}
	return result, err
}

// StepsAtOnce returns how many calls of [Still.Follow] on frames like this one fit in memory side by side.
// That is the least of the machine's memory, its cgroup's limit, ulimit -v and GOMEMLIMIT. If not even
// one can fit, it returns an error that matches [ErrTooLarge].
func (s *Still) StepsAtOnce() (int, error) {
	const small = 64 << 20 // A step that takes less is tried in any case.
	least, most := s.stepBytes()
	limit := memory.Limit()
	if least > max(limit, small) {
		return 0, explainLimit(&memory.Exceeded{Need: least, Limit: limit}, followingVines, len(s.Values))
	}
	// A quarter is left for the frames that wait, and for garbage.
	return int(min(max((limit-limit/4)/max(most, 1), 1), math.MaxInt32)), nil
}

// stepBytes returns what a step takes where values change smoothly, and where they are noise.
func (s *Still) stepBytes() (least, most int64) {
	switch events, values := int64(s.eventCount()), int64(len(s.Values)); {
	case s.noVines:
		return 0, 0
	case s.followsGridHoles():
		return 140 * values, 500 * values
	default:
		return 130 * events, 400 * events
	}
}
