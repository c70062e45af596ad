package plot

import (
	"context"
	"fmt"
	"image/color"
	"iter"
	"math"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/plot/sample"
)

const (
	// maxMoments is about as many samples as a page can show apart.
	maxMoments = 600
	// maxNamedVines is the most vines that the legend lists one by one.
	maxNamedVines = 12
	// maxDottedMoments is the most samples that each get a dot.
	maxDottedMoments = 30
)

// A vineyard draws the deaths of some vines over time, above their births.
type vineyard struct {
	history sample.History
	moments []sample.Moment
	vines   []sample.Vine
	time    scale
	// shades tells each vine from the others of its dimension.
	shades []float64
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
	v.chooseShades()

	time := axis{v.history.Unit(), v.timeTicks(s.width - axisRoom)}
	return figure{
		title:  s.info.Name + ", vines up to " + s.moment(),
		legend: v.legend(),
		notes:  v.notes(total),
		panels: []*gonum.Plot{
			v.panel(s, axis{ticks: time.ticks}, "death", func(p sample.Point) float64 { return p.Death }),
			v.panel(s, time, "birth", func(p sample.Point) float64 { return p.Birth }),
		},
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

// firstDim returns the dimension in which a vine first appears.
func firstDim(vine sample.Vine) int {
	return vine.Points[max(0, slices.IndexFunc(vine.Points, func(p sample.Point) bool { return p.Present }))].Dim
}

func (v *vineyard) chooseShades() {
	shades := []float64{0, -0.6, 0.6, 0.3, -0.3, 0.75}
	var seen [2]int
	for _, vine := range v.vines {
		dim := firstDim(vine)
		v.shades = append(v.shades, shades[seen[dim]%len(shades)])
		seen[dim]++
	}
}

func (v *vineyard) legend() []legendEntry {
	var entries []legendEntry
	for i, vine := range v.vines {
		dim := firstDim(vine)
		ink, name := dimColor(dim), dimName(dim)
		if len(v.vines) <= maxNamedVines {
			ink, name = shade(ink, v.shades[i]), fmt.Sprintf("vine %d, %s", vine.Number, name)
		}
		if entry := (legendEntry{mark{square, legendRadius, ink, ink}, name}); !slices.Contains(entries, entry) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// timeTicks marks frames by their labels if they have any, and else whole
// frames or versions by number.
func (v *vineyard) timeTicks(length vg.Length) []gonum.Tick {
	var labelled []gonum.Tick
	for _, m := range v.moments {
		if v.history.ByFrame && m.Label != "" {
			label := oneLine(m.Label, textStyle(smallText), length/4)
			labelled = append(labelled, gonum.Tick{Value: v.time.place(m.Frame), Label: label})
		}
	}
	switch {
	case len(labelled) > 1:
		return thinned(labelled, length)
	case v.history.End < 1:
		return []gonum.Tick{{Value: v.time.place(0), Label: "0"}}
	case v.history.End < maxTicks:
		return v.time.ticksFor(int(v.history.End))
	}
	return v.time.ticks(length)
}

// panel plots one end of every vine against time.
func (v *vineyard) panel(s subject, time axis, name string, end func(sample.Point) float64) *gonum.Plot {
	var extent sample.Extent
	infinite := false
	for _, vine := range v.vines {
		for _, p := range vine.Points {
			if p.Present {
				extent.Include(end(p))
				infinite = infinite || math.IsInf(end(p), 0)
			}
		}
	}
	values := newScale(extent, s.version.Dates(), s.version.Descending(), infinite)
	var ticks []gonum.Tick
	if extent.Known {
		ticks = values.uprightTicks(s.height/2 - axisRoom/2)
	}
	return newPanel(time, axis{values.label(name), values.withInfinity(ticks)}, func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if infinite {
			y := values.place(math.Inf(1))
			c.StrokeLines(dashedLine(), []vg.Point{at(0, y), at(1, y)})
		}
		for i, vine := range slices.Backward(v.vines) {
			for first, last := range stretches(vine.Points) {
				var line []vg.Point
				for j := first; j <= last; j++ {
					line = append(line, at(v.time.place(v.history.Time(v.moments[j])), values.place(end(vine.Points[j]))))
				}
				v.drawLine(c, line, shade(dimColor(vine.Points[first].Dim), v.shades[i]))
			}
		}
	})
}

// stretches yields the first and last index of each run of points in which a
// vine is present and keeps its dimension.
func stretches(points []sample.Point) iter.Seq2[int, int] {
	return func(yield func(first, last int) bool) {
		first := 0
		for i, p := range points {
			if i+1 < len(points) && points[i+1].Present == p.Present && points[i+1].Dim == p.Dim {
				continue
			}
			if p.Present && !yield(first, i) {
				return
			}
			first = i + 1
		}
	}
}

func (v *vineyard) drawLine(c draw.Canvas, line []vg.Point, ink color.Color) {
	width := vg.Length(1)
	if len(v.moments) > maxMoments/3 {
		width = 0.6
	}
	c.StrokeLines(draw.LineStyle{Color: ink, Width: width}, line)
	if len(line) == 1 || len(v.moments) <= maxDottedMoments {
		for _, point := range line {
			mark{circle, 1.3, ink, ink}.draw(c, point)
		}
	}
}
