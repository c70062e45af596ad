package history

import (
	"context"
	"iter"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// Stills yields the graph and values of each frame of a series or a sweep, and reads no vine or switch.
// For a sweep, series holds its graph. An error ends it, and a frame that a repair has lost is one.
func (h History) Stills(ctx context.Context, series *engine.Series) iter.Seq2[*engine.Still, error] {
	return func(yield func(*engine.Still, error) bool) {
		var still *engine.Still
		cursor, next := h.SeriesCursor(), int64(0)
		for frame, err := range h.Frames(ctx, 0) {
			switch {
			case err != nil:
			case frame.Number != next:
				err = h.lostFrame(next)
			case h.Header.Series:
				still, err = cursor.FrameAt(ctx, frame.Number)
			default:
				if still, err = series.Still(still, engine.SeriesFrame{Frame: frame.Frame.Frame}); err != nil {
					err = h.Damage("at frame %d, %v", frame.Number, err)
				}
			}
			if !yield(still, err) || err != nil {
				return
			}
			next++
		}
	}
}

func (h History) lostFrame(number int64) error {
	return failure.New(failure.ErrNotFound, "frame %d of %q was lost to damage", number, h.Name)
}
