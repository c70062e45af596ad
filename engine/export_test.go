package engine

import (
	"errors"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/bottleneck"
	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/updown"
)

func init() { bottleneck.Seed = 1 }

// Work counts the steps that an Engine has spent on switches of two positive edges.
type Work struct{ Searches, Baseline, RunnersUp, Forests int }

func (w Work) Total() int { return w.Searches + w.Baseline + w.RunnersUp + w.Forests }

func (e *Engine) Work() Work {
	p := &e.switcher.pairs
	return Work{p.searcher.Work, p.baseline.Work, p.runnersUp.Work, p.forests.Work.Steps}
}

// Prepare builds, before they are due, the parts of a zigzag's Engine that must hear of switches.
func (e *Engine) Prepare() {
	p := &e.switcher.pairs
	if !p.Zigzag {
		return
	}
	p.baseline.Take()
	p.baselines, p.untilSearches, p.listens = max(p.baselines, 1), 0, true
	if !p.isSweep {
		p.runnersUp.Price = updown.Never
		p.runnersUp.Find()
	}
}

// StandTreeAt brings a link-cut tree to the next edge from a position on that evicts another. It
// reports false if there is no room for one.
func (e *Engine) StandTreeAt(position int) bool {
	p := &e.switcher.pairs
	for _, id := range p.Order[position:] {
		if p.Zigzag && p.Roles[id].Kind() == updown.PositiveEdge && p.Evicts(id) != id {
			p.listens = true
			_, decided := p.forests.ApartNearby(p.Roles[id].Side(), id, id)
			return decided
		}
	}
	return true
}

// KeepToBaselines gives the forests no turn.
func (e *Engine) KeepToBaselines() {
	e.switcher.pairs.baselines, e.switcher.pairs.lastOfForests = mostBaselines+1, cost{steps: math.MaxInt}
}

// Trees returns how many link-cut trees were rebuilt from stored forests, and how many from the pairing.
func (e *Engine) Trees() (fromStore, fromPairing int) {
	w := e.switcher.pairs.forests.Work
	return w.FromStore, w.FromPairing
}

func (e *Engine) TryRunnersUp() { e.switcher.pairs.runnersUp.Find() }

// CheckParts works out from scratch what the parts should hold about the order.
func (e *Engine) CheckParts() error {
	o := e.switcher.Ordering
	fresh, err := e.switcher.state.ordering()
	if err != nil {
		return err
	}
	if !slices.Equal(fresh.Position, o.Position) || !slices.Equal(fresh.Roles, o.Roles) {
		return errors.New("positions or roles are out of date")
	}
	return errors.Join(e.switcher.pairs.baseline.Verify(), e.switcher.pairs.forests.Verify())
}

// CutOften makes a filled step cut its stretches until hardly a triangle is in doubt, until restore is called.
func CutOften() (restore func()) {
	was := clique.MostInDoubt
	clique.MostInDoubt = func(_, edges int) int { return edges/4 + 3 }
	return func() { clique.MostInDoubt = was }
}

// HasFoundHoles reports whether a filled Barcode has looked for its holes.
func (b *Barcode) HasFoundHoles() bool { return b.filling.found.Load() != nil }
