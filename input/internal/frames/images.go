package frames

import (
	"cmp"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/source"
)

// readsGrids reports whether the frames are known to be grids.
func (s *emitter) readsGrids() bool { return s.options.Format == option.Grid || s.series.Grid != nil }

// mayReadImages reports whether an image would be taken. It is, as the first file, if nothing says what the frames are.
func (s *emitter) mayReadImages() bool {
	return s.readsGrids() || s.fresh && s.series.Changing && s.options.Format == ""
}

// checkImageOptions refuses options for images that are wrong or would have no effect, and reads the mask.
func (s *emitter) checkImageOptions() error {
	o := &s.options
	_, channelErr := raster.ParseChannel(o.Channel)
	_, axisErr := raster.ParseTimeAxis(o.TimeAxis)
	if err := cmp.Or(channelErr, axisErr); err != nil {
		return err
	}
	if name := s.imageOption(); name != "" && !s.mayReadImages() {
		return message.OptionError("{%s} is for images and grids, and these frames are none", name)
	}
	return s.loadMask()
}

// imageOption returns the name of an option that is given and only suits grids, or "".
func (s *emitter) imageOption() string {
	if s.options.Channel != "" {
		return "channel"
	} else if s.options.Mask != "" {
		return "mask"
	}
	return ""
}

// rasterFile returns a file with the options for its axes and channels.
func (s *emitter) rasterFile(m *source.Member) *raster.File {
	f := &raster.File{Content: m.Content.Content, Name: m.File.Name, Notes: &s.notes}
	f.Channel, _ = raster.ParseChannel(s.options.Channel) // checkImageOptions has seen both.
	f.TimeAxis, _ = raster.ParseTimeAxis(s.options.TimeAxis)
	return f
}

// readImage reads a file that says itself that it holds pixels. As the first file, it makes the series one of grids.
func (s *gridReader) readImage(m *source.Member, format *source.ImageFormat) error {
	if !s.readsGrids() {
		s.options.Format = option.Grid
		if err := s.checkOptions(); err != nil {
			return err
		}
	}
	f := s.rasterFile(m)
	if !format.HasAxes {
		if err := s.refuseTimeAxis(f, format.Name); err != nil {
			return err
		}
	}
	f.Channel.OfMask = s.readsMask
	f.Emit = func(frame raster.Frame) error {
		label := ""
		if frame.Alone {
			label = m.Label
		}
		s.noteShape(frame.Shape, frame.Hint)
		return s.emitGrid(m, frame.Shape, engine.Frame{Label: label, Values: frame.Values})
	}
	return format.Read(f)
}

// refuseTimeAxis refuses to pick an axis of a first file that has none. Later files may differ in kind from
// the one for which the option is meant.
func (s *gridReader) refuseTimeAxis(f *raster.File, kind string) error {
	if s.fresh && !s.readsMask && !f.TimeAxis.IsFirst() {
		return f.Fail("{time-axis} is for arrays, TIFF and NIfTI, and in %s each image is a frame", kind)
	}
	return nil
}
