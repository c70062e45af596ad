package formats

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/graphfile"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
)

// A graphSyntax is how a format that is not a table writes vertices, edges and attributes.
type graphSyntax struct {
	// shows judges the top of a file.
	shows func(top *textHead) likeness
	parse func(g *graphfile.Graph, top *textHead) error
	// what is the format in words, as in "if this is …".
	what string

	labelled  bool // the ids are mere numbers, so labels name the vertices
	onlyEdges bool // it declares no vertices
}

// A likeness is how much a file looks like a format.
type likeness int

const (
	unlike   likeness = iota
	possible          // the file is read as a table, with a note
	likely            // it is read so, unless the options describe a table
	certain           // it can be nothing else
)

func certainIf(signed bool) likeness {
	if signed {
		return certain
	}
	return unlike
}

// A textHead is the start of a file of text, and the way to read all of it.
type textHead struct {
	head    []byte // in UTF-8, and whole lines if there are any
	all     bool   // the file has no more
	content *source.Content
	options option.Options
}

func headOf(c *source.Content, o option.Options, wait bool) *textHead {
	top := &textHead{content: c, options: o}
	raw, all := c.Head(wait)
	text, err := table.Decode(bytes.NewReader(raw), c.File.Name, o.Encoding)
	if err != nil {
		return top // Reading the file reports the error.
	}
	head, _ := io.ReadAll(text) // Decoders replace what they cannot read.
	if end := bytes.LastIndexAny(head, "\r\n"); !all && end > len(head)/2 {
		head = head[:end]
	}
	head = bytes.TrimPrefix(head, []byte("\ufeff"))
	for i := 0; i < o.Skip && len(head) > 0; i++ {
		_, head, _ = bytes.Cut(head, []byte("\n"))
	}
	top.head, top.all = head, all
	return top
}

// hasExtension reports whether the name of the file has one such as "lgl", perhaps before that
// of its compression.
func (top *textHead) hasExtension(extension string) bool {
	parts := strings.Split(strings.ToLower(path.Base(top.content.File.Name)), ".")
	return slices.Contains(parts[max(1, len(parts)-2):], extension)
}

// lines reads the file line by line.
func (top *textHead) lines(parse func(*table.Reader) error) error {
	t, err := top.content.Rows(top.options)
	if err != nil {
		return err
	}
	return parse(t)
}

// xml reads the file as a document.
func (top *textHead) xml(parse func(io.Reader) error) error {
	c := top.content
	text, err := table.Decode(c, c.File.Name, cmp.Or(top.options.Encoding, graphfile.XMLEncoding(top.head)))
	if e, ok := errors.AsType[*message.Error](err); ok && e.File == "" && top.options.Encoding == "" {
		return c.Fail("it declares the unknown encoding %s; pass {encoding}", message.Show(graphfile.XMLEncoding(top.head)))
	} else if err != nil {
		return err
	}
	return parse(text)
}

// readText reads a file of text as the graph format that it has, or else as a table.
func readText(r *Reader, c *source.Content) error {
	o := &r.Options
	top := headOf(c, *o, r.AfterRow == nil || r.file.Size >= 0)
	given := named(o.Format)
	found, like := likeliestSyntax(top)
	asksForRows := o.Format == option.Edges || o.Format == option.Contacts || o.Format == option.Intervals
	guessing := o.Format == "" && o.Columns == ""
	switch {
	case like == certain && asksForRows:
		return readGraph(r, found, top)
	case like == certain && (o.Format == "" || given.syntax != nil), like == likely && guessing:
		o.Format = found.name
		if like == likely {
			r.Notes.Addf("read as {format %s}: %s", message.Variant(found.name), found.syntax.what)
		}
		return readGraph(r, found, top)
	case given.syntax != nil:
		return readGraph(r, given, top)
	}
	err := r.readTable(c)
	if like == possible && r.headed {
		return err
	}
	if e, ok := errors.AsType[*message.Error](err); ok && like != unlike && e.File != "" && r.Table != nil {
		e.Cause += "; if this is " + found.syntax.what + ", pass {format " + found.name + "}" + roles.Without(map[string]bool{"{columns}": o.Columns != ""})
	} else if like != unlike && guessing && o.Format == option.Edges {
		r.Notes.Addf("read it as a table; if this is %s, pass {format %s}", found.syntax.what, message.Variant(found.name))
	}
	return err
}

func likeliestSyntax(top *textHead) (best *format, most likeness) {
	for _, f := range all {
		if f.syntax == nil || most == certain {
			continue
		}
		if like := f.syntax.shows(top); like > most {
			best, most = f, like
		}
	}
	return best, most
}
