//go:build browser

package e2e

import (
	"maps"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/storage"
)

const savedAnalyses = `table[aria-label="Saved analyses"]`

func TestAnalysesAreSavedRenamedAndDeleted(t *testing.T) {
	b := open(t, serve(t).url)
	b.upload(archSeries(t))
	before := b.infer()
	b.press("Analyses")
	b.fill("#name", "First try")
	b.read(savedAnalyses, "First try")
	b.reload()
	if !maps.Equal(b.posterior(), before) || b.has("#result.stale") {
		t.Error("a reload changed the result")
	}

	b.press("New")
	b.fill("select#model", "ricker")
	b.press("Analyses")
	b.read(savedAnalyses, "ricker")
	b.screenshot("analyses")
	b.press("Delete First try")
	b.until("!" + query(savedAnalyses) + `.textContent.includes("First try")`)
	b.press("Undo")
	b.read(savedAnalyses, "First try")
	b.press("ricker")
	b.until(query("select#model") + `.value === "ricker"`)
	b.press("First try")
	if !maps.Equal(b.posterior(), before) {
		t.Error("deleting and undoing changed the result")
	}
}

func TestTwoTabsKeepBothVersions(t *testing.T) {
	url := serve(t).url
	first := open(t, url)
	first.press("Analyses")
	first.fill("#name", "Shared")
	first.read(savedAnalyses, "Shared")

	second := open(t, url)
	second.press("Analyses")
	second.fill("#name", "Second tab's")
	second.read(savedAnalyses, "Second tab's")
	second.close()

	first.fill("#name", "First tab's")
	first.read("#notice-copy", "Another tab")
	first.read(savedAnalyses, "First tab's")
	first.read(savedAnalyses, "Second tab's")
}

func TestWorkGoesOnWithoutStorage(t *testing.T) {
	const blocked = `;for (const name of ["indexedDB", "localStorage", "sessionStorage"])
		Object.defineProperty(self, name, {configurable: true, get() { throw new DOMException("denied", "SecurityError") }})`
	for name, start := range map[string]func(*testing.T) tab{
		"full": func(t *testing.T) tab {
			url, b := serve(t).url, newTab(t)
			send(b, storage.OverrideQuotaForOrigin, storage.OverrideQuotaForOriginParams{Origin: strings.TrimSuffix(url, "/"), QuotaSize: new(1.0)})
			b.visit(url)
			return b
		},
		"blocked": func(t *testing.T) tab {
			b := newTab(t)
			b.beforeLoad(blocked)
			b.visit(withWorkerScript(t, blocked))
			return b
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := start(t)
			b.upload(archSeries(t))
			b.fill("#summary", "direnet")
			b.fill("#grid", "5")
			got := b.infer()
			b.read("#notice-storage", "full or blocked")
			if value[bool](b.user, `dispatchEvent(new Event("beforeunload", {cancelable: true}))`) {
				t.Error("the page would close on unsaved work without asking")
			}
			agree(t, got, *openProject(t, b.download("Project file")).Result)
		})
	}
}
