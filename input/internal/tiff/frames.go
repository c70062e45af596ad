package tiff

import (
	"fmt"
	"math"
	"slices"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/raster"
)

// A framer cuts a stack into frames.
type framer struct {
	*reader
	*stack
	first     *page
	start     int    // the number of the first page in the file
	onlyStack bool   // the file has no other
	pageBytes uint64 // from one page's pixels to the next, if they are found without directories

	// The axes that count the frames, the planes of a volume and the channels. One that the stack lacks has length 1.
	time, depth, channel axis
}

// emitAll emits the frames of the stack.
func (f *framer) emitAll() error {
	if err := f.assignAxes(); err != nil {
		return err
	}
	frame := raster.Frame{Shape: npy.Shape{f.first.height, f.first.width}, Alone: f.onlyStack && f.time.length == 1, Hint: f.hint()}
	if f.depth.length > 1 {
		frame.Shape = slices.Insert(frame.Shape, 0, f.depth.length)
	}
	if err := f.CheckShape(frame.Shape); err != nil {
		return err
	}
	channels := f.channel.length
	if f.looksUpColours() {
		channels = 3
	} else if f.first.photometric == palette {
		f.Notes.Addf("the values are the numbers in the TIFF's palette, as in tifffile, and not its colours")
	}
	for t := range f.time.length {
		reached := false // the choice of a channel was not refused
		values, err := f.PickChannel(channels, f.model(), func(channel int) ([]float64, error) {
			reached = true
			return f.readChannel(t, channel)
		})
		if err != nil {
			if !reached && !f.Channel.Given && !f.TimeAxis.Given && f.axes[0] == f.channel && f.time.length == 1 {
				return message.Advise(err, "if its channels are frames, pass {time-axis 0}")
			}
			return err
		}
		frame.Values = values
		if err := f.Emit(frame); err != nil {
			return err
		}
	}
	return nil
}

func (a axis) isChannel() bool { return a.name == 'C' || a.name == 'S' }

// findTime returns the place of the axis that counts the frames, or -1.
func (f *framer) findTime() (int, error) {
	switch {
	case f.TimeAxis.None:
		return -1, nil
	case f.TimeAxis.Given && (!f.TimeAxis.IsFirst() || f.axes[0].stride > 0):
		return f.FindTime(shapeOf(f.axes))
	}
	if time := slices.IndexFunc(f.axes, func(a axis) bool { return a.name == 'T' }); time >= 0 {
		return time, nil
	}
	return slices.IndexFunc(f.axes, func(a axis) bool { return a.stride > 0 && a.name != 'Z' && !a.isChannel() }), nil
}

// assignAxes finds time. Of the other axes, one may hold channels and one the planes of a volume.
func (f *framer) assignAxes() error {
	time, err := f.findTime()
	if err != nil {
		return err
	}
	f.time, f.depth, f.channel = axis{length: 1}, axis{length: 1}, axis{length: 1}
	for i, a := range f.axes {
		role := &f.depth
		if i == time {
			role = &f.time
		} else if a.isChannel() {
			role = &f.channel
		}
		switch {
		case a.stride == 0 && role != &f.depth:
			return f.blame(f.start, unreadf("its axes are %s, and time or channels along the rows or columns of a page are not read", describe(f.axes)))
		case a.stride == 0 || a.length == 1:
		case role.length > 1:
			return f.blame(f.start, unreadf("its axes are %s, and beside time a frame has room for one axis of planes and one of channels", describe(f.axes)))
		default:
			*role = a
		}
	}
	return nil
}

// hint names the other way to read a stack whose pages may be frames as well as planes.
func (f *framer) hint() string {
	switch {
	case f.TimeAxis.Given:
	case f.ofSlices:
		return "{time-axis none} makes one volume of these slices"
	case f.time.length == 1 && f.depth.length > 1:
		return fmt.Sprintf("{time-axis %d} makes a frame of each plane", slices.Index(f.axes, f.depth))
	}
	return ""
}

// looksUpColours reports whether a channel is wanted of the colours in a palette.
func (f *framer) looksUpColours() bool {
	return f.first.photometric == palette && f.Channel.Given && f.channel.length == 1
}

func (f *framer) model() raster.Model {
	const unspecified = 0 // The other kinds of extra sample are alpha.
	p := f.first
	ofSamples := p.samples > 1 && f.channel.stride == 1
	switch {
	case f.looksUpColours(), ofSamples && p.photometric == rgb:
		return raster.RGB
	case ofSamples && p.samples == 2 && p.number(tagExtraSamples, unspecified) != unspecified:
		return raster.Grey
	}
	return raster.Unrelated
}

// readChannel returns one channel of a frame. It takes memory for the pixels only once it has checked all their pages.
func (f *framer) readChannel(time, channel int) ([]float64, error) {
	type plane struct {
		*page
		number, sample int
	}
	var planes []plane
	for z := range f.depth.length {
		at := time*f.time.stride + z*f.depth.stride + channel*f.channel.stride
		p, number, err := f.findPage(at / f.first.samples)
		if err != nil {
			return nil, f.blame(number, err)
		}
		planes = append(planes, plane{p, number, at % f.first.samples})
	}
	size := f.first.height * f.first.width
	values := make([]float64, len(planes)*size)
	for z, p := range planes {
		dst := values[z*size:][:size]
		err := f.unpacker.readSample(dst, p.page, p.sample)
		if err == nil && f.looksUpColours() {
			err = p.lookUp(dst, channel)
		}
		if err != nil {
			return nil, f.blame(p.number, err)
		}
		noteMeaning(f.Notes, p.page)
	}
	return values, nil
}

// findPage returns a page of the stack, and its number in the file.
func (f *framer) findPage(inStack int) (p *page, number int, err error) {
	number = f.start + inStack
	switch {
	case f.pageBytes > 0:
		p, err = f.first.shifted(uint64(inStack) * f.pageBytes)
		return p, number, err
	case f.pageOf != nil:
		inFile, err := f.pageOf(inStack)
		if err != nil {
			return nil, number, err
		}
		number = inFile
	}
	if p, err = f.page(number); err == nil && (p.height != f.first.height || p.width != f.first.width || p.samples != f.first.samples) {
		err = faultf("it is %s, and page %d is %s", shapeOf(p.ownAxes()), f.start, shapeOf(f.first.ownAxes()))
	}
	return p, number, err
}

// lookUp replaces numbers in the palette by one channel of their colours.
func (p *page) lookUp(values []float64, channel int) error {
	const mostBits = 16
	entries := 1 << min(p.bits, mostBits)
	colours := p.numbers(tagColorMap, 3*entries)
	for i, x := range values {
		if x < 0 || x >= float64(entries) || len(colours) < 3*entries {
			return fault("its palette has too few colours")
		} else if !math.IsNaN(x) {
			values[i] = float64(colours[channel*entries+int(x)])
		}
	}
	return nil
}
