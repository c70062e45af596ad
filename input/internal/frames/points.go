package frames

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/input/internal/cloud"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/timesort"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// A timesort.Row has room for three coordinates, so a point with more takes several rows, or pieces. They
// share their time and place, and thus stay together when rows are sorted.
const axesInPiece = 3

// The places in the Names of a piece.
const (
	nameOfPoint = iota // or -1 if the points have no names
	numberOfPiece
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
	row, err := g.rowAt(time, func(f *timedFrames) (framer, error) {
		return &pointFramer{timedFrames: f, named: at.Has(roles.ID), cloud: cloud.Cloud{Axes: r.Axes(), Globe: r.Points.Globe}}, nil
	})
	if err != nil {
		return err
	}
	p, _ := g.timed.framer.(*pointFramer) // With any other framer, the series has bins.
	if p.named != at.Has(roles.ID) || p.cloud.Globe != r.Points.Globe || p.cloud.Axes != r.Axes() {
		return g.file.Fail("its points differ from those of the files before it in their coordinates, or in having names; give the same roles in {columns}")
	}
	if err := formats.ReadSample(r, at); err != nil {
		return err
	}
	last := len(r.Samples) - 1
	p.reading, row.Names[nameOfPoint] = r.AppendPlace(p.reading[:0], last), -1
	if p.named {
		row.Names[nameOfPoint] = g.id(r.Samples[last].Point)
	}
	const kept = 1000 // samples, from which the reader tells whether the places are degrees
	r.KeepSamples(kept)
	for piece := range slices.Chunk(p.reading, axesInPiece) {
		copy(row.Numbers[:], piece)
		if err := g.timed.add(row); err != nil {
			return err
		}
		row.Names[numberOfPiece]++
	}
	return nil
}

// A pointFramer makes a frame of the points of each time.
type pointFramer struct {
	*timedFrames
	named   bool
	reading []float64 // the place of the point that is being read

	now    float64
	ids    vertexname.Subset
	cloud  cloud.Cloud // by the numbers in ids, or else in the order of the rows
	place  []float64   // of the point whose pieces are coming
	pieces int         // that have come of it
}

func (p *pointFramer) reach(time float64) (inOrder bool, err error) {
	if p.cloud.Len() > 0 && time < p.now {
		return false, nil
	} else if time > p.now {
		err = p.finish()
	}
	p.now = time
	return true, err
}

func (p *pointFramer) take(row timesort.Row) error {
	c := &p.cloud
	p.place = slices.Grow(p.place[:0], c.Axes)[:c.Axes]
	copy(p.place[row.Names[numberOfPiece]*axesInPiece:], row.Numbers[:])
	p.pieces++
	if p.pieces*axesInPiece < c.Axes {
		return nil
	}
	p.pieces = 0
	point, isNew := int32(0), true
	if p.named {
		point, isNew = p.ids.Number(row.Names[nameOfPoint])
	}
	switch {
	case isNew:
		c.Coordinates = append(c.Coordinates, p.place...)
	case slices.Equal(c.Place(int(point)), p.place):
		p.notes.Count(1, "skipped %s", "repeated sample")
	case p.options.SkipIncomplete:
		p.notes.Count(1, "skipped %s of a point at one time", "second position")
	default:
		p.label = timeLabel(p.now, p.dates)
		return p.errorAt(row.Place, "puts the point "+message.Show(p.names.List[row.Names[nameOfPoint]])+" in a second place at one time; {skip-incomplete} keeps the first")
	}
	return nil
}

func (p *pointFramer) finish() error {
	c := p.cloud
	if c.Len() == 0 {
		return nil
	}
	names := p.ids.Take(p.names)
	if !p.named {
		names = vertexname.Numerals(c.Len())
	}
	p.cloud.Coordinates, p.during = c.Coordinates[:0], [2]float64{p.now, p.now}
	return p.emitCloud(p.lastPath(), timeLabel(p.now, p.dates), names, &c)
}

// emitStillPoints emits a file of points without times, which the reader has kept.
func (g *graphFile) emitStillPoints() error {
	r := g.reader
	g.label = g.file.Label
	c := cloud.Cloud{Axes: r.Axes(), Globe: r.Points.Globe}
	var place []float64
	for i, sample := range r.Samples { // The reader numbers the points in the order of their first rows.
		place = r.AppendPlace(place[:0], i)
		if int(sample.Point) == c.Len() {
			c.Coordinates = append(c.Coordinates, place...)
		} else if !slices.Equal(c.Place(int(sample.Point)), place) {
			return g.file.Fail("it puts the point %s in two places", message.Show(r.Names.List[sample.Point]))
		}
	}
	return g.emitCloud(g.file.File.Name, g.file.Label, r.Names.List, &c)
}

// emitCloud emits the graph in which each pair within the radius is weighted by its distance.
func (s *graphReader) emitCloud(file, label string, names []string, c *cloud.Cloud) (err error) {
	radius := math.Inf(1)
	s.label = label
	if s.options.Radius != "" {
		if radius, err = option.ParseRadius(s.options.Radius); err != nil {
			return err
		}
	}
	box, err := s.options.BoxLengths()
	if err != nil {
		return err
	}
	spans, err := c.Pairs(radius, box)
	if err != nil {
		return &message.Error{File: file, Cause: err.Error()}
	}
	return s.emitGraph(file, label, names, spans)
}
