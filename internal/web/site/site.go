// Package site serves the page's static files, which `make build` compresses
// and the binary embeds.
package site

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"
)

//go:embed all:built
var built embed.FS

// ErrNotBuilt is what Handler returns in a binary that has no page.
var ErrNotBuilt = errors.New("this binary was built without the page: run `make build` in the source folder and use bin/dire")

// Policy is the page's Content-Security-Policy. It allows no other host and no
// inline script or style. Chromium at times counts a figure's inline image as a
// connection, though a data: address reaches nothing. Workers start from a blob, and so
// inherit the policy even where no header brings it.
const Policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' data:; " +
	"connect-src 'self' data:; worker-src 'self' blob:; manifest-src 'self'; base-uri 'none'; form-action 'none'"

// AssetFolder holds the files whose names carry a hash of their content.
const AssetFolder = "assets"

// The system's own table differs between machines, and browsers insist on these.
var contentTypes = map[string]string{
	".css":         "text/css; charset=utf-8",
	".html":        "text/html; charset=utf-8",
	".js":          "text/javascript; charset=utf-8",
	".png":         "image/png",
	".svg":         "image/svg+xml",
	".wasm":        "application/wasm",
	".webmanifest": "application/manifest+json",
}

// Handler serves the embedded site.
func Handler() (http.Handler, error) {
	files, err := fs.Sub(built, "built")
	if err != nil {
		return nil, err
	}
	return newHandler(files)
}

// A handler serves a folder that holds NAME.gz, and perhaps NAME.br, for each file.
// The files are in memory: they can seek, and need no closing.
type handler struct{ files fs.FS }

func newHandler(files fs.FS) (http.Handler, error) {
	if _, err := fs.Stat(files, "index.html.gz"); err != nil {
		return nil, ErrNotBuilt
	}
	return handler{files}, nil
}

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", Policy+"; frame-ancestors 'none'")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cross-Origin-Opener-Policy", "same-origin")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "the page's files can only be read", http.StatusMethodNotAllowed)
		return
	}
	name := strings.TrimPrefix(r.URL.Path, "/")
	if name == "" {
		name = "index.html"
	}
	body, encoding, checksum, err := h.open(name, r.Header.Get("Accept-Encoding"))
	if err != nil {
		http.NotFound(w, r)
		return
	}

	contentType, known := contentTypes[path.Ext(name)]
	if !known {
		contentType = "application/octet-stream"
	}
	header.Set("Content-Type", contentType)
	header.Set("Vary", "Accept-Encoding")
	if encoding != "" {
		header.Set("Content-Encoding", encoding)
	}
	if path.Dir(name) == AssetFolder {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	} else {
		header.Set("Cache-Control", "no-cache")
		header.Set("ETag", fmt.Sprintf(`"%08x%s"`, checksum, encoding))
	}
	if strings.Contains(r.Header.Get("Range"), ",") {
		r.Header.Del("Range") // each of many ranges could unpack the file anew
	}
	http.ServeContent(w, r, name, time.Time{}, body)
}

// open returns a file in the smallest encoding that the client accepts, and the checksum of its plain content.
func (h handler) open(name, accepted string) (body io.ReadSeeker, encoding string, checksum uint32, err error) {
	packed, err := h.seekable(name + ".gz")
	if err != nil {
		return nil, "", 0, err
	}
	plain, err := readTrailer(packed)
	if smaller, missing := h.seekable(name + ".br"); missing == nil && accepts(accepted, "br") {
		return smaller, "br", plain.Checksum, err
	}
	if accepts(accepted, "gzip") {
		return packed, "gzip", plain.Checksum, err
	}
	return &unpacked{packed: packed, size: int64(plain.Size)}, "", plain.Checksum, err
}

func (h handler) seekable(name string) (io.ReadSeeker, error) {
	file, err := h.files.Open(name)
	if seeker, ok := file.(io.ReadSeeker); ok {
		return seeker, nil
	}
	return nil, cmp.Or(err, fs.ErrInvalid)
}

func accepts(header, encoding string) bool {
	for offer := range strings.SplitSeq(header, ",") {
		name, weight, weighted := strings.Cut(strings.ReplaceAll(offer, " ", ""), ";q=")
		if strings.EqualFold(name, encoding) {
			quality, _ := strconv.ParseFloat(weight, 64) // a malformed weight counts as a refusal
			return !weighted || quality > 0
		}
	}
	return false
}
