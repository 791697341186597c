//go:build browser

package e2e

import (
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
	if out, err := exec.CommandContext(t.Context(), "make", "-C", "../..", "--assume-old=site", "static", "QUICK=1", "STATIC="+folder).CombinedOutput(); err != nil {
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

func TestDownloadSize(t *testing.T) {
	names, err := filepath.Glob("../site/built/assets/*.br")
	if err != nil || len(names) == 0 {
		t.Skip("the site was built with QUICK=1")
	}
	var first, all float64
	for _, name := range names {
		size := float64(len(readFile(t, name))) / 1e6
		all += size
		if base := filepath.Base(name); strings.HasPrefix(base, "page.") || strings.Contains(base, ".js.") || strings.Contains(base, ".css.") {
			first += size
		}
	}
	t.Logf("%.2f MB before the page responds, %.2f MB in all", first, all)
	if first > 4.5 || all > 14 {
		t.Error("the limits are 4.5 MB and 14 MB")
	}
}
