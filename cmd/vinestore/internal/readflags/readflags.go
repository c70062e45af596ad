// Package readflags owns the flags that say how an input file is read, one for each option of
// package input, and how they combine with the options that a dataset remembers.
package readflags

import (
	"encoding/json"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// Flags are the flags of one command.
type Flags struct {
	// Given holds what the command line says.
	Given input.Options
	set   *pflag.FlagSet
}

// AddTo adds the flags.
func (f *Flags) AddTo(flags *pflag.FlagSet) {
	f.set = flags
	define(flags, &f.Given)
}

// define adds a flag for each option, named by the option's JSON key. The options keep their values.
func define(flags *pflag.FlagSet, o *input.Options) {
	flags.StringVar(&o.Format, "format", o.Format, "the file's `FORMAT`, if it is not plain: "+strings.Join(input.Formats(), ", "))
	flags.StringVar(&o.Columns, "columns", o.Columns, "the `ROLES` of the columns, by position (t,u,v; _ skips one) or by header (u=From,v=To,t=Date)")
	flags.StringVar(&o.ValueColumns, "value-columns", o.ValueColumns, "the `ROLES` in a long file of values, by position or header (frame=Day,u=Town,value=Cases)")
	flags.StringVar(&o.Window, "window", o.Window, "the `TIME` for which a contact lasts: a number, or a duration such as 90s, 1h or 7d; negative looks back. For signals, the rows of a frame")
	flags.StringVar(&o.Radius, "radius", o.Radius, "the `DISTANCE` within which points are joined; in metres for lat and lon")
	flags.StringVar(&o.Bin, "bin", o.Bin, "cut time into snapshots of this `WIDTH`: a number, or a duration such as 1h or 7d, or calendar months or years such as 1mo or 1y")
	flags.StringVar(&o.Overlap, "overlap", o.Overlap, "the `SHARE` of a bin that the next one covers too, from 0 to below 1")
	flags.StringVar(&o.Nodes, "nodes", o.Nodes, "a `FILE` that declares vertices: name, perhaps with value, or with start and end")
	flags.BoolVar(&o.Bipartite, "bipartite", o.Bipartite, "keep the names of the two columns apart, or the rows and columns of a matrix")
	flags.BoolVar(&o.SkipIncomplete, "skip-incomplete", o.SkipIncomplete, "pass over rows with an empty or NA cell that is needed, and count them")
	flags.StringVar(&o.Vertices, "vertices", o.Vertices, "`WHEN` vertices live: active (while they have an edge; the default) or all (from first to last)")
	flags.BoolVar(&o.Descending, "descending", o.Descending, "run from the highest weight or value down")
	flags.StringVar(&o.Zero, "zero", o.Zero, "what 0 is in a matrix: `weight|absent`")
	flags.StringVar(&o.Combine, "combine", o.Combine, "the `RULE` for the weight of a repeated pair: first (to enter; the default), sum, mean, min or max")
	flags.StringVar(&o.Box, "box", o.Box, "the `LENGTH` of a periodic box round the points, or one for each axis: 10 or 10,10,5")
	flags.StringVar(&o.Missing, "missing", o.Missing, "what a gap in a series does: `keep|absent` keeps the last value or leaves the cell out")
	flags.StringVar(&o.VerticesAt, "vertices-at", o.VerticesAt, "the `VALUE` at which the vertices enter in a series of weighted graphs")
	flags.BoolVar(&o.KeepOrder, "keep-order", o.KeepOrder, "take the files of frames in the order given, and not in that of their names")
	flags.StringVar(&o.TimeAxis, "time-axis", o.TimeAxis, "the `AXIS` of an array that counts the frames: 0 by default, -1 for the last, none for one frame")
	flags.StringVar(&o.Channel, "channel", o.Channel, "the `CHANNEL` of images that have several: its number from 0, or grey")
	flags.StringVar(&o.Mask, "mask", o.Mask, "an image `FILE`; the pixels that are 0 in it are absent in every frame")
	flags.StringVar(&o.Step, "step", o.Step, "the `ROWS` from one window of signals to the next (default 1)")
	flags.StringVar(&o.Sheet, "sheet", o.Sheet, "the `NAME` of the sheet to read in an .xlsx file, or its number from 1")
	flags.StringVar(&o.Header, "header", o.Header, "whether the first row names the columns, if it is not plain: `yes|no`")
	flags.IntVar(&o.Skip, "skip", o.Skip, "pass over the first `N` lines")
	flags.StringVar(&o.Delimiter, "delimiter", o.Delimiter, "the `MARK` between columns, if it is not plain: comma, semicolon, tab, space, pipe or a character")
	flags.StringVar(&o.Decimal, "decimal", o.Decimal, "the decimal mark, if it is not plain: `point|comma`")
	flags.StringVar(&o.DateOrder, "date-order", o.DateOrder, "the order in dates such as 01/02/2024: `dmy|mdy|ymd`")
	flags.StringVar(&o.Encoding, "encoding", o.Encoding, "the `NAME` of the encoding, if it is not Unicode, such as windows-1250")
	flags.StringVar(&o.Comment, "comment", o.Comment, "the `MARKS` that start a comment line (# and % by default), or none")
	flags.BoolVar(&o.ExactNames, "exact-names", o.ExactNames, "keep names such as 12.0 as written, rather than read them as 12")
}

// Over returns the options that a dataset remembers, with those on the command line in their place.
func (f *Flags) Over(origin store.Origin) input.Options {
	var o input.Options
	if json.Unmarshal([]byte(origin.Options), &o) != nil {
		return f.Given // Another program made the dataset.
	}
	if f.set.Changed("format") {
		o = o.WithFormat(f.Given.Format)
	}
	if f.set.Changed("nodes") {
		o.Declared = ""
	}
	if f.set.Changed("mask") {
		o.Masked = ""
	}
	remembered := new(pflag.FlagSet)
	define(remembered, &o)
	// Set fails only for the command's other flags, such as --label, which are no options.
	f.set.Visit(func(given *pflag.Flag) { _ = remembered.Set(given.Name, given.Value.String()) })
	return o
}

// A Variant is one item of a list of windows or radii.
type Variant struct {
	// Label is such as "window=5m", or empty if there is no list.
	Label          string
	window, radius string
}

// Of returns the options with this window or radius in place of the list.
func (v Variant) Of(o input.Options) input.Options {
	o.Window, o.Radius = v.window, v.radius
	return o
}

// Variants returns one variant for each item of a --window or --radius list, or else one.
func Variants(o input.Options) (variants []Variant, err error) {
	v := Variant{window: o.Window, radius: o.Radius}
	name, value := "window", &v.window
	if o.Radius != "" {
		name, value = "radius", &v.radius
	}
	items := strings.Split(*value, ",")
	for _, item := range items {
		*value = strings.TrimSpace(item)
		if len(items) > 1 {
			v.Label = name + "=" + *value
		}
		if *value == "" && o.Window+o.Radius != "" {
			return nil, exit.Usagef("--%s has an empty item in its list", name)
		}
		if err := v.Of(o).Check(); err != nil {
			return nil, err
		}
		variants = append(variants, v)
	}
	return variants, nil
}
