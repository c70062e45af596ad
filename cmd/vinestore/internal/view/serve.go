// Package view serves the viewer: one page, embedded in the program, and the
// read-only JSON routes that it reads. docs/viewer.md describes both.
package view

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"net"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/vinestore/vinestore/store"
)

//go:embed page
var page embed.FS

const loopback = "127.0.0.1"

// Options say where a viewer listens, and whom it serves.
type Options struct {
	// Addr is HOST:PORT. Without a host it means loopback, and if it is empty or has port 0, a free port.
	Addr string
	// AnyUser also serves users of this machine who could not read the store's file.
	AnyUser bool
	// Fill makes fill=true the default of the routes, for every dataset that is not extended.
	Fill bool
}

// Serve serves the viewer of s until ctx ends, and then returns nil. Once the
// server listens, it calls ready with the page's address.
func Serve(ctx context.Context, s *store.Store, o Options, ready func(url string)) error {
	host, port, err := net.SplitHostPort(cmp.Or(o.Addr, ":0"))
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return fmt.Errorf("%w: the address %q is not HOST:PORT, such as %s:8080", store.ErrInvalid, o.Addr, loopback)
	}
	host = cmp.Or(host, loopback)
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort(host, port))
	if err != nil {
		return err
	}
	server := &http.Server{
		Handler:           newHandler(s, host, o.Fill),
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       time.Minute,
		BaseContext:       func(net.Listener) context.Context { return ctx },
	}
	if !o.AnyUser {
		checkUsers(server, s.Path())
	}
	// Requests only read, so it is safe to cut them off.
	stop := context.AfterFunc(ctx, func() { _ = server.Close() })
	defer stop()
	if ready != nil {
		ready(pageURL(listener.Addr().(*net.TCPAddr)))
	}
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func pageURL(addr *net.TCPAddr) string {
	if addr.IP.IsUnspecified() {
		return "http://" + net.JoinHostPort(loopback, strconv.Itoa(addr.Port)) + "/"
	}
	return "http://" + addr.String() + "/"
}

// newHandler serves the page and the routes, to requests made to host. fill is Options.Fill.
func newHandler(s *store.Store, host string, fill bool) http.Handler {
	mux := http.NewServeMux()
	newAPI(s, fill).register(mux)
	mux.HandleFunc("/", servePage)
	return guard(mux, host)
}

// contentType does not ask the system, whose table of types may be wrong.
func contentType(name string) string {
	switch path.Ext(name) {
	case ".js":
		return "text/javascript; charset=utf-8"
	case ".css":
		return "text/css; charset=utf-8"
	case ".svg":
		return "image/svg+xml"
	}
	return "text/html; charset=utf-8"
}

func servePage(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	content, err := page.ReadFile("page/" + name)
	if err != nil {
		writeProblem(w, http.StatusNotFound, "there is no page or route "+r.URL.Path)
		return
	}
	w.Header().Set("Content-Type", contentType(name))
	_, _ = w.Write(content) // A client that has gone cannot be told.
}
