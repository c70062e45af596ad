package plot

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
)

const (
	// maxMoments is about as many samples as a page can show apart.
	maxMoments = 600
	// maxVinePoints bounds the points of all vines, whatever the step.
	maxVinePoints = 1_200_000
	// minStripHeight leaves room for a strip's name and a few ticks.
	minStripHeight vg.Length = 40
)

// A vineyard draws vines against time, in strips one above another.
type vineyard struct {
	history sample.History
	moments []sample.Moment
	vines   []sample.Vine
}

// vineHistory plans the samples. The step of --every counts versions, also in a sweep.
func (s subject) vineHistory() (sample.History, error) {
	h := sample.NewHistory(s.dataset, s.info, s.start, sample.MomentOf(s.version), sample.Affordable(s.info, maxMoments))
	if s.Every == 0 {
		return h, nil
	}
	h.Step = float64(s.Every)
	if s.info.Head != s.info.Frames-1 {
		h.Unit, h.Start, h.End = sample.Versions, float64(s.start.Version), float64(s.version.Number)
	}
	if limit := int64(maxVinePoints / s.MaxBars); (s.version.Number-s.start.Version)/s.Every > limit {
		return h, tooManyMoments(s, limit)
	}
	return h, nil
}

func vinesFigure(ctx context.Context, s subject) (figure, error) {
	if !slices.ContainsFunc(s.dims(), s.version.HasVines) {
		return figure{}, sample.NoVines(s.version)
	}
	notes := s.vinelessNotes()
	if !sample.FollowsHoles(s.version) {
		s.Dim = 0
	}
	history, err := s.vineHistory()
	if err != nil {
		return figure{}, err
	}
	history.Progress = s.pass(0, 2)
	choice, err := history.Longest(ctx, s.filter())
	if err != nil {
		return figure{}, err
	}
	history.Progress = s.pass(1, 2)
	v := vineyard{history: history}
	if v.moments, v.vines, err = history.Trace(ctx, s.filter(), choice.Numbers...); err != nil {
		return figure{}, err
	}
	return figure{
		title:     s.info.Name + ", vines up to " + s.moment(),
		legend:    v.legend(s),
		sideLabel: s.valueScale(nil).label("filtration value"),
		panels:    v.panels(s),
		notes:     append(v.notes(choice), notes...),
	}, nil
}

// vinelessNotes says which of the bars asked for are left out for having no vines.
func (s subject) vinelessNotes() []string {
	filledSeries := s.spell("import --frames --fill", "import_frames(fill=True)")
	switch {
	case !s.filter().TakesDim(1) || s.version.HasVines(1):
		return nil
	case !sample.IsVolume(s.version):
		return []string{"Holes are left out: they have vines only in a series from " + filledSeries + "."}
	case sample.FollowsHoles(s.version):
		return []string{"Tunnels are left out: they have no vines."}
	}
	return []string{"Tunnels and voids are left out: tunnels have no vines, and voids only in a series from " + filledSeries + "."}
}

func (v *vineyard) notes(choice sample.Choice) []string {
	var notes []string
	if choice.Total == 0 {
		notes = append(notes, "No vines.")
	}
	if len(v.vines) < choice.Total {
		notes = append(notes, longestNote(len(v.vines), choice.Total+choice.Constant, "vines"))
	}
	if choice.Constant == 1 {
		notes = append(notes, "One vine never changes, and is left out.")
	} else if choice.Constant > 1 {
		notes = append(notes, grouped(int64(choice.Constant))+" vines never change, and are left out.")
	}
	if v.history.Sampled() {
		notes = append(notes, sampledNote(int64(v.history.Step), v.history.Unit))
	}
	return notes
}

// inDim returns the vines that have a bar of the dimension at some moment.
func (v *vineyard) inDim(dim int) []sample.Vine {
	return slices.DeleteFunc(slices.Clone(v.vines), func(vine sample.Vine) bool {
		return !slices.ContainsFunc(vine.Points, func(p sample.Point) bool { return p.Present && p.Dim == dim })
	})
}

func (v *vineyard) legend(s subject) []legendEntry {
	var entries []legendEntry
	for dim := range sample.MaxDimensions {
		ink := dimColor(dim)
		if len(v.inDim(dim)) > 0 {
			entries = append(entries,
				legendEntry{endMark(ink, legendRadius, true), s.dimName(dim) + ", birth"},
				legendEntry{endMark(shade(ink, deathShade), legendRadius, true), s.dimName(dim) + ", death"})
		}
	}
	return entries
}

// strips gives each vine its own strip if the height allows, and else each dimension.
func (v *vineyard) strips(s subject, height vg.Length) []strip {
	var strips []strip
	switch n := len(v.vines); {
	case n == 0:
		return []strip{{}}
	case n == 1 || height/vg.Length(n) >= minStripHeight:
		for i, vine := range v.vines {
			strips = append(strips, strip{name: vineName(vine, s.width-axisRoom), vines: v.vines[i : i+1]})
		}
	default:
		for dim := range sample.MaxDimensions {
			if vines := v.inDim(dim); len(vines) > 0 {
				strips = append(strips, strip{name: s.dimName(dim), vines: vines})
			}
		}
	}
	return strips
}

// vineName names a vine by its creator, or by the most frequent if that changes along the vine.
// It shortens the names of vertices to fit the width.
func vineName(vine sample.Vine, width vg.Length) string {
	name := "vine " + strconv.Itoa(vine.Number)
	if len(vine.Creators) == 0 {
		return name
	}
	usual := slices.MaxFunc(vine.Creators, func(a, b sample.Creator) int { return a.Moments - b.Moments })
	style, start, rest := textStyle(smallText), name+": creator ", ""
	if len(vine.Creators) > 1 {
		rest = fmt.Sprintf(", the most frequent of %d", len(vine.Creators))
	}
	if style.Width(start+rest) > 0.7*width && rest != "" {
		rest = " etc."
	}
	room := max(width-style.Width(start+rest), width/4)
	if usual.Cell.V == "" {
		return start + oneLine(usual.Cell.U, style, room) + rest
	}
	room = (room - style.Width(" – ")) / 2
	return start + oneLine(usual.Cell.U, style, room) + " – " + oneLine(usual.Cell.V, style, room) + rest
}

func (v *vineyard) panels(s subject) []*gonum.Plot {
	time := s.timeline(v.history.Unit, v.moments)
	labelled := time.axis(s.width - 1.5*axisRoom)
	strips := v.strips(s, s.height-1.5*axisRoom)
	var panels []*gonum.Plot
	for i, strip := range strips {
		strip.times = time.places()
		panels = append(panels, strip.panel(labelled.labelledIf(i == len(strips)-1), s, s.panelHeight(len(strips))-lineHeight))
	}
	return panels
}
