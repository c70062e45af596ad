package view

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

func TestServeListensOnLoopback(t *testing.T) {
	for _, addr := range []string{"", ":0"} {
		url := serve(t, sampletest.NewStore(t), addr)
		if !strings.HasPrefix(url, "http://127.0.0.1:") {
			t.Fatalf("%q listens at %s", addr, url)
		}
		response, err := http.Get(url)
		if err != nil {
			t.Fatal(err)
		}
		if err := response.Body.Close(); err != nil || response.StatusCode != http.StatusOK {
			t.Errorf("got %s, %v", response.Status, err)
		}
	}
}

func TestServeRefusesBadAddresses(t *testing.T) {
	s := sampletest.NewStore(t)
	for _, addr := range []string{"8080", "localhost", ":99999", ":web"} {
		if err := Serve(t.Context(), s, Options{Addr: addr}, nil); !errors.Is(err, store.ErrInvalid) {
			t.Errorf("%q: got %v", addr, err)
		}
	}
	taken := strings.Trim(strings.TrimPrefix(serve(t, s, ""), "http:"), "/")
	if err := Serve(t.Context(), s, Options{Addr: taken}, nil); err == nil || !strings.Contains(err.Error(), taken) {
		t.Errorf("a second server at %s: got %v", taken, err)
	}
}

// The requests go straight to the handler; none touches the network.
func TestForeignHostsAreRejected(t *testing.T) {
	handler := newHandler(sampletest.NewStore(t), "lab.example", false)
	arrival := context.WithValue(t.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.IPv4(192, 0, 2, 1)})
	for want, hosts := range map[int][]string{
		http.StatusOK:        {"localhost", "LOCALHOST:1", "127.0.0.1:8080", "[::1]:8080", "lab.example:80", "192.0.2.1:80"},
		http.StatusForbidden: {"", "other.example", "localhost.other.example", "127.0.0.1.other.example:80", "192.0.2.2"},
	} {
		for _, host := range hosts {
			for _, path := range []string{"/", "/api/v1/datasets"} {
				request, response := httptest.NewRequestWithContext(arrival, http.MethodGet, path, nil), httptest.NewRecorder()
				request.Host = host
				handler.ServeHTTP(response, request)
				if response.Code != want {
					t.Errorf("%s from host %q: got %d, want %d", path, host, response.Code, want)
				}
			}
		}
	}
}

func TestOnlyReadsAreServed(t *testing.T) {
	handler := newHandler(sampletest.NewStore(t), loopback, false)
	for _, method := range []string{http.MethodPost, http.MethodPut, http.MethodDelete} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequest(method, "http://localhost/api/v1/datasets", nil))
		if response.Code != http.StatusMethodNotAllowed || response.Header().Get("Allow") != "GET, HEAD" {
			t.Errorf("%s: got %d, %v", method, response.Code, response.Header())
		}
	}
}

func TestEveryFileIsServedUnderThePolicy(t *testing.T) {
	handler := newHandler(sampletest.NewStore(t), loopback, false)
	files, err := fs.Glob(page, "page/*")
	if err != nil || len(files) == 0 {
		t.Fatalf("got %v, %v", files, err)
	}
	for _, file := range files {
		response := request(handler, strings.TrimPrefix(file, "page"))
		policy, kind := response.Header().Get("Content-Security-Policy"), response.Header().Get("Content-Type")
		if response.Code != http.StatusOK || !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: got %d under %q", file, response.Code, policy)
		}
		if strings.HasPrefix(kind, "text/html") != strings.HasSuffix(file, ".html") {
			t.Errorf("%s is served as %s", file, kind)
		}
	}
}
