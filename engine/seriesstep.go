package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/series"
)

// Follow moves the values in straight lines to those of the next frame of the same series,
// and returns where the vines go. A cell that the next frame lacks moves past the last value
// and is then removed; a new cell starts from there. Between frames with the same cells, no end
// of a vine moves further than the largest change of a value.
//
// It makes no switch that cannot move a vine, but in extended persistence it makes every one, as
// [Engine.Sweep] does. The result depends on the two frames alone, so the steps of a series can be
// followed side by side. The only errors are ctx's, and one that matches [ErrTooLarge].
func (s *Still) Follow(ctx context.Context, next *Still) (_ *Transition, err error) {
	defer s.recoverLimit(&err)
	if s.noVines {
		return &Transition{}, ctx.Err()
	}
	step, err := s.step(ctx, next)
	if err != nil {
		return nil, err
	}
	t := &Transition{Before: int32(s.Slots()), After: int32(next.Slots()), Whole: s.Graph != next.Graph, Begun: step.Begun}
	t.From, t.To = step.Moves(t.Whole)
	return t, nil
}

func (s *Still) step(ctx context.Context, next *Still) (series.Step, error) {
	follow := series.Follow
	switch {
	case s.followsGridHoles():
		return s.followGrid(ctx, next, 1)
	case s.holesHaveVines:
		follow = followFilled
	case s.Graph.Extended:
		follow = followExtended
	}
	return follow(ctx, frame.NewUnion(s.whole(), next.whole()))
}

// Between returns the barcode at a moment, between 0 and 1, of the way that [Still.Follow]
// takes to the next frame. n is the numbering of s. The cells of both frames are there, and
// values that differ by rounding alone count as tied.
func (s *Still) Between(ctx context.Context, next *Still, n *Numbering, moment float64) (_ *Barcode, err error) {
	defer s.recoverLimit(&err)
	if s.noVines {
		return nil, inputError("a series without vines has no moments between its frames")
	}
	if !(moment > 0 && moment < 1) || len(n.Vines) != s.Slots() {
		return nil, inputError(fmt.Sprintf("there is no moment %v between these two frames", moment))
	}
	if int64(n.Next)+int64(next.Slots()) > math.MaxInt32 {
		return nil, errOutOfVines
	}
	if s.followsGridHoles() {
		return s.gridBetween(ctx, next, n, moment)
	}
	u := frame.NewUnion(s.whole(), next.whole())
	if s.Graph.Extended {
		return extendedBetween(ctx, u, n, moment)
	}
	if s.holesHaveVines {
		return filledBetween(ctx, u, n, moment)
	}
	m, err := series.Between(ctx, u, moment)
	if err != nil {
		return nil, err
	}
	b := momentBarcode(u, m)
	b.state.takeOrigins(n, m)
	b.grid = s.cellsOfUnion(u)
	if s.filled {
		return b.Filled()
	}
	return b, nil
}

// momentBarcode returns the barcode of a moment, as yet without vines.
func momentBarcode(u *frame.Union, m series.Moment) *Barcode {
	state := pairedState(u.Graph, m.Order)
	return &Barcode{state: state, position: state.Positions(), valued: Filtration{Values: m.Values}}
}

// takeOrigins gives the state of a moment its vines. n is the numbering of the frame before.
func (s *State) takeOrigins(n *Numbering, m series.Moment) {
	s.takeVines(n.Next+m.Begun, func(id int32) int32 { return n.vineOf(m.Origins[id]) })
}

// Toward returns a frame with the values of a moment between 0 and 1 on the way to the next.
// It has the cells of both. If the two share a graph, so does the result.
func (s *Still) Toward(next *Still, moment float64) *Still {
	u := frame.NewUnion(s.whole(), next.whole())
	values := series.ValuesAt(u, moment)
	if s.Graph != next.Graph {
		between := s.withValues((*Graph)(u.Graph), values)
		between.grid = nil
		return between
	}
	all := slices.Repeat([]float64{math.NaN()}, len(s.Values))
	for c, value := range values {
		cell := u.Graph.FirstCarrier() + int32(c)
		all[max(u.Frames[0].Source[cell], u.Frames[1].Source[cell])-s.Graph.layout().FirstCarrier()] = value
	}
	return s.withValues(s.Graph, all)
}
