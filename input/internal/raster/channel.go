package raster

import (
	"strconv"

	"github.com/vinestore/vinestore/input/internal/message"
)

// A Channel is what Options.Channel says.
type Channel struct {
	Given  bool
	Grey   bool
	Number int
	// OfMask stands in for the option when a mask is read. Colours are then mixed to grey, so that only black is 0.
	OfMask bool
}

// ParseChannel reads Options.Channel.
func ParseChannel(text string) (Channel, error) {
	if text == "" || text == "grey" || text == "gray" {
		return Channel{Given: text != "", Grey: text != ""}, nil
	}
	number, err := strconv.Atoi(text)
	if err != nil || number < 0 {
		return Channel{}, message.OptionError("{channel} takes a number from 0, or grey, not %s", message.Show(text))
	}
	return Channel{Given: true, Number: number}, nil
}

// A Model says what the channels of an image mean.
type Model int

// The models. In Grey and RGB, any further channel is alpha.
const (
	Unrelated Model = iota // such as the stains of a microscope
	Grey
	RGB
)

// PickChannel returns the values of a frame that has count channels. plane returns those of one channel in
// a new slice, and is called only for the channels that are needed.
func (f *File) PickChannel(count int, model Model, plane func(channel int) ([]float64, error)) ([]float64, error) {
	want := f.Channel
	mixes := count == 3 && model != Grey || count > 3 && model == RGB
	switch {
	case want.Number >= count:
		return nil, f.Fail("it has %s, so there is no {channel %d}; the first is 0", message.Counted(count, "channel"), want.Number)
	case want.Given && !want.Grey, count == 1, model == Grey:
		return plane(want.Number)
	case mixes && (want.Grey || want.OfMask):
		return mixToGrey(plane)
	case want.OfMask:
		return nil, f.Fail("it has %d channels, and a mask has one", count)
	case mixes && model == RGB:
		return nil, f.Fail("it is in colour; pass {channel grey}, or {channel 0} for red, 1 for green or 2 for blue")
	case want.Grey:
		return nil, f.Fail("its %d channels are not red, green and blue, so they make no grey; pick one, from {channel 0} to %d", count, count-1)
	}
	return nil, f.Fail("it has %d channels; pick one, from {channel 0} to %d", count, count-1)
}

// mixToGrey weighs red, green and blue as ITU-R BT.601 does. The weights are in thousandths, so that a
// grey pixel keeps exactly its value.
func mixToGrey(plane func(channel int) ([]float64, error)) (grey []float64, err error) {
	for channel, weight := range []float64{299, 587, 114} {
		values, err := plane(channel)
		if err != nil {
			return nil, err
		}
		if grey == nil {
			grey = make([]float64, len(values))
		}
		for i, x := range values {
			grey[i] += float64(weight * x) // The conversion keeps processors from fusing the two operations.
		}
	}
	for i := range grey {
		grey[i] /= 1000
	}
	return grey, nil
}

// PickInterleaved is PickChannel for numbers in which the channels of each pixel lie together.
func (f *File) PickInterleaved(numbers []float64, count int, model Model) ([]float64, error) {
	return f.PickChannel(count, model, func(channel int) ([]float64, error) {
		if count == 1 {
			return numbers, nil
		}
		values := make([]float64, len(numbers)/count)
		for i := range values {
			values[i] = numbers[i*count+channel]
		}
		return values, nil
	})
}
