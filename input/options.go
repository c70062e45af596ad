package input

import (
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/option"
)

// Options say how to read a file. What is empty is worked out from the file. Datasets keep
// them as JSON, so a key never changes its meaning.
type Options struct {
	// Format is one of [Formats].
	Format string `json:"format,omitempty"`
	// Columns gives the roles of the columns, by position ("t,u,v"; "_" skips one) or by
	// header ("u=From,v=To,t=Date").
	Columns string `json:"columns,omitempty"`
	// ValueColumns does so for a long file of values: "frame=Day,u=Town,value=Cases".
	// In any other file of values it leaves columns out: "_=x,_=y".
	ValueColumns string `json:"value-columns,omitempty"`
	// Window is the time for which a contact lasts: a number in the unit of the times, or a
	// duration such as "90s", "1h" or "7d". A negative one looks back. For signals, it is the
	// number of rows that make a frame.
	Window string `json:"window,omitempty"`
	// Radius is the distance within which points are joined: in metres, if they have a
	// latitude and a longitude.
	Radius string `json:"radius,omitempty"`
	// Bin cuts time into snapshots of this width (a number, a duration, "3mo" or "1y"), with their unions
	// between them. Overlap is the share of a bin that the next covers too, such as "0.5".
	Bin     string `json:"bin,omitempty"`
	Overlap string `json:"overlap,omitempty"`
	// Nodes is the path of a file that declares vertices: a name in each row, perhaps with a
	// value, or with a start and an end.
	Nodes string `json:"nodes,omitempty"`
	// Bipartite keeps the names of the two columns apart, or the rows and columns of a
	// matrix, by putting L and R before them.
	Bipartite bool `json:"bipartite,omitempty"`
	// SkipIncomplete passes over rows with a gap in a cell that is needed, and over a
	// point's second position at one time.
	SkipIncomplete bool `json:"skip-incomplete,omitempty"`
	// Vertices is "active" if a vertex lives while it has an edge, which is the default, or
	// "all" if it lives from the first time to the last.
	Vertices string `json:"vertices,omitempty"`
	// Descending runs from the highest weight or value down.
	Descending bool `json:"descending,omitempty"`
	// Zero is "weight" or "absent", and says what 0 is in a matrix. By default it is a weight in a
	// stack of matrices, and no edge in a matrix that is a file of its own.
	Zero string `json:"zero,omitempty"`
	// Combine says what a repeated pair weighs: "first" to enter, which is the default, or the
	// "sum", "mean", "min" or "max" of its weights.
	Combine string `json:"combine,omitempty"`
	// Box makes the space of points periodic. It is one length for all axes, or one for each: "10,10,5".
	Box string `json:"box,omitempty"`

	// Missing says what a gap in a frame of a series means: "keep" keeps the last value, and
	// "absent" leaves the cell out. The default is to keep, except in a matrix or a grid.
	Missing string `json:"missing,omitempty"`
	// VerticesAt is the number at which the vertices of a series of weighted graphs enter.
	VerticesAt string `json:"vertices-at,omitempty"`
	// KeepOrder takes the files of a series in the order given, and not in that of their names.
	KeepOrder bool `json:"keep-order,omitempty"`
	// TimeAxis is the axis of an array that counts the frames: "0" by default, "-1" for the last,
	// or "none" if the array is one frame.
	TimeAxis string `json:"time-axis,omitempty"`
	// Channel picks from images in colour, or with several channels: a number from 0, or "grey".
	Channel string `json:"channel,omitempty"`
	// Mask is the path of an image. The pixels that are 0 in it are absent in every frame.
	Mask string `json:"mask,omitempty"`
	// Step is the number of rows from one window of signals to the next, 1 by default.
	Step string `json:"step,omitempty"`

	// Sheet is the name of a sheet in a workbook, or its place from 1. By default it is the
	// first that shows any values.
	Sheet string `json:"sheet,omitempty"`
	// Header is "yes" if the first row names the columns, and "no" if it is data.
	Header string `json:"header,omitempty"`
	// Skip is the number of lines to pass over at the top.
	Skip int `json:"skip,omitempty"`
	// Delimiter is "comma", "semicolon", "tab", "space", "pipe" or one character.
	Delimiter string `json:"delimiter,omitempty"`
	// Decimal is "point" or "comma".
	Decimal string `json:"decimal,omitempty"`
	// DateOrder is "dmy", "mdy" or "ymd".
	DateOrder string `json:"date-order,omitempty"`
	// Encoding names a code page, such as "windows-1250". Unicode needs no name.
	Encoding string `json:"encoding,omitempty"`
	// Comment holds the marks that start a comment line, "#%" by default, or is "none".
	Comment string `json:"comment,omitempty"`
	// ExactNames keeps a name such as 12.0 as written, rather than read it as 12.
	ExactNames bool `json:"exact-names,omitempty"`

	// Heading is what the top of the last file said, for a next one that lacks it: the
	// roles of the columns by position, or the kind of a KONECT network. Read sets it.
	Heading string `json:"heading,omitempty"`
	// Declared is what the file at Nodes held, so that a later file does not need it. Read
	// sets it; empty it to have that file read again.
	Declared string `json:"declared,omitempty"`
	// Masked is likewise what the file at Mask held. A SeriesReader sets it.
	Masked string `json:"masked,omitempty"`
}

// WithFormat returns the options for a file of another format, without those that went
// with the old one.
func (o Options) WithFormat(name string) Options {
	return Options(formats.WithFormat(option.Options(o), name))
}

// Check reports options that are wrong whatever a file holds. Read checks them too.
func (o Options) Check() (err error) { return formats.Check(option.Options(o)) }

// Formats lists the names that [Options].Format takes.
func Formats() []string { return formats.Names() }
