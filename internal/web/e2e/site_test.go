//go:build browser

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

// staticHost serves the static site under a path as a plain file host does, with
// no headers of DIRE's and nothing for the browser to cache. Its workers get a further script.
func staticHost(t *testing.T, path, workerScript string) *httptest.Server {
	t.Helper()
	folder := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "make", "-C", "../../..", "--assume-old=site", "static", "QUICK=1", "STATIC="+folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	workers, _ := filepath.Glob(filepath.Join(folder, "assets", "worker.*.js")) // the pattern is well formed
	if err := os.WriteFile(workers[0], append(readFile(t, workers[0]), workerScript...), 0o600); err != nil {
		t.Fatal(err)
	}
	files := http.StripPrefix(path, http.FileServer(http.Dir(folder)))
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		if filepath.Ext(r.URL.Path) == ".wasm" {
			w.Header().Set("Content-Type", "application/octet-stream") // as many hosts do
		}
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(host.Close)
	return host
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
				// The workers' modules, the pretrained files, the samples and the manual load later.
				if !regexp.MustCompile(`^(compute|files)\.|\.(network|fits|calibration|csv)\.|\.\w{12}\.html\.`).MatchString(filepath.Base(name)) {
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
		fmt.Println("| download | Brotli | gzip | limit for Brotli |\n| --- | --- | --- | --- |")
		fmt.Printf("| before the page responds | %.1f MB | %.1f MB | 3 MB |\n", first, gzipFirst)
		fmt.Printf("| everything, for offline use | %.1f MB | %.1f MB | 14 MB |\n", all, gzipAll)
	}
	if first > 3 || all > 14 {
		t.Errorf("%.2f MB load before the page responds and %.2f MB in all; the limits are 3 MB and 14 MB", first, all)
	}
}
