package formats

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/input/internal/graphfile"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// igraphName is the attribute in which igraph keeps the names of vertices, beside ids that count them.
const igraphName = "name"

// usualNames returns the place of the attribute that names the vertices unless the options say
// otherwise, or -1 if their ids do.
func (g *graphReader) usualNames(attributes []string) int {
	if label := slices.Index(attributes, graphfile.Label); g.syntax.labelled && label >= 0 {
		return label
	}
	name := slices.Index(attributes, igraphName)
	for i, v := range g.graph.Vertices {
		if name < 0 || !g.syntax.labelled && v.ID != "n"+strconv.Itoa(i) {
			return slices.IndexFunc(attributes, func(name string) bool { return name != "" && name == g.graph.Captions })
		}
	}
	return name
}

// nameVertices names each vertex by its id, or by its label where ids are mere numbers, or by
// the attribute that the options give the role id.
func (g *graphReader) nameVertices() (err error) {
	data, vertices := &g.graph.VertexData, g.graph.Vertices
	attributes, source := attributeNames(data), -1
	wanted, chosen := g.choice.ByHeader[roles.ID]
	if !chosen {
		source = g.usualNames(attributes)
	} else if wanted != "id" || slices.Contains(attributes, wanted) {
		if source, err = g.findAttribute(attributes, roles.ID, "vertices"); err != nil {
			return err
		}
	}
	if source >= 0 {
		err := g.nameBy(data.Attributes[source].Values(len(vertices)))
		if clash, ok := errors.AsType[*nameClash](err); ok && !chosen {
			g.Notes.Addf("named the vertices by their ids, not their labels, since %s", clash.fault.Cause)
			source = -1
		} else if err != nil {
			return err
		}
	}
	if source < 0 {
		if err := g.nameBy(func(int) []byte { return nil }); err != nil {
			return err
		}
	} else {
		if !chosen && attributes[source] == g.graph.Captions {
			g.Notes.Addf("named the vertices by their labels in yEd's drawing; {columns id=id} keeps their ids")
		}
		attributes = slices.Delete(attributes, source, source+1)
	}
	g.noteVertices(attributes)
	return nil
}

// A nameClash says that two vertices would have one name.
type nameClash struct{ fault *message.Error }

func (c *nameClash) Error() string { return c.fault.Error() }

func (c *nameClash) Unwrap() error { return c.fault }

// nameBy names the vertices by their labels, and those without one by their ids. Names such as
// 1 and 1.0 stay apart here, since the file says that they are two vertices.
func (g *graphReader) nameBy(label func(vertex int) []byte) (err error) {
	for _, exact := range []bool{g.Options.ExactNames, true} {
		g.Names = vertexname.NewSet(nil, exact)
		err = g.tryNames(label)
		if _, clash := errors.AsType[*nameClash](err); !clash {
			break
		}
	}
	return err
}

func (g *graphReader) tryNames(label func(vertex int) []byte) error {
	for i, v := range g.graph.Vertices {
		g.hold(label(i), v.Line)
		if table.Clean(label(i)) == "" {
			g.hold([]byte(v.ID), v.Line)
		}
		name, err := g.Table.Text(0)
		if cause := vertexname.Fault(name); err == nil && cause != "" {
			err = g.Table.CellError(0, cause)
		}
		if e, ok := errors.AsType[*message.Error](err); ok {
			e.Column = 0
			return e
		}
		if id := g.Names.ID(g.Names.Plain(name)); int(id) != i {
			return &nameClash{&message.Error{File: g.File, Line: int(v.Line), Cause: fmt.Sprintf("the vertices %s and %s would both be %s",
				message.Show(g.graph.Vertices[id].ID), message.Show(v.ID), message.Show(name))}}
		}
	}
	return nil
}

func (g *graphReader) noteVertices(unread []string) {
	if len(unread) > 0 {
		g.Notes.Addf("left unread, of the vertices' attributes: %s; {columns} names the vertices by one, as in id=NAME", message.ShowAll(unread))
	}
	undeclared, first := 0, graphfile.Vertex{}
	for _, v := range g.graph.Vertices {
		if !v.Declared {
			undeclared++
			if undeclared == 1 {
				first = v
			}
		}
	}
	if undeclared > 0 && undeclared < len(g.graph.Vertices) {
		g.Notes.Addf("added the vertices that only edges name: %d of them, such as %s on line %d", undeclared, message.Show(first.ID), first.Line)
	}
}
