package plot

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
)

// A timeline places the moments of a history on an axis.
type timeline struct {
	of      subject
	unit    sample.Unit
	moments []sample.Moment
	scale   scale
}

func (s subject) timeline(unit sample.Unit, moments []sample.Moment) timeline {
	var extent sample.Extent
	for _, m := range moments {
		extent.Include(unit.Time(m))
	}
	t := timeline{s, unit, moments, newScale(extent, false, false, false)}
	t.scale.whole = true
	return t
}

// tiled returns the timeline on which a cell for each moment fills the axis.
func (t timeline) tiled() timeline {
	t.scale = t.scale.tiled(len(t.moments))
	return t
}

func (t timeline) places() []float64 {
	places := make([]float64, len(t.moments))
	for i, m := range t.moments {
		places[i] = t.scale.place(t.unit.Time(m))
	}
	return places
}

// axis marks frames by their labels if they have any, and is then named for what those are, if that
// is known. Else it marks whole frames or versions by number.
func (t timeline) axis(length vg.Length) axis {
	if t.unit == sample.Versions || !slices.ContainsFunc(t.moments, sample.Moment.Labelled) {
		return axis{string(t.unit), t.scale.ticks(length)}
	}
	frames := slices.DeleteFunc(slices.Clone(t.moments), func(m sample.Moment) bool { return m.Frame != math.Trunc(m.Frame) })
	dates, name := t.dates(frames), ""
	switch {
	case dates != nil:
		name = "time (UTC)"
	case t.of.clock.Signals:
		name = "start of window"
	case t.of.clock.Bins && t.of.clock.Seconds:
		name = "time (s)"
	case t.of.clock.Bins:
		name = "time"
	}
	if ticks := t.roundDateTicks(frames, dates, length); len(ticks) > 1 {
		return axis{name, ticks}
	}
	return axis{name, t.labelTicks(frames, length)}
}

// dates returns the Unix time of each frame, or nil if any label is no date.
func (t timeline) dates(frames []sample.Moment) (dates []float64) {
	for _, m := range frames {
		date, ok := t.of.clock.Date(m.Label)
		if !ok {
			return nil
		}
		dates = append(dates, date)
	}
	return dates
}

// roundDateTicks marks round dates, such as the first of each month. That takes frames which follow
// one another at one pace, and enough of them that no tick suggests a finer time than they have.
func (t timeline) roundDateTicks(frames []sample.Moment, dates []float64, length vg.Length) []gonum.Tick {
	last := len(dates) - 1
	if last < 2*maxTicks || dates[last]-dates[0] < maxTicks {
		return nil
	}
	pace := (dates[last] - dates[0]) / (frames[last].Frame - frames[0].Frame)
	for i, m := range frames {
		// Months differ in length, and so stray from the pace by a tenth of a frame.
		if math.Abs((dates[i]-dates[0])/pace-(m.Frame-frames[0].Frame)) > 0.2 {
			return nil
		}
	}
	calendar := t.scale
	calendar.low = dates[0] + pace*(t.scale.low-frames[0].Frame)
	calendar.high = dates[0] + pace*(t.scale.high-frames[0].Frame)
	calendar.dates, calendar.whole = true, false
	return calendar.ticks(length)
}

// labelTicks marks as many evenly spaced frames as have room for their labels.
func (t timeline) labelTicks(frames []sample.Moment, length vg.Length) []gonum.Tick {
	extension := sharedExtension(frames)
	for step := 1 + len(frames)/(maxTicks+1); ; step += 1 + step/16 {
		var ticks []gonum.Tick
		for i := 0; i < len(frames); i += step {
			label := cmp.Or(strings.TrimSuffix(t.of.shownLabel(frames[i].Label), extension), strconv.Itoa(int(frames[i].Frame)))
			ticks = append(ticks, gonum.Tick{Value: t.scale.place(frames[i].Frame), Label: oneLine(label, textStyle(smallText), max(length/4, minLabelRoom))})
		}
		if !crowded(ticks, length) {
			return ticks
		}
	}
}

// sharedExtension returns the extension, such as ".csv", that all the labels end in, or else "".
func sharedExtension(frames []sample.Moment) string {
	if len(frames) < 2 {
		return ""
	}
	extension := path.Ext(frames[0].Label)
	if len(extension) < 2 || !unicode.IsLetter(rune(extension[1])) ||
		slices.ContainsFunc(frames, func(m sample.Moment) bool { return !strings.HasSuffix(m.Label, extension) }) {
		return ""
	}
	return extension
}

// minLabelRoom holds a date with its time of day.
const minLabelRoom vg.Length = 80
