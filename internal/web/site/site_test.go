package site

import (
	"bytes"
	"compress/gzip"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"
)

func gzipped(t *testing.T, text string) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func request(t *testing.T, method, target string, header http.Header) *httptest.ResponseRecorder {
	t.Helper()
	h, err := newHandler(fstest.MapFS{
		"index.html.gz":          {Data: gzipped(t, "page")},
		"assets/page.1f.wasm.gz": {Data: gzipped(t, "module")},
		"assets/page.1f.wasm.br": {Data: []byte("brotli")},
	})
	if err != nil {
		t.Fatal(err)
	}
	r := httptest.NewRequest(method, target, nil)
	r.Header = header
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func TestEncodingFollowsTheClient(t *testing.T) {
	for accepted, want := range map[string]struct{ encoding, body string }{
		"gzip, deflate, br": {"br", "brotli"},
		"gzip, br;q=0":      {"gzip", string(gzipped(t, "module"))},
		"":                  {"", "module"},
	} {
		w := request(t, http.MethodGet, "/assets/page.1f.wasm", http.Header{"Accept-Encoding": {accepted}})
		if got := w.Header().Get("Content-Encoding"); got != want.encoding || w.Body.String() != want.body {
			t.Errorf("accepting %q gave %q in %q", accepted, w.Body, got)
		}
		if w.Header().Get("Content-Type") != "application/wasm" || !strings.Contains(w.Header().Get("Cache-Control"), "immutable") {
			t.Errorf("headers: %v", w.Header())
		}
	}
}

func TestIndexIsRevalidated(t *testing.T) {
	first := request(t, http.MethodGet, "/", nil)
	if first.Body.String() != "page" || first.Header().Get("Cache-Control") != "no-cache" ||
		!strings.HasPrefix(first.Header().Get("Content-Security-Policy"), Policy) {
		t.Fatalf("%q with %v", first.Body, first.Header())
	}
	if again := request(t, http.MethodGet, "/", http.Header{"If-None-Match": {first.Header().Get("ETag")}}); again.Code != http.StatusNotModified {
		t.Errorf("an unchanged page gave status %d", again.Code)
	}
}

func TestRefusals(t *testing.T) {
	for _, target := range []string{"/assets", "/assets/", "/missing.js", "/../site.go"} {
		if w := request(t, http.MethodGet, target, nil); w.Code != http.StatusNotFound {
			t.Errorf("%s gave status %d", target, w.Code)
		}
	}
	if w := request(t, http.MethodPost, "/", nil); w.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST gave status %d", w.Code)
	}
	if _, err := newHandler(fstest.MapFS{}); !errors.Is(err, ErrNotBuilt) {
		t.Errorf("an empty site gave %v", err)
	}
}
