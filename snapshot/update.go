package snapshot

import (
	"math"

	"github.com/vinestore/vinestore/engine"
)

// update is the payload of an update record: a State as its differences from
// the one before. It speaks of positions, hidden ones included. Each new name and
// position is either fresh or has a source in the old State, from which its
// value, partner and vine are predicted; only wrong predictions are stored.
type update struct {
	visible, vines   int
	dates, hasValues bool
	nameSources      column
	freshNames       []string
	sources          column
	freshEvents      column
	valuePositions   column
	values           []float64
	barPositions     column
	partners         column
	vineSteps        column
}

func (u *update) fields(c *codec) {
	c.int(&u.visible)
	c.int(&u.vines)
	c.bool(&u.dates)
	c.bool(&u.hasValues)
	c.strings(&u.freshNames)
	c.columns(&u.nameSources, &u.sources, &u.freshEvents, &u.valuePositions, &u.barPositions, &u.partners, &u.vineSteps)
	c.floats(&u.values)
}

// A prediction foretells a new State, whose events are numbered by position.
type prediction struct {
	old         *engine.State
	oldPosition []int32 // by old event
	source      []int32 // by new position: an old position, or -1
	target      []int32 // by old position: a new position, or -1
}

func predict(old *engine.State, source []int32) prediction {
	return prediction{old, old.Positions(), source, invert(source, old.Len())}
}

// invert returns, for each of n indices, the last place at which list has it, or -1.
func invert(list []int32, n int) []int32 {
	places := make([]int32, n)
	for i := range places {
		places[i] = -1
	}
	for place, i := range list {
		if i >= 0 {
			places[i] = int32(place)
		}
	}
	return places
}

// value predicts a position's value, from its source or else the position before.
func (p *prediction) value(position int, values []float64) float64 {
	if source := p.source[position]; source >= 0 && int(source) < len(p.old.Values) {
		return p.old.Values[source]
	}
	if position > 0 {
		return values[position-1]
	}
	return 0
}

// bar predicts the partner and vine of the event at a position.
func (p *prediction) bar(position int) (partner, vine int32) {
	source := p.source[position]
	if source < 0 {
		return -1, -1
	}
	id := p.old.At(int(source))
	if partner = p.old.Partner[id]; partner >= 0 {
		partner = p.target[p.oldPosition[partner]]
	}
	return partner, p.old.Vine[id]
}

// EncodeUpdate returns the payload of the record that leads from old to s, a
// State that no switch has touched yet.
func EncodeUpdate(old, s *engine.State) []byte {
	u := update{visible: len(s.Events), vines: int(s.Vines), dates: s.Dates, hasValues: s.Values != nil}
	oldNames := engine.Renaming(s.Names, old.Names)
	putSources(&u.nameSources, oldNames)
	for i, name := range s.Names {
		if oldNames[i] < 0 {
			u.freshNames = append(u.freshNames, name)
		}
	}
	p := predict(old, align(old, s, oldNames))
	putSources(&u.sources, p.source)
	for position, source := range p.source {
		if source < 0 {
			u.putEvent(s.Event(int32(position)))
		}
	}
	next := 0
	for position, value := range s.Values {
		if math.Float64bits(value) != math.Float64bits(p.value(position, s.Values)) {
			u.valuePositions.put(uint64(position - next))
			u.values, next = append(u.values, value), position+1
		}
	}
	u.putBars(s, &p)
	return encode(u.fields)
}

func (u *update) putEvent(e engine.Event) {
	first := uint64(e.U) << 1
	if e.Delete {
		first |= 1
	}
	u.freshEvents.put(first)
	u.freshEvents.put(uint64(e.V + 1))
}

// putBars stores each bar that is not as predicted at its first event.
func (u *update) putBars(s *engine.State, p *prediction) {
	var next int
	var lastVine int32
	for position, partner := range s.Partner {
		if partner >= 0 && int(partner) < position {
			continue
		}
		if guess, vine := p.bar(position); guess != partner || vine != s.Vine[position] {
			u.barPositions.put(uint64(position - next))
			u.partners.put(uint64(max(int(partner)-position, 0)))
			u.vineSteps.putSigned(int64(s.Vine[position]) - int64(lastVine))
			next, lastVine = position+1, s.Vine[position]
		}
	}
}

