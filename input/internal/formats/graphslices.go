package formats

import (
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
)

// takeSlices decides what the times of GEXF's slices are used for. For a series without bins each slice is a
// frame. Otherwise they become spells, but a single slice is a weighted graph unless the options ask for its
// time and nothing in it has a time of its own.
func (g *graphReader) takeSlices() {
	o, times := &g.Options, &g.graph.Times
	if len(times.Slices) == 0 {
		return
	}
	hasOwnTimes := times.Any() || g.at.Has(roles.T) || g.at.Has(roles.Start)
	wantsTime := o.Window+o.Bin != "" || o.Format == option.Contacts || o.Format == option.Intervals || g.Series != nil
	switch {
	case len(times.Slices) > 1, wantsTime && !hasOwnTimes:
		g.graph.SpellSlices()
		return
	case hasOwnTimes:
	case times.Instants:
		g.WeightNotes.Addf("the graph is a slice at one time, which is left unread; with %s its edges are contacts at that time", g.contactsOption())
	default:
		g.WeightNotes.Addf("the graph is a slice of time, which is left unread; with {format intervals} its edges live for that time")
	}
	times.Slices = nil
}
