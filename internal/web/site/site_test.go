package site

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"runtime"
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

func TestPlainDownloadsHaveALengthAndRanges(t *testing.T) {
	for wanted, want := range map[string]string{"": "module", "bytes=2-4": "dul", "bytes=-2": "le", "bytes=4-5,0-1": "module"} {
		w := request(t, http.MethodGet, "/assets/page.1f.wasm", http.Header{"Range": {wanted}})
		if w.Body.String() != want || w.Result().ContentLength != int64(len(want)) {
			t.Errorf("the range %q gave %q with %v, want %q", wanted, w.Body, w.Header(), want)
		}
	}
}

func TestDownloadsAreStreamed(t *testing.T) {
	module := make([]byte, 4<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(module)
	file := &fstest.MapFile{Data: gzipped(t, string(module))}
	h := handler{fstest.MapFS{"large.wasm.gz": file, "large.wasm.br": file}}
	for _, accepted := range []string{"", "gzip", "br"} {
		r, w := httptest.NewRequest(http.MethodGet, "/large.wasm", nil), httptest.NewRecorder()
		r.Header.Set("Accept-Encoding", accepted)
		w.Body.Grow(2 * len(module))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		h.ServeHTTP(w, r)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 256<<10 || !bytes.Equal(w.Body.Bytes(), map[bool][]byte{true: module, false: file.Data}[accepted == ""]) {
			t.Errorf("accepting %q sent %d bytes and allocated %d", accepted, w.Body.Len(), taken)
		}
	}
}