// DecodeUpdate returns the State to which an update record leads from old.
func DecodeUpdate(r Record, old *engine.State) (*engine.State, error) {
	s := &engine.State{Base: &engine.Base{}}
	err := decode(r, KindUpdate, func(c *codec) {
		var u update
		u.fields(c)
		oldNames := takeSources(c, &u.nameSources, len(old.Names), len(u.freshNames))
		source := takeSources(c, &u.sources, old.Len(), len(u.freshEvents.bytes)/2)
		if !c.require(old.Graph == nil && u.visible <= len(source), "does not fit its filtration") {
			return
		}
		s.Names, s.Dates, s.Vines = u.names(c, old, oldNames), u.dates, int32(u.vines)
		p := predict(old, source)
		events := u.events(c, &p, invert(oldNames, len(old.Names)), len(s.Names))
		s.Events, s.Closing, s.Order = events[:u.visible:u.visible], events[u.visible:], make([]int32, u.visible)
		for position := range s.Order {
			s.Order[position] = int32(position)
		}
		if u.hasValues {
			s.Values = u.takeValues(c, &p)
		}
		s.Partner, s.Vine = u.takeBars(c, &p)
	})
	return s, err
}

func (u *update) names(c *codec, old *engine.State, oldNames []int32) []string {
	names, fresh := make([]string, len(oldNames)), u.freshNames
	for i, source := range oldNames {
		if source >= 0 {
			names[i] = old.Names[source]
		} else {
			names[i], fresh = fresh[0], fresh[1:] // takeSources counted them
		}
	}
	c.require(len(fresh) == 0, "has names left over")
	return names
}

func (u *update) events(c *codec, p *prediction, newNames []int32, names int) []engine.Event {
	events, sound := make([]engine.Event, len(p.source)), true
	for position, source := range p.source {
		var ok bool
		if source >= 0 {
			events[position], ok = p.old.Event(p.old.At(int(source))).Renamed(newNames)
		} else {
			first, second := u.freshEvents.take(), u.freshEvents.take()
			events[position] = engine.Event{U: int32(first >> 1), V: int32(second) - 1, Delete: first&1 == 1}
			ok = first>>1 < uint64(names) && second <= uint64(names)
		}
		sound = sound && ok
	}
	c.require(sound, "holds an impossible event")
	c.usedUp(&u.freshEvents)
	return events
}

// nextException reads the next of a column of gaps, or returns -1 at its end.
func nextException(col *column, after int) int {
	if len(col.bytes) == 0 {
		return -1
	}
	return after + 1 + int(min(col.take(), math.MaxInt32))
}

func (u *update) takeValues(c *codec, p *prediction) []float64 {
	values, stored := make([]float64, u.visible), u.values
	exception := nextException(&u.valuePositions, -1)
	for position := range values {
		if position == exception && len(stored) > 0 {
			values[position], stored = stored[0], stored[1:]
			exception = nextException(&u.valuePositions, position)
		} else {
			values[position] = p.value(position, values)
		}
	}
	c.require(exception < 0 && len(stored) == 0, "has values left over")
	return values
}

func (u *update) takeBars(c *codec, p *prediction) (partner, vine []int32) {
	partner, vine = invert(nil, len(p.source)), make([]int32, len(p.source))
	exception, lastVine := nextException(&u.barPositions, -1), int32(0)
	for position := range partner {
		if partner[position] >= 0 {
			continue
		}
		other, number := p.bar(position)
		if position == exception {
			lastVine += int32(u.vineSteps.takeSigned())
			other, number = -1, lastVine
			if gap := u.partners.take(); gap > 0 {
				other = int32(min(uint64(position)+min(gap, math.MaxInt32), math.MaxInt32))
			}
			exception = nextException(&u.barPositions, position)
		}
		if vine[position] = number; other < 0 {
			continue
		}
		if !c.require(int(other) > position && int(other) < len(partner) && partner[other] < 0, "holds a pairing that is no matching") {
			break
		}
		partner[position], partner[other], vine[other] = other, int32(position), number
	}
	c.require(exception < 0 && c.usedUp(&u.partners, &u.vineSteps), "has bars left over")
	return partner, vine
}
