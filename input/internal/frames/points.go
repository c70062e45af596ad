package frames

import (
	"fmt"
	"math"

	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/timesort"
	"github.com/vinestore/vinestore/internal/memory"
)

// readPoint takes a point with a time from the reader.
func (g *graphFile) readPoint(r *formats.Reader, at *roles.Layout) error {
	if g.options.Bin != "" {
		return g.file.Fail("{bin} is for rows of pairs, and these are points, of which each time is a frame")
	}
	time, err := r.Table.Time(at[roles.T])
	if err != nil {
		return err
	}
	row, err := g.rowAt(time, func(f *timedFrames) (framer, error) { return &pointFramer{timedFrames: f, globe: r.Points.Globe}, nil })
	if err != nil {
		return err
	}
	if err := formats.ReadSample(r, at); err != nil {
		return err
	}
	const kept = 1000 // samples, from which the reader tells whether the places are degrees
	sample := r.Samples[len(r.Samples)-1]
	row.Names[0], row.Numbers = g.id(sample.Point), sample.Place
	r.Samples = r.Samples[:min(len(r.Samples), kept)]
	r.Lines.Reset()
	return g.timed.add(row)
}

// A pointFramer makes a frame of the points of each time.
type pointFramer struct {
	*timedFrames
	globe   bool
	now     float64
	graph   subgraph
	samples []proximity.Sample // by the numbers in graph
}

func (p *pointFramer) reach(time float64) (inOrder bool, err error) {
	if len(p.samples) > 0 && time < p.now {
		return false, nil
	} else if time > p.now {
		err = p.finish()
	}
	p.now = time
	return true, err
}

func (p *pointFramer) take(row timesort.Row) error {
	switch point := p.graph.vertex(row.Names[0]); {
	case int(point) == len(p.samples):
		p.samples = append(p.samples, proximity.Sample{Point: point, Place: row.Numbers})
	case p.samples[point].Place == row.Numbers:
		p.notes.Count(1, "skipped %s", "repeated sample")
	case p.options.SkipIncomplete:
		p.notes.Count(1, "skipped %s of a point at one time", "second position")
	default:
		p.label = timeLabel(p.now, p.dates)
		return p.errorAt(row.Place, "puts the point "+message.Show(p.names.List[row.Names[0]])+" in a second place at one time; {skip-incomplete} keeps the first")
	}
	return nil
}

func (p *pointFramer) finish() error {
	if len(p.samples) == 0 {
		return nil
	}
	names, _ := p.graph.take(p.names)
	samples := p.samples
	p.samples, p.during = p.samples[:0], [2]float64{p.now, p.now}
	return p.emitPoints(p.lastPath(), timeLabel(p.now, p.dates), names, samples, p.globe)
}

// emitPoints emits the graph in which each pair within the radius is weighted by its distance.
func (s *graphReader) emitPoints(file, label string, names []string, samples []proximity.Sample, globe bool) (err error) {
	radius := math.Inf(1)
	s.label = label
	if s.options.Radius != "" {
		if radius, err = option.ParseRadius(s.options.Radius); err != nil {
			return err
		}
	} else if err := checkAllPairs(file, len(names)); err != nil {
		return err
	}
	places, placed := make([][3]float64, len(names)), make([]bool, len(names))
	for _, sample := range samples {
		if placed[sample.Point] && places[sample.Point] != sample.Place {
			return &message.Error{File: file, Cause: "it puts the point " + message.Show(names[sample.Point]) + " in two places"}
		}
		places[sample.Point], placed[sample.Point] = sample.Place, true
	}
	spans, err := build.PairsWithin(places, radius, globe)
	if err != nil {
		return &message.Error{File: file, Cause: err.Error() + "; a smaller {radius} joins fewer points"}
	}
	return s.emitGraph(file, label, names, spans)
}

// checkAllPairs refuses a frame whose complete graph cannot fit in memory, before any of it is built.
func checkAllPairs(file string, points int) error {
	const leastBytesOfAPair = 64 // its span, in two copies while they are sorted, and then its edge and value
	all := memory.Exceeded{Need: int64(points) * int64(points-1) / 2 * leastBytesOfAPair, Limit: memory.Limit()}
	if all.Need <= all.Limit {
		return nil
	}
	return &message.Error{File: file, Cause: fmt.Sprintf("joining all pairs of its %d points %v; a {radius} joins fewer", points, &all)}
}
