package view

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"sync/atomic"

	"github.com/vinestore/vinestore/store"
)

// maxReaders bounds the requests that hold versions in memory at one time.
const maxReaders = 4

// An api answers the JSON routes. Each request looks at the store, so it
// always sees what other processes have committed.
type api struct {
	store *store.Store
	// fill is the default of the parameter of that name.
	fill    bool
	readers chan struct{}
	last    atomic.Pointer[keptVersion]
}

func newAPI(s *store.Store, fill bool) *api {
	return &api{store: s, fill: fill, readers: make(chan struct{}, maxReaders)}
}

func (a *api) register(mux *http.ServeMux) {
	mux.Handle("/api/v1/datasets", route(a.datasets))
	mux.Handle("/api/v1/info", route(a.info, "dataset"))
	mux.Handle("/api/v1/tags", route(a.tags, "dataset"))
	mux.Handle("/api/v1/frames", route(a.frames, "dataset", "from", "limit"))
	mux.Handle("/api/v1/barcode", a.inTurn(route(a.barcode, "dataset", "at", "frame", "label", "dim", "all", "vine", "limit", "fill")))
	mux.Handle("/api/v1/cycle", a.inTurn(route(a.cycle, "dataset", "at", "frame", "label", "vine", "bar", "limit", "fill")))
	mux.Handle("/api/v1/component", a.inTurn(route(a.component, "dataset", "at", "frame", "label", "vine", "limit", "fill")))
	mux.Handle("/api/v1/picture", a.inTurn(route(a.picture, "dataset", "at", "frame", "label", "vine", "bar", "dim", "fill")))
	mux.Handle("/api/v1/change", a.inTurn(route(a.change, "dataset", "from", "every", "dim", "metric", "limit", "fill")))
	mux.Handle("/api/v1/vine", a.inTurn(route(a.vine, "dataset", "vine", "from", "to", "limit", "fill")))
}

// route serves what answer returns as JSON, to requests that have no
// parameters but the known ones.
func route[Reply any](answer func(context.Context, *query) (Reply, error), known ...string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var reply Reply
		q, err := parseQuery(r.URL.RawQuery, known)
		if err == nil {
			reply, err = answer(r.Context(), q)
		}
		if err != nil {
			writeProblem(w, statusOf(err), err.Error())
			return
		}
		writeJSON(w, http.StatusOK, reply)
	})
}

// inTurn makes a request wait until fewer than maxReaders others are being answered.
func (a *api) inTurn(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case a.readers <- struct{}{}:
			defer func() { <-a.readers }()
			next.ServeHTTP(w, r)
		case <-r.Context().Done():
			writeProblem(w, http.StatusServiceUnavailable, "the request ended before its turn")
		}
	})
}

func statusOf(err error) int {
	switch {
	case errors.Is(err, store.ErrNotFound):
		return http.StatusNotFound
	case errors.Is(err, store.ErrInvalid):
		return http.StatusBadRequest
	case errors.Is(err, store.ErrBusy), errors.Is(err, context.Canceled):
		return http.StatusServiceUnavailable
	}
	return http.StatusInternalServerError
}

type problem struct {
	Error string `json:"error"`
}

func writeProblem(w http.ResponseWriter, status int, message string) {
	writeJSON(w, status, problem{Error: message})
}

func writeJSON[Reply any](w http.ResponseWriter, status int, reply Reply) {
	body, err := json.Marshal(reply)
	if err != nil {
		writeProblem(w, http.StatusInternalServerError, err.Error())
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(body, '\n')) // A client that has gone cannot be told.
}
