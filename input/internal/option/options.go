// Package option owns the options of a reader: which values each takes, and what they mean as numbers.
package option

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
)

// Options has the fields of input.Options, which describes them. The two types convert to one
// another, so the compiler keeps them alike.
type Options struct {
	Format, Columns, ValueColumns                    string
	Window, Radius, Bin, Overlap                     string
	Nodes                                            string
	Bipartite, SkipIncomplete                        bool
	Vertices                                         string
	Descending                                       bool
	Zero, Combine, Box                               string
	Missing, VerticesAt                              string
	KeepOrder                                        bool
	TimeAxis, Channel, Mask, Step                    string
	Sheet, Header                                    string
	Skip                                             int
	Delimiter, Decimal, DateOrder, Encoding, Comment string
	ExactNames                                       bool
	Heading, Declared, Masked                        string
}

// The formats that the readers tell apart by name. Package formats has the list of all.
const (
	Events    = "events"
	Contacts  = "contacts"
	Intervals = "intervals"
	Changes   = "changes"
	Edges     = "edges"
	Points    = "points"
	Matrix    = "matrix"
	Grid      = "grid"
	Signals   = "signals"
	Konect    = "konect"
	Dimacs    = "dimacs"
	Mtx       = "mtx"
)

// Dialect returns the options that say how a text table is written.
func (o Options) Dialect() table.Dialect {
	return table.Dialect{
		Encoding: o.Encoding, Delimiter: o.Delimiter, Decimal: o.Decimal, DateOrder: o.DateOrder, Comment: o.Comment, Skip: o.Skip,
	}
}

// HeaderOf returns "yes" or "no" if the kind of file or the options say whether a table has a header, and
// else "".
func (o Options) HeaderOf(t *table.Reader) string { return cmp.Or(t.Header, o.Header) }

// Check reports options that are wrong whatever a file holds. Package formats checks the name of the
// format.
func (o Options) Check() (err error) {
	switch {
	case !slices.Contains([]string{"", "active", "all"}, o.Vertices):
		return message.OptionError("{vertices} takes active or all, not %s", message.Show(o.Vertices))
	case !slices.Contains([]string{"", "yes", "no"}, o.Header):
		return message.OptionError("{header} takes yes or no, not %s", message.Show(o.Header))
	case !slices.Contains([]string{"", ZeroWeight, ZeroAbsent}, o.Zero):
		return message.OptionError("{zero} takes weight or absent, not %s", message.Show(o.Zero))
	case !slices.Contains([]string{"", CombineFirst, CombineSum, CombineMean, CombineMin, CombineMax}, o.Combine):
		return message.OptionError("{combine} takes first, sum, mean, min or max, not %s", message.Show(o.Combine))
	case o.Box != "" && o.Format != "" && o.Format != Points:
		return message.OptionError("{box} is for points, and not for the format %s", o.Format)
	case o.Format == Signals:
		_, _, err = o.Windows()
	case o.Step != "":
		return message.OptionError("{step} needs {format signals}")
	case o.Window != "" && o.Radius != "":
		return message.OptionError("{window} is for contacts and {radius} is for points; give one of them")
	case o.Window != "":
		_, err = ParseWindow(o.Window)
	case o.Radius != "":
		_, err = ParseRadius(o.Radius)
	}
	if err == nil && o.Bin+o.Overlap != "" {
		_, err = o.Bins()
	}
	if err == nil {
		_, err = o.BoxLengths()
	}
	return err
}

// CheckNoSeries refuses the options that only a series has.
func (o Options) CheckNoSeries() error {
	if o.Missing != "" {
		return message.OptionError("{missing} needs {frames}; a sweep keeps the last value in a gap")
	}
	for _, only := range []struct {
		name  string
		given bool
	}{
		{"vertices-at", o.VerticesAt != ""}, {"keep-order", o.KeepOrder}, {"time-axis", o.TimeAxis != ""},
		{"channel", o.Channel != ""}, {"mask", o.Mask != ""}, {"step", o.Step != ""},
	} {
		if only.given {
			return message.OptionError("{%s} needs {frames}", only.name)
		}
	}
	return nil
}

// ForValues returns the options for a file of values on a graph, without those that concern only the file
// of the graph.
func (o Options) ForValues() Options {
	return Options{
		ValueColumns: o.ValueColumns, Descending: o.Descending, Missing: o.Missing, VerticesAt: o.VerticesAt,
		KeepOrder: o.KeepOrder, TimeAxis: o.TimeAxis, Channel: o.Channel, Mask: o.Mask, Step: o.Step,
		Delimiter: o.Delimiter, Decimal: o.Decimal, DateOrder: o.DateOrder, Encoding: o.Encoding, Comment: o.Comment, ExactNames: o.ExactNames,
		Sheet: o.Sheet, Nodes: o.Nodes, Declared: o.Declared,
	}
}

// What Options.Missing takes.
const (
	MissingKeep   = "keep"
	MissingAbsent = "absent"
)

// What Options.Zero takes.
const (
	ZeroWeight = "weight"
	ZeroAbsent = "absent"
)

// What Options.Combine takes.
const (
	CombineFirst = "first"
	CombineSum   = "sum"
	CombineMean  = "mean"
	CombineMin   = "min"
	CombineMax   = "max"
)

// Combines reports whether a repeated pair weighs anything but the first of its weights to enter.
func (o Options) Combines() bool { return o.Combine != "" && o.Combine != CombineFirst }
