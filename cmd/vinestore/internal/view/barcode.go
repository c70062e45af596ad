package view

import (
	"context"
	"math"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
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
	Volume     bool             `json:"volume,omitempty"`
	Range      []float64        `json:"range"`
	Total      int              `json:"total"`
	Omitted    int              `json:"omitted"`
	Hidden     int              `json:"hidden"`
	Bars       []output.JSONBar `json:"bars"`
}

func (a *api) barcode(ctx context.Context, q *query) (barcodeReply, error) {
	filter := q.choice().filter()
	filter.Dim = q.dim()
	filter.All = q.flag("all") || q.Has("vine")
	filter.Limit = q.number("limit", 0, maxLimit, defaultLimit)
	v, err := a.read(ctx, q, filter)
	if err != nil {
		return barcodeReply{}, err
	}
	code := sample.Bars(filter.Bars(v.Version), filter)
	reply := barcodeReply{
		Dataset: q.Get("dataset"), Moment: sample.MomentOf(v.Version), Dates: v.Dates(), Descending: v.Descending(), Extended: v.Extended(),
		Filled: v.Filled(), Volume: sample.IsVolume(v.Version),
		Total: code.Total, Omitted: code.Total - len(code.Bars), Hidden: code.Hidden,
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
