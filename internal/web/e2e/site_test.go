//go:build browser

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
)

func TestStaticSiteWorksUnderASubPath(t *testing.T) {
	folder := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "make", "-C", "../../..", "--assume-old=site", "static", "QUICK=1", "STATIC="+folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	files := http.StripPrefix("/lab/tools/", http.FileServer(http.Dir(folder)))
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if filepath.Ext(r.URL.Path) == ".wasm" {
			w.Header().Set("Content-Type", "application/octet-stream") // as many hosts do
		}
		files.ServeHTTP(w, r)
	}))
	defer host.Close()

	b := open(t, host.URL+"/lab/tools/")
	b.read("#offline", "Ready to work offline")
	host.Close()
	b.reload()
	b.press("Show a worked example")
	if got := b.posterior(); len(got) != 2 {
		t.Errorf("the example gave %v", got)
	}
}

func TestNewVersionWaitsForTheUser(t *testing.T) {
	var released atomic.Bool
	version := regexp.MustCompile(`(data-version="|"version":")\w+`)
	b := open(t, rewritten(t, func(_, text string) string {
		if released.Load() {
			return version.ReplaceAllString(text, "${1}second")
		}
		return text
	}))
	running := func() string { return value[string](b.user, "document.documentElement.dataset.version") }
	b.read("#offline", "Ready to work offline")
	b.fill("select#model", "ricker")
	first := running()

	released.Store(true)
	b.reload()
	b.do("await (await navigator.serviceWorker.ready).update()")
	b.read("#notice-update", "A new version")
	if running() != first {
		t.Fatal("the version changed unasked")
	}
	b.press("Reload")
	b.until(`document.documentElement.dataset.version === "second" && ` + query("select#model") + `?.value === "ricker"`)
}

func TestBrowserWithoutSIMDIsTold(t *testing.T) {
	b := newTab(t)
	// 253 starts every SIMD instruction.
	b.beforeLoad("WebAssembly.validate = (bytes) => !bytes.includes(253)")
	b.must(b.navigate(serve(t).url))
	b.read(`[role="alert"]`, "lacks WebAssembly SIMD")
}

// TestDownloadSize holds the site to its limits. With -v it prints the table of docs/performance.md.
func TestDownloadSize(t *testing.T) {
	megabytes := func(encoding string) (first, all float64) {
		for _, pattern := range []string{"*", "assets/*"} {
			names, _ := filepath.Glob("../site/built/" + pattern + encoding) // the pattern is well formed
			for _, name := range names {
				size := float64(len(readFile(t, name))) / 1e6
				// Only the workers' modules and the pretrained files load later.
				if base := filepath.Base(name); strings.HasPrefix(base, "page.") || !regexp.MustCompile(`\.(wasm|network|fits|calibration)\.`).MatchString(base) {
					first += size
				}
				all += size
			}
		}
		return first, all
	}
	first, all := megabytes(".br")
	if all == 0 {
		t.Skip("the site was built with QUICK=1")
	}
	if testing.Verbose() {
		gzipFirst, gzipAll := megabytes(".gz")
		fmt.Println("| download | Brotli | gzip | limit |\n| --- | --- | --- | --- |")
		fmt.Printf("| before the page responds | %.1f MB | %.1f MB | 4.5 MB |\n", first, gzipFirst)
		fmt.Printf("| everything, for offline use | %.1f MB | %.1f MB | 14 MB |\n", all, gzipAll)
	}
	if first > 4.5 || all > 14 {
		t.Errorf("%.2f MB load before the page responds and %.2f MB in all; the limits are 4.5 MB and 14 MB", first, all)
	}
}
