//go:build browser

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestAnotherSiteAtTheAddressWins(t *testing.T) {
	origin, err := url.Parse(serve(t).url)
	if err != nil {
		t.Fatal(err)
	}
	var serving atomic.Pointer[http.HandlerFunc]
	put := func(handler http.HandlerFunc) { serving.Store(&handler) }
	put(httputil.NewSingleHostReverseProxy(origin).ServeHTTP)
	port := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*serving.Load())(w, r) }))
	defer port.Close()
	b := open(t, port.URL+"/")
	b.read("#offline", "Ready to work offline")

	for _, status := range []int{http.StatusOK, http.StatusNotFound} {
		text := fmt.Sprint("Another program, with status ", status)
		put(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "text/html")
			w.WriteHeader(status)
			_, _ = fmt.Fprint(w, "<h1>"+text+"</h1>") // the browser shows whether it arrived
		})
		b.must(b.navigate(port.URL + "/"))
		b.read("h1", text)
	}

	put(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) })
	b.visit(port.URL + "/")
	port.Close()
	b.reload()
}

// versioned serves the page under the version that the function it returns was last given.
func versioned(t *testing.T) (address string, release func(string)) {
	t.Helper()
	var version atomic.Pointer[string]
	release = func(name string) { version.Store(&name) }
	release("first")
	pattern := regexp.MustCompile(`(data-version="|"version":")\w+`)
	return rewritten(t, func(_, text string) string { return pattern.ReplaceAllString(text, "${1}"+*version.Load()) }), release
}

const runningVersion = "document.documentElement.dataset.version"

// acceptUpdate presses Reload. Unlike press, it asks nothing more of a page that is leaving.
func (b tab) acceptUpdate() {
	b.t.Helper()
	b.see("#notice-update button")
	b.do("setTimeout(() => " + query("#notice-update button") + ".click())")
}

func TestNewVersionWaitsForTheUser(t *testing.T) {
	address, release := versioned(t)
	b := open(t, address)
	b.read("#offline", "Ready to work offline")
	b.fill("select#model", "ricker")
	b.saved("ricker")

	release("second")
	b.reload()
	b.do("await (await navigator.serviceWorker.ready).update()")
	b.read("#notice-update", "A new version")
	if value[string](b.user, runningVersion) != "first" {
		t.Fatal("the version changed unasked")
	}
	b.acceptUpdate()
	b.until(runningVersion + ` === "second" && ` + query("select#model") + `?.value === "ricker"`)
}

func TestUpdatesLeaveAnOpenTabItsCache(t *testing.T) {
	const kept = `(await caches.keys()).map(name => name.split(" ").pop()).sort().join()`
	address, release := versioned(t)
	old := open(t, address)
	old.read("#offline", "Ready to work offline")

	b := openOn(t, address, "sir")
	b.saved("sir")
	for _, version := range []string{"second", "third"} {
		b.figureText("bench") // Chromium hands over at once only when nothing is loading
		release(version)
		b.do("await (await navigator.serviceWorker.ready).update()")
		b.acceptUpdate()
		b.until(fmt.Sprintf("%s === %q && %s", runningVersion, version, query("select#model")))
	}
	// Each load clears away what no tab runs.
	await := func(want string) {
		t.Helper()
		var got string
		for range 10 {
			b.reload()
			b.figureText("bench")
			if got = value[string](b.user, "(async () => "+kept+")()"); got == want {
				return
			}
		}
		t.Fatalf("the caches are %s, want %s", got, want)
	}
	await("first,third")
	old.close()
	await("third")
}

// reporting has each worker try to reach an address, and tell the page what came of it.
const reporting = `
fetch(%q, {mode: "no-cors"}).then(() => "reached", () => "refused").then(fate => new BroadcastChannel("policy").postMessage(self.name + " " + fate));`

func TestStaticSiteWorksUnderASubPathAndHoldsItsWorkersToThePolicy(t *testing.T) {
	var reached atomic.Bool
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer elsewhere.Close()
	host := staticHost(t, "/lab/tools/", fmt.Sprintf(reporting, elsewhere.URL))

	b := newTab(t)
	b.breaches.Store(true)
	b.beforeLoad(`window.fates = []; window.policy = new BroadcastChannel("policy"); policy.onmessage = ({data}) => fates.push(data)`)
	b.visit(host.URL + "/lab/tools/")
	b.read("#offline", "Ready to work offline")
	b.until("fates.length >= 2")
	fates := value[[]string](b.user, "fates")

	host.Close()
	b.reload()
	b.press("Manual")
	b.read(".manual h2", "The page")
	b.press("Close the manual")
	b.fill("select#model", "sir")
	b.fill("#method", "exact")
	b.press("Use a simulated sample")
	if got := b.infer(); got["R0"].mean < 1 {
		t.Errorf("offline, the sample gave %v", got)
	}
	b.until(`fates.some(fate => fate.startsWith("jobs"))`)
	fates = append(fates, value[[]string](b.user, "fates")...)
	if reached.Load() || slices.ContainsFunc(fates, func(fate string) bool { return !strings.HasSuffix(fate, "refused") }) {
		t.Errorf("a worker reached another host: %v", fates)
	}
}
