package roles

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// Candidates are the schemas that a table may have.
type Candidates struct {
	// Usual are tried first, and All where those do not settle the table.
	Usual, All []Schema
	// Suggest lists the options to offer for a table of so many columns that fits none for sure.
	Suggest func(columns int) []string
	// Series says that the table holds frames, and Several that it is one of several files of them.
	Series, Several bool
}

// OfGraph returns the candidates for a table that holds one filtration.
func OfGraph() Candidates {
	return Candidates{Usual: usualSchemas, All: allSchemas, Suggest: suggestForGraph}
}

// A planner works out a Plan from the top of a table and the options.
type planner struct {
	Plan
	table       *table.Reader
	sample      table.Sample
	options     option.Options
	headerGiven string // "yes" or "no" if it is known whether there is a header
	choice      Choice

	candidates Candidates
	allowed    []Schema // the usual candidates that fit the options, or all that fit if no usual one does
	wider      []Schema // all the candidates that fit the options
}

// MakePlan finds the header of a table and the role of each column, from the sample at its top.
// It reads no row. A header with the usual names decides. Failing that the shapes of the cells
// do, and then the words of an unusual header.
func MakePlan(t *table.Reader, sample table.Sample, o option.Options, candidates Candidates) (*Plan, error) {
	p := &planner{table: t, sample: sample, options: o, headerGiven: o.HeaderOf(t), candidates: candidates}
	err := p.planBySchemas()
	p.sample = sample
	if candidates.Series && o.Format == "" && o.Columns == "" && table.HasMatrixPerTime(sample.Rows) && (err != nil || p.Width < len(sample.Rows[0].Cells)) {
		return nil, t.FileError("this looks like a matrix for each time, one below another; for that, pass {format matrix}")
	}
	if err == nil && p.tookAxesForNames() {
		o.Format = option.Points
		return MakePlan(t, sample, o, candidates)
	}
	if err == nil && t.Streaming && p.wantsCloud(nil) && o.Heading == "" && table.UsualWidth(sample.Rows) > 3 { // Two rows of a pipe are too few to overrule the schemas.
		t.Streaming = false
		defer func() { t.Streaming = true }()
		return MakePlan(t, t.Sample(), o, candidates)
	}
	if p.wantsCloud(err) {
		if planned, cloudErr := p.planCloud(); planned {
			err = cloudErr
		}
	} else if err == nil {
		p.findFramesOfPoints()
	}
	if err != nil {
		return nil, err
	}
	return &p.Plan, nil
}

// planBySchemas plans by the one of the candidates that fits.
func (p *planner) planBySchemas() (err error) {
	if p.choice, err = ParseChoice("{columns}", p.options.Columns); err != nil {
		return err
	}
	if err := p.narrow(); err != nil {
		return err
	}
	p.allowForRowNames()
	found, err := p.findHeader()
	switch {
	case found:
		err = p.reconsider(err)
	case p.choice.ByHeader != nil && len(p.sample.Rows) > 0 && p.headerGiven != "no":
		found, err = p.inferHeader(p.wider)
		if !found {
			err = p.missingHeader()
		}
	case err == nil:
		err = p.planWithoutUsualNames()
	}
	if err := cmp.Or(p.checkOnePointARow(err != nil), err); err != nil {
		return err
	}
	p.findUnits()
	p.preferTracks()
	return p.checkSplitDates()
}

// narrow lists the formats that fit the options.
func (p *planner) narrow() error {
	o := p.options
	format := o.Format
	if format == "" && o.Radius != "" {
		format = option.Points
	} else if format == "" && o.Window != "" {
		format = option.Contacts
	}
	usual, all := p.candidates.Usual, p.candidates.All
	fitting := func(schemas []Schema) []Schema {
		return slices.DeleteFunc(slices.Clone(schemas), func(s Schema) bool {
			_, unfit := s.Foreign(p.choice.At)
			_, short := s.Lacks(p.choice.At)
			untimed := o.Bin != "" && format == "" && s.Kind == KindWeights && o.Columns == ""
			return unfit || short && o.Columns != "" && p.choice.ByHeader == nil || format != "" && format != s.Name || untimed
		})
	}
	p.allowed, p.wider = fitting(usual), fitting(all)
	if len(p.allowed) == 0 {
		p.allowed = p.wider
	}
	if i := slices.IndexFunc(slices.Concat(usual, all), func(s Schema) bool { return s.Name == format }); i >= 0 && len(p.allowed) == 0 {
		s := &slices.Concat(usual, all)[i]
		if foreign, unfit := s.Foreign(p.choice.At); unfit {
			return message.OptionError("the format %s has no role %s; write _ in {columns} for a column to skip", format, foreign)
		}
		missing, _ := s.Lacks(p.choice.At)
		return message.OptionError("the format %s needs the role %s in {columns}", format, missing)
	}
	if len(p.allowed) == 0 {
		return message.OptionError("{columns} %s fits no format: contacts have t,u,v, intervals u,v,start,end or u,v,start,duration, changes u,v,op,t, "+
			"edges u,v and perhaps w, and points t,id,x,y and perhaps z, or t,id,lat,lon", message.Show(o.Columns))
	}
	return nil
}

// checkSplitDates refuses dates such as 2 Jan 2024 where spaces part the columns.
func (p *planner) checkSplitDates() error {
	if p.table.Delimiter != table.Spaces || len(p.Body) == 0 {
		return nil
	}
	for column := range p.At.Width() {
		lacksDate := func(row table.Row) bool {
			return len(row.Cells) < max(column+3, 5) || table.KindOf(strings.Join(row.Cells[column:column+3], " ")) != table.Date
		}
		if !slices.ContainsFunc(p.Body, lacksDate) {
			return p.table.LineError(p.Body[0].Line, "has a date with spaces, which also part the columns; put such dates in quotes")
		}
	}
	return nil
}

// checkOnePointARow refuses a header such as time,x1,y1,x2,y2, which has the coordinates of several
// points side by side. The roles t,id,x,y,z would fit its columns, and make one point of them all.
func (p *planner) checkOnePointARow(planFailed bool) error {
	if p.options.Columns != "" || p.headerGiven == "no" || !planFailed && (p.Schema.Kind != KindPoints || !p.At.Has(ID)) {
		return nil
	}
	isAxis := func(cell string) bool {
		return slices.ContainsFunc(headerWords(cell), among("x", "y", "z", "lat", "lon", "lng", "latitude", "longitude"))
	}
	for _, row := range p.headerCandidates() {
		axes := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return !isAxis(cell) })
		if len(axes) < 4 || slices.ContainsFunc(row.Cells, table.IsMeasure) {
			continue
		}
		if planFailed && len(axes) >= len(row.Cells)-1 || !planFailed && isAxis(row.Cell(p.At[ID])) {
			return p.table.LineError(row.Line, "has the coordinates of several points side by side ("+message.ShowAll(axes)+
				"); write a row for each point and time, under the header t,id,x,y, as pandas.wide_to_long does")
		}
	}
	return nil
}
