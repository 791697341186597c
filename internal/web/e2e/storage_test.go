//go:build browser

package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/storage"
)

const savedAnalyses = `table[aria-label="Saved analyses"]`

func TestAnalysesAreSavedRenamedAndDeleted(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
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
	b.press("Duplicate First try")
	b.read(savedAnalyses+` [aria-current="true"]`, "First try (copy)")
	if !maps.Equal(b.posterior(), before) || b.has("#result.stale") {
		t.Error("the duplicate has another result")
	}
	b.press("Delete First try (copy)")
	b.until("!" + query(savedAnalyses) + `.textContent.includes("(copy)")`)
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
	first.press("New")
	first.until("!" + query("#notice-copy"))
}

func TestPersistenceIsAskedForAndARefusalSaid(t *testing.T) {
	for _, granted := range []bool{true, false} {
		b := newTab(t)
		b.beforeLoad(fmt.Sprintf(`window.asked = 0; navigator.storage.persisted = async () => false
			navigator.storage.persist = async () => (asked++, %t)`, granted))
		b.visit(serve(t).url)
		if value[int](b.user, "asked") != 0 {
			t.Error("the page asked before there was anything to keep")
		}
		b.fill("select#model", "arch")
		b.until("dire.persistence")
		b.fill("select#model", "ma2")
		b.saved("ma2")
		if said := strings.Contains(b.text("#eviction"), "refused"); said == granted || value[int](b.user, "asked") != 1 {
			t.Errorf("granted is %v, and the page says %q", granted, b.text("#eviction"))
		}
		b.close()
	}
}

// released fills a database as version 1 made it, with the files of the sample analysis.
const released = `
const request = indexedDB.open("dire", 1), bytes = (text) => Uint8Array.from(atob(text), c => c.charCodeAt(0))
request.onupgradeneeded = () => ["cache", "analyses", "headings", "attachments"].forEach(name => request.result.createObjectStore(name))
await new Promise(done => request.onsuccess = done)
const change = request.result.transaction(["analyses", "headings", "attachments"], "readwrite")
change.objectStore("headings").put(new TextEncoder().encode('{"id":"old","title":"Old","saved":"2025-01-02T03:04:05Z","revision":3}'), "old")
for (const [name, text] of Object.entries(%s))
	name === "analysis.json" ? change.objectStore("analyses").put(bytes(text), "old") : change.objectStore("attachments").put(bytes(text), "old/" + name)
await new Promise(done => change.oncomplete = done)
request.result.close()`

func TestDatabaseOfVersion1SurvivesAnUpgrade(t *testing.T) {
	paths, _ := filepath.Glob("../../../app/saved/testdata/format-1/*") // the pattern is well formed
	files := map[string][]byte{}
	for _, path := range paths {
		files[filepath.Base(path)] = readFile(t, path)
	}
	sample, err := json.Marshal(files)
	if err != nil {
		t.Fatal(err)
	}
	// The page and its workers ask for one version more than they know, as the next release may.
	const raised = `;{const open = indexedDB.open.bind(indexedDB); indexedDB.open = (name, version) => open(name, version + 1)}`
	url, b := withWorkerScript(t, raised), newTab(t)
	b.must(b.navigate(url + "service-worker.js"))
	b.do(fmt.Sprintf(released, sample))
	b.beforeLoad(raised)
	b.visit(url)
	got := b.posterior()
	b.figureText("posterior-fit")
	b.contains("the report", string(readFile(t, b.download("Report (HTML)"))), "arch.csv")
	if len(got) != 2 || b.has("#result.stale, #notice-storage, #notice-failure, #result .message.error") {
		t.Errorf("the old analysis opened as %s", b.text("main"))
	}
	if version := value[int](b.user, "indexedDB.databases().then(all => all[0].version)"); version < 2 {
		t.Errorf("the database is still of version %d", version)
	}
}

func TestWorkGoesOnWithoutStorage(t *testing.T) {
	const blocked = `;for (const name of ["indexedDB", "localStorage", "sessionStorage"])
		Object.defineProperty(self, name, {configurable: true, get() { throw new DOMException("denied", "SecurityError") }})`
	for name, start := range map[string]func(*testing.T) tab{
		"full": func(t *testing.T) tab {
			url, b := serve(t).url, newTab(t)
			send(b, storage.OverrideQuotaForOrigin, storage.OverrideQuotaForOriginParams{Origin: strings.TrimSuffix(url, "/"), QuotaSize: new(1.0)})
			t.Cleanup(func() { // a later test may get this port
				send(b, storage.OverrideQuotaForOrigin, storage.OverrideQuotaForOriginParams{Origin: strings.TrimSuffix(url, "/")})
			})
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
			b.fill("select#model", "arch")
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
