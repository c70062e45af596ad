package view

import (
	"context"
	"iter"
	"math"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// finite makes infinity null, since JSON has no number for it.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) {
		return nil
	}
	return &x
}

type barcodeReply struct {
	Dataset string `json:"dataset"`
	sample.Moment
	Dates      bool             `json:"dates"`
	Descending bool             `json:"descending"`
	Extended   bool             `json:"extended,omitempty"`
	Filled     bool             `json:"filled,omitempty"`
	Range      []float64        `json:"range"`
	Total      int              `json:"total"`
	Omitted    int              `json:"omitted"`
	Hidden     int              `json:"hidden"`
	Bars       []output.JSONBar `json:"bars"`
}

func (a *api) barcode(ctx context.Context, q *query) (barcodeReply, error) {
	vine := q.vine()
	filter := sample.Filter{
		Dim:   q.number("dim", 0, 1, sample.BothDims),
		All:   q.flag("all") || vine != noVine,
		Limit: q.number("limit", 0, maxLimit, defaultLimit),
	}
	v, err := a.read(ctx, q, filter.Dim)
	if err != nil {
		return barcodeReply{}, err
	}
	bars := v.Bars()
	if vine != noVine {
		bars = v.BarsOf(vine)
	}
	if v.filled && !v.Filled() {
		bars = componentBars(bars)
	}
	code := sample.Bars(bars, filter)
	reply := barcodeReply{
		Dataset: q.Get("dataset"), Moment: sample.MomentOf(v.Version), Dates: v.Dates(), Descending: v.Descending(), Extended: v.Extended(),
		Filled: v.filled,
		Total:  code.Total, Omitted: code.Total - len(code.Bars), Hidden: code.Hidden,
		Bars: make([]output.JSONBar, len(code.Bars)),
	}
	for i, b := range code.Bars {
		reply.Bars[i] = output.JSONBar{Bar: b, Row: code.Rows[i]}
	}
	if code.Extent.Known {
		reply.Range = []float64{code.Extent.Min, code.Extent.Max}
	}
	return reply, nil
}

// componentBars yields the bars of dimension 0. Where holes were asked for and not needed, that keeps
// the graph's cycles out of the range of values.
func componentBars(bars iter.Seq[store.Bar]) iter.Seq[store.Bar] {
	return func(yield func(store.Bar) bool) {
		for b := range bars {
			if b.Dim > 0 || !yield(b) {
				return
			}
		}
	}
}
