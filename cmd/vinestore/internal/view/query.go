package view

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A query holds a request's parameters. Its getters record the first bad one
// in err, which api.dataset returns before it touches the store.
type query struct {
	url.Values
	err error
}

// parseQuery refuses what it does not know: a misspelt "frame" must not
// quietly give the head.
func parseQuery(raw string, known []string) (*query, error) {
	values, err := url.ParseQuery(raw)
	q := &query{Values: values}
	if err != nil {
		q.refuse("the query cannot be read: %v", err)
	}
	for name, given := range values {
		if !slices.Contains(known, name) {
			q.refuse("there is no parameter %q; this route takes %s", name, cmp.Or(strings.Join(known, ", "), "none"))
		} else if len(given) > 1 || given[0] == "" {
			q.refuse("the parameter %s needs exactly one value", name)
		}
	}
	return q, q.err
}

func (q *query) refuse(format string, args ...any) {
	if q.err == nil {
		q.err = fmt.Errorf("%w: %s", store.ErrInvalid, fmt.Sprintf(format, args...))
	}
}

func (q *query) require(name string) {
	if !q.Has(name) {
		q.refuse("the parameter %s is missing", name)
	}
}

// number returns a whole number from least to most, or absent if none is given.
func (q *query) number(name string, least, most, absent int) int {
	if !q.Has(name) {
		return absent
	}
	n, err := strconv.Atoi(q.Get(name))
	if err != nil || n < least || n > most {
		q.refuse("%s must be a whole number from %d to %d, not %q", name, least, most, q.Get(name))
	}
	return n
}

func (q *query) flag(name string) bool {
	set, err := strconv.ParseBool(cmp.Or(q.Get(name), "false"))
	if err != nil {
		q.refuse("%s must be true or false, not %q", name, q.Get(name))
	}
	return set
}

func (q *query) vine() int { return q.number("vine", 0, math.MaxInt32, store.NoVine) }

func (q *query) dim() int { return q.number("dim", 0, sample.MaxDimensions-1, sample.AllDims) }

// A choice picks one bar: by its vine, or by its row among the bars of one dimension. The other is nil.
// Replies repeat it.
type choice struct {
	Vine *int `json:"vine"`
	Row  *int `json:"bar,omitempty"`
	// dim is that of the Row.
	dim int
}

// filter returns a filter that takes the chosen bar, and needs no holes unless that bar may be one.
func (c choice) filter() sample.Filter {
	if c.Vine != nil {
		return sample.Filter{Dim: sample.AllDims, Vines: []int{*c.Vine}}
	}
	return sample.Filter{Dim: c.dim}
}

// choice reads vine, or bar and dim. Without those it returns the zero choice.
func (q *query) choice() choice {
	switch {
	case q.Has("vine") && q.Has("bar"):
		q.refuse("give vine or bar, not both")
	case q.Has("vine"):
		return choice{Vine: new(q.vine())}
	case q.Has("bar"):
		return choice{Row: new(q.number("bar", 0, math.MaxInt32, 0)), dim: q.number("dim", 1, sample.MaxDimensions-1, 1)}
	}
	return choice{}
}

// when reads at, frame and label as the commands read --at, --frame and --label.
func (q *query) when() store.When {
	switch {
	case q.Has("at") && q.Has("frame"):
		q.refuse("give at or frame, not both")
	case q.Has("label") && (q.Has("at") || q.Has("frame")):
		q.refuse("label picks a version, so it does not go with at or frame")
	case q.Has("label"):
		return store.AtLabel(q.Get("label"))
	case q.Has("frame"):
		return store.ParseFrame(q.Get("frame"))
	}
	return store.ParseVersion(q.Get("at"))
}
