// Package formats owns the formats in which a graph is written, with a file for each. It recognises
// the format of a file, and reads it into [Rows]: names, and spans, events or samples of points. It
// builds no filtration.
package formats

import (
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// all is the table of formats. Where several recognise a file, the first has it.
var all = []*format{
	&eventsFormat,
	&contactsFormat,
	&intervalsFormat,
	&edgesFormat,
	&matrixFormat,
	&konectFormat,
	&dimacsFormat,
	&mtxFormat,
	&pointsFormat,
	&changesFormat,
	&graphMLFormat,
	&gexfFormat,
	&gmlFormat,
	&pajekFormat,
	&adjacencyListFormat,
	&edgeListFormat,
	&lglFormat,
	// Only a series has these; see package frames.
	{name: option.Grid},
	{name: option.Signals},
}

// A format is a way to write a graph in a file. One that has neither a syntax nor read is a table
// whose columns have roles, and package roles recognises it.
type format struct {
	name string

	// syntax is set for a format that is not rows of fields.
	syntax *graphSyntax

	// read is set for rows of fields that the format lays out in its own way.
	read func(r *Reader, top table.Sample) error
	// signed, if set, reports whether the file names the format at its top. It is asked before the delimiter is known.
	signed func(t *table.Reader, top table.Sample) bool
	// looks, if set, reports whether the first rows have the shape of the format.
	looks  func(top table.Sample) bool
	spaced bool // spaces part the fields, whatever else the lines hold

	contacts   bool // it may hold contacts, which need a window
	unweighted bool // it never holds weights
}

// Names lists the names that Options.Format takes.
func Names() []string {
	names := make([]string, len(all))
	for i, f := range all {
		names[i] = f.name
	}
	return names
}

// find returns the first format that fits, or one with no name and no parts.
func find(fits func(*format) bool) *format {
	if i := slices.IndexFunc(all, fits); i >= 0 {
		return all[i]
	}
	return &format{}
}

func named(name string) *format {
	return find(func(f *format) bool { return f.name == name })
}

// WithFormat returns the options for a file of another format, without those that went
// with the old one.
func WithFormat(o option.Options, name string) option.Options {
	if name == o.Format {
		return o
	}
	f := named(name)
	if o.Format == option.Signals { // Its window counts rows, and is no time.
		o.Window = ""
	}
	o.Format, o.Columns, o.Heading, o.Header, o.Skip, o.Radius = name, "", "", "", 0, ""
	o.Zero, o.Box, o.Step = "", "", ""
	if !f.contacts {
		o.Window = ""
	}
	if f.unweighted {
		o.Combine = ""
	}
	o.Descending = o.Descending && !f.unweighted
	if !f.unweighted && !f.contacts || name == option.Events {
		o.Bin, o.Overlap = "", ""
	}
	return o
}

// Check reports options that are wrong whatever a file holds.
func Check(o option.Options) error {
	if o.Format != "" && named(o.Format).name == "" {
		return message.OptionError("{format} takes one of %s, not %s", strings.Join(Names(), ", "), message.Show(o.Format))
	}
	return o.Check()
}
