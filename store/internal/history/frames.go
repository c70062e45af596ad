package history

import (
	"context"
	"iter"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A Frame is a stored frame with its number.
type Frame struct {
	Number int64
	snapshot.Frame
}

// unreadFrame returns a frame of which only the number is known.
func unreadFrame(number int64) Frame { return Frame{number, snapshot.Frame{Version: -1}} }

// FramesRecord encodes consecutive frames under the number of the first.
func FramesRecord(number int64, frames ...snapshot.Frame) snapshot.Record {
	return snapshot.Record{Kind: snapshot.KindFrames, Key: number, Payload: snapshot.EncodeFrames(frames)}
}

// FirstFrameRecord holds every value of frame 0, as snapshot 0 does, so that either
// can be rebuilt from the other.
func FirstFrameRecord(label string, values []float64) snapshot.Record {
	carriers := make([]int32, len(values))
	for i := range carriers {
		carriers[i] = int32(i)
	}
	return FramesRecord(0, snapshot.Frame{Frame: engine.Frame{Label: label, Carriers: carriers, Values: values}})
}

// framesFrom returns the frames from a number to the end of their record, or of a few more if
// those are short, as the records of updates are. If a repair lost that frame, they begin at
// the next that is left.
func (h History) framesFrom(ctx context.Context, number int64, carriers int) ([]Frame, error) {
	const shortRecords = 8 << 10
	records, err := layout.Read(ctx, h.Dataset, func(tx layout.Tx) ([]snapshot.Record, error) {
		needed := 1 + min(len(h.Header.Lost), 1) // After a loss, the first record may end before the frame.
		return tx.Batch(layout.Frames, max(tx.Floor(layout.Frames, number), 0), layout.MaxKey, needed, shortRecords)
	})
	if err != nil {
		return nil, err
	}
	var frames []Frame
	for _, r := range records {
		if len(frames) > 0 && r.Key != frames[len(frames)-1].Number+1 {
			break
		}
		decoded, err := snapshot.DecodeFrames(r, carriers)
		if err != nil {
			return nil, h.Named(err)
		}
		for i, frame := range decoded {
			if n := r.Key + int64(i); n >= number && n < h.Header.Frames {
				frames = append(frames, Frame{n, frame})
			}
		}
	}
	if len(frames) > 0 && (frames[0].Number == number || len(h.Header.Lost) > 0) {
		return frames, nil
	}
	return nil, h.Damage("frame %d is missing", number)
}

// Frames yields the frames from a number on, but for those that are lost.
func (h History) Frames(ctx context.Context, number int64) iter.Seq2[Frame, error] {
	return func(yield func(Frame, error) bool) {
		for next := number; next < h.Header.Frames; {
			frames, err := h.framesFrom(ctx, next, math.MaxInt32)
			if err != nil {
				yield(Frame{}, err)
				return
			}
			for _, frame := range frames {
				if h.LostSpan(frame.Version) == nil && !yield(frame, nil) {
					return
				}
			}
			next = frames[len(frames)-1].Number + 1
		}
	}
}

// frame returns the frame of a number.
func (h History) frame(ctx context.Context, number int64) (Frame, error) {
	for frame, err := range h.Frames(ctx, number) {
		if err != nil || frame.Number == number {
			return frame, err
		}
		break
	}
	return Frame{}, h.lostFrame(number)
}
