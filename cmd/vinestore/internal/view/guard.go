package view

import (
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
)

// contentPolicy lets the page load its own files and routes and nothing else,
// and makes the browser refuse to parse any string as markup.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guard lets through only reads that are addressed to this server.
func guard(next http.Handler, host string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")
		switch {
		case !addressedHere(r, host):
			writeProblem(w, http.StatusForbidden, fmt.Sprintf("the host %q is not this server's", r.Host))
		case r.Method != http.MethodGet && r.Method != http.MethodHead:
			header.Set("Allow", "GET, HEAD")
			writeProblem(w, http.StatusMethodNotAllowed, "the viewer only reads: use GET")
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// addressedHere reports whether the Host header names loopback, the host that
// the server was given, or the address that the request arrived at. Any other
// name could be a web site's own, pointed here to read the store. The port may
// differ, as it does through a tunnel.
func addressedHere(r *http.Request, host string) bool {
	name := (&url.URL{Host: r.Host}).Hostname()
	if strings.EqualFold(name, "localhost") || strings.EqualFold(name, host) {
		return true
	}
	ip := net.ParseIP(name)
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return ip.IsLoopback() || ok && ip.Equal(local.IP)
}
