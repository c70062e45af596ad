package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/graphfile"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
)

// mayNeed reports whether an attribute could get a role.
func (g *graphReader) mayNeed(attribute string) bool {
	for _, name := range g.choice.ByHeader {
		if strings.EqualFold(name, table.Clean([]byte(attribute))) {
			return true
		}
	}
	at, _ := roles.AttributeSchema.Recognise([]string{attribute}, roles.EmptyLayout())
	return at.Width() > 0 || attribute == graphfile.Label || attribute == graphfile.Caption || attribute == igraphName
}

func attributeNames(data *graphfile.Data) (names []string) {
	for _, a := range data.Attributes {
		names = append(names, table.Clean([]byte(a.Name)))
	}
	return names
}

// findAttribute returns the place of the attribute that the options give a role, or else -1.
func (g *graphReader) findAttribute(names []string, r roles.Role, owners string) (int, error) {
	name, chosen := g.choice.ByHeader[r]
	if !chosen {
		return -1, nil
	}
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
	}
	if i < 0 {
		return i, g.Table.FileError(fmt.Sprintf("its %s have no attribute %s, which {columns} names; they have %s",
			owners, message.Show(name), cmp.Or(message.ShowAll(names), "none")))
	}
	return i, nil
}

// assignRoles finds the attribute for each role. Where two could have a role, doubts says so; that is an
// error only if the role is used.
func (g *graphReader) assignRoles() (doubts map[roles.Role]string, err error) {
	g.attributes, g.at, doubts = attributeNames(&g.graph.EdgeData), roles.EmptyLayout(), map[roles.Role]string{}
	for r := range roles.Count {
		if _, chosen := g.choice.ByHeader[r]; chosen && r != roles.ID {
			if !slices.Contains(roles.AttributeSchema.Roles, r) {
				return nil, message.OptionError("{columns} gives the role %s, and attributes take w, t, start, end, duration and id", r)
			} else if g.at[r], err = g.findAttribute(g.attributes, r, "edges"); err != nil {
				return nil, err
			}
		}
	}
	for _, r := range roles.AttributeSchema.Roles {
		g.at, doubts[r] = (&roles.Schema{Roles: []roles.Role{r}}).Recognise(g.attributes, g.at)
	}
	return doubts, nil
}

// keepChangingWeights drops the values of attributes that change with time, except those of the weight.
func (g *graphReader) keepChangingWeights() error {
	times := &g.graph.Times
	times.Values = slices.DeleteFunc(times.Values, func(v graphfile.TimedValue) bool {
		return !g.at.Has(roles.W) || v.Attribute != g.graph.EdgeData.Attributes[g.at[roles.W]]
	})
	if i := slices.IndexFunc(times.Values, func(v graphfile.TimedValue) bool { return !IsFinite(v.Number) }); i >= 0 {
		edge := int(times.Values[i].Owner)
		return g.blame(&message.Error{File: g.File, Line: int(g.graph.Edges[edge].Line), Cause: "a value is not a finite number"}, edge, roles.W)
	}
	return nil
}

// chooseKind decides what the edges are read as: weighted edges, contacts or intervals from their
// attributes, or spells, which are the times that a dynamic graph gives in its own syntax. What the options
// ask for comes first.
func (g *graphReader) chooseKind() (spells bool) {
	o, at := &g.Options, &g.at
	chosen := func(r roles.Role) bool { return g.choice.At.Has(r) }
	wantsContacts := chosen(roles.T) || o.Format == option.Contacts || o.Window != ""
	wantsIntervals := chosen(roles.Start) || o.Format == option.Intervals
	wantsWeights := (chosen(roles.W) || o.Format == option.Edges || o.Descending) && !wantsContacts && !wantsIntervals
	switch {
	case wantsWeights && !g.isSeries():
	case g.graph.Times.Any() && !chosen(roles.T) && !chosen(roles.Start):
		if len(g.graph.Times.Values) > 0 || g.isSeries() {
			g.used = []roles.Role{roles.W}
		}
		return true
	case at.Has(roles.Duration) && !at.Has(roles.End) && (at.Has(roles.Start) || at.Has(roles.T)) && o.Window == "":
		if !at.Has(roles.Start) {
			at[roles.Start], at[roles.T] = at[roles.T], -1
		}
		g.Kind, g.used = roles.KindIntervals, []roles.Role{roles.Start, roles.Duration}
		return false
	case at.Has(roles.Start) && (wantsIntervals || at.Has(roles.End) && !wantsContacts):
		g.Kind, g.used = roles.KindIntervals, []roles.Role{roles.Start, roles.End}
		return false
	case at.Has(roles.T) && (wantsContacts || o.Bin != "" || !at.Has(roles.W)):
		g.Kind, g.used = roles.KindContacts, []roles.Role{roles.T}
		return false
	}
	g.Kind, g.used = roles.KindWeights, []roles.Role{roles.W}
	return false
}

// contactsOption names what makes contacts of edges with times, for a hint.
func (g *graphReader) contactsOption() string {
	o, name := &g.Options, "{window}"
	if g.Series != nil {
		name = "{bin}"
	}
	return name + roles.Without(map[string]bool{
		"{descending}": o.Descending && g.Series == nil, "{combine}": o.Combines() && g.Series == nil, "{format}": o.Format == option.Edges,
	})
}

func (g *graphReader) noteAttributes(spells bool) {
	var read, unread []string
	for i, name := range g.attributes {
		if j := slices.IndexFunc(g.used, func(r roles.Role) bool { return g.at[r] == i }); j < 0 {
			unread = append(unread, name)
		} else if g.used[j] != roles.W || name != graphfile.Weight {
			read = append(read, fmt.Sprintf("%s as %s", message.Show(name), g.used[j]))
		}
	}
	if len(read) > 0 {
		note := message.Notef("read the edges' attribute %s", strings.Join(read, " and "))
		note.Kind += message.Kind(fmt.Sprint(g.used))
		g.Notes = append(g.Notes, note)
	}
	if len(unread) > 0 {
		const left = "left unread, of the edges' attributes: %s; "
		switch shown, weighted := message.ShowAll(unread), g.Kind == roles.KindWeights && !spells; {
		case weighted && g.at.Has(roles.T):
			g.WeightNotes.Addf(left+"%s reads %s as the times of contacts", shown, g.contactsOption(), message.Show(g.attributes[g.at[roles.T]]))
		case !weighted && g.at.Has(roles.W):
			g.Notes.Addf(left+"{format edges}%s takes the weights in place of the times", shown,
				roles.Without(map[string]bool{"{window}": g.Options.Window != "", "{bin}": g.Options.Bin != ""}))
		default:
			g.Notes.Addf(left+"{columns} gives one a role, as in w=NAME, or t=NAME with %s", shown, g.contactsOption())
		}
	}
	if g.graph.Times.Any() && !spells {
		g.Notes.Addf("left the spells of its vertices, edges and weights unread")
	}
}
