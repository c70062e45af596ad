package plot

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/plot/sample"
)

const (
	// maxMoments is about as many samples as a page can show apart.
	maxMoments = 600
	// minStripHeight leaves room for a strip's name and a few ticks.
	minStripHeight vg.Length = 40
)

// A vineyard draws vines against time, in strips one above another.
type vineyard struct {
	history sample.History
	moments []sample.Moment
	vines   []sample.Vine
	time    scale
}

func vinesFigure(ctx context.Context, s subject) (figure, error) {
	v := vineyard{history: sample.NewHistory(s.dataset, s.info, s.version, sample.Affordable(s.info, maxMoments))}
	numbers, total, err := v.history.Longest(ctx, s.filter)
	if err != nil {
		return figure{}, err
	}
	if v.moments, v.vines, err = v.history.Trace(ctx, numbers...); err != nil {
		return figure{}, err
	}
	v.time = newScale(sample.Extent{Max: v.history.End, Known: true}, false, false, false)
	return figure{
		title:     s.info.Name + ", vines up to " + s.moment(),
		legend:    v.legend(),
		sideLabel: s.valueScale(nil).label("filtration value"),
		panels:    v.panels(s),
		notes:     v.notes(total),
	}, nil
}

func (v *vineyard) notes(total int) []string {
	var notes []string
	if total == 0 {
		notes = append(notes, "No vines.")
	}
	if len(v.vines) < total {
		notes = append(notes, longestNote(len(v.vines), total, "vines"))
	}
	if v.history.Sampled() {
		notes = append(notes, fmt.Sprintf("Sampled every %s %ss.", grouped(int64(v.history.Step)), v.history.Unit()))
	}
	return notes
}

// inDim returns the vines that have a bar of the dimension at some moment.
func (v *vineyard) inDim(dim int) []sample.Vine {
	return slices.DeleteFunc(slices.Clone(v.vines), func(vine sample.Vine) bool {
		return !slices.ContainsFunc(vine.Points, func(p sample.Point) bool { return p.Present && p.Dim == dim })
	})
}

func (v *vineyard) legend() []legendEntry {
	var entries []legendEntry
	for dim := range 2 {
		if ink := dimColor(dim); len(v.inDim(dim)) > 0 {
			entries = append(entries,
				legendEntry{endMark(ink, legendRadius, true), dimName(dim) + ", birth"},
				legendEntry{endMark(shade(ink, deathShade), legendRadius, true), dimName(dim) + ", death"})
		}
	}
	return entries
}

// strips gives each vine its own strip if the height allows, and else each dimension.
func (v *vineyard) strips(height vg.Length) []strip {
	var strips []strip
	switch n := len(v.vines); {
	case n == 0:
		return []strip{{}}
	case n == 1 || height/vg.Length(n) >= minStripHeight:
		for i, vine := range v.vines {
			strips = append(strips, strip{name: "vine " + strconv.Itoa(vine.Number), vines: v.vines[i : i+1]})
		}
	default:
		for dim := range 2 {
			if vines := v.inDim(dim); len(vines) > 0 {
				strips = append(strips, strip{name: dimName(dim), vines: vines})
			}
		}
	}
	return strips
}

func (v *vineyard) panels(s subject) []*gonum.Plot {
	var times []float64
	for _, m := range v.moments {
		times = append(times, v.time.place(v.history.Time(m)))
	}
	labelled := axis{v.history.Unit(), v.timeTicks(s.width - 1.5*axisRoom)}
	height := s.height - 1.5*axisRoom
	strips := v.strips(height)
	var panels []*gonum.Plot
	for i, strip := range strips {
		var time axis
		if i == len(strips)-1 {
			time = labelled
		}
		strip.times = times
		panels = append(panels, strip.panel(time, s, max(minStripHeight/2, height/vg.Length(len(strips))-pageMargin)))
	}
	return panels
}

// timeTicks marks frames by their labels if they have any, and else whole
// frames or versions by number.
func (v *vineyard) timeTicks(length vg.Length) []gonum.Tick {
	switch {
	case v.history.ByFrame && slices.ContainsFunc(v.moments, func(m sample.Moment) bool { return m.Label != "" }):
		return thinned(v.frameTicks(length/4), length)
	case v.history.End < 1:
		return []gonum.Tick{{Value: v.time.place(0), Label: "0"}}
	case v.history.End < maxTicks:
		return v.time.ticksFor(int(v.history.End))
	}
	return v.time.ticks(length)
}

// frameTicks has a tick for each whole frame, labelled within a width.
func (v *vineyard) frameTicks(width vg.Length) []gonum.Tick {
	var ticks []gonum.Tick
	for _, m := range v.moments {
		if m.Frame == math.Trunc(m.Frame) {
			label := cmp.Or(m.Label, strconv.Itoa(int(m.Frame)))
			ticks = append(ticks, gonum.Tick{Value: v.time.place(m.Frame), Label: oneLine(label, textStyle(smallText), width)})
		}
	}
	return ticks
}
