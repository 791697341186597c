//go:build browser

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/tracing"
	"github.com/chromedp/chromedp"
)

// stopwatch presses Infer and resolves to the seconds until the first preview and until the result.
const stopwatch = `new Promise(done => {
	const start = performance.now(), seconds = () => (performance.now() - start) / 1000
	let preview = 0, running = false
	new MutationObserver((_, observer) => {
		running ||= Boolean(document.querySelector("#progress"))
		if (!preview && document.querySelector('table[aria-label="Preview"], table[aria-label="Posterior"]') && running) preview = seconds()
		if (running && !document.querySelector("#progress")) observer.disconnect(), done([preview, seconds()])
	}).observe(document.body, {childList: true, subtree: true})
	document.querySelector("#infer").click()
})`

// TestWaitingTimes prints the table of docs/performance.md. It is a measurement,
// which `make waiting` runs, and judges nothing.
func TestWaitingTimes(t *testing.T) {
	models := strings.Fields(os.Getenv("DIRE_WAITING"))
	if len(models) == 0 {
		t.Skip("`make waiting` runs this")
	}
	version, err := chromedp.CallBrowser(chromium, browser.GetVersion, cdp.Empty{})
	if err != nil {
		t.Fatal(err)
	}
	fmt.Printf("%s, two workers on %d cores. Waits are wall-clock time from pressing Infer.\n\n", version.Product, runtime.NumCPU())
	fmt.Println("| model | fits | first preview | final posterior | longest main-thread task | largest worker | command line |")
	fmt.Println("| --- | --- | --- | --- | --- | --- | --- |")
	for _, model := range models {
		b := readyToInfer(t, model)
		first := "stored, first run after loading"
		if model == "own" {
			first = "afresh, with the training"
		}
		fmt.Printf("| %s | %s | %s | |\n", model, first, b.timeRun())
		fmt.Printf("| %s | stored | %s | %.2f s |\n", model, b.timeRun(), b.timeCommand())
		b.click("#fresh")
		fmt.Printf("| %s | afresh | %s | %.2f s |\n", model, b.timeRun(), b.timeCommand())
		b.close()
	}

	b := readyToInfer(t, "arch")
	b.fill("select#summary", "direnet")
	b.click("#fresh")
	var speedUps []float64
	for range 5 {
		b.fill("#workers", "1")
		_, one := b.stopwatch()
		b.fill("#workers", "2")
		_, two := b.stopwatch()
		speedUps = append(speedUps, one/two)
	}
	slices.Sort(speedUps)
	fmt.Printf("\nThe paper's grid for ARCH, afresh: two workers are %.2f times as fast as one (%.2f to %.2f).\n", speedUps[2], speedUps[0], speedUps[4])
}

func readyToInfer(t *testing.T, model string) tab {
	t.Helper()
	b := open(t, withWorkerScript(t, measured))
	b.read("#offline", "Ready to work offline")
	b.fill("select#model", model)
	b.fill("#workers", "2")
	b.press("Simulate")
	b.press("Make the series")
	b.see("#infer:enabled")
	b.settle()
	return b
}

func (b tab) stopwatch() (preview, final float64) {
	b.t.Helper()
	times, err := chromedp.Run(b.ctx, chromedp.Evaluate[[2]float64](stopwatch, chromedp.EvalAwaitPromise))
	b.must(err)
	b.posterior()
	b.settle()
	return times[0], times[1]
}

// timeRun presses Infer and returns the page's cells of the table.
func (b tab) timeRun() string {
	b.t.Helper()
	longest := b.traceTasks()
	first, final := b.stopwatch()
	preview, task := "none", longest()
	if first > 0 {
		preview = fmt.Sprintf("%.2f s", first)
	}
	return fmt.Sprintf("%s | %.2f s | %d ms | %.0f MB", preview, final, task.Milliseconds(), slices.Max(slices.Collect(maps.Values(b.megabytes()))))
}

// timeCommand returns the seconds that the command line takes over the last run's project.
func (b tab) timeCommand() float64 {
	b.t.Helper()
	args := []string{"infer", "--workers", "2", b.download("Project file")}
	first := command(b.t, args...)
	b.must(first.Run())
	second, start := command(b.t, args...), time.Now()
	second.Env = first.Env // it has the first one's stored fits
	b.must(second.Run())
	return time.Since(start).Seconds()
}

// traceTasks starts a trace. The function that it returns ends it, and gives the
// most processor time that one task of a main thread took.
func (b tab) traceTasks() func() time.Duration {
	b.t.Helper()
	send(b, tracing.Start, tracing.StartParams{TraceConfig: &tracing.TraceConfig{IncludedCategories: []string{"toplevel"}, ExcludedCategories: []string{"*"}}})
	return func() time.Duration {
		ctx, cancel := context.WithCancel(b.ctx)
		defer cancel()
		type thread struct{ Pid, Tid int }
		longest, isMain := map[thread]float64{}, map[thread]bool{}
		ended := make(chan struct{})
		b.must(chromedp.Listen(ctx, func(event any) {
			switch event := event.(type) {
			case *tracing.EventDataCollected:
				for _, text := range event.Value {
					var e struct {
						thread
						Tdur float64
						Args struct{ Name string }
					}
					if json.Unmarshal(text, &e) == nil {
						longest[e.thread] = max(longest[e.thread], e.Tdur)
						isMain[e.thread] = isMain[e.thread] || e.Args.Name == "CrRendererMain"
					}
				}
			case *tracing.EventTracingComplete:
				close(ended)
			}
		}))
		send(b, tracing.End, cdp.Empty{})
		<-ended
		maps.DeleteFunc(longest, func(t thread, _ float64) bool { return !isMain[t] })
		return time.Duration(slices.Max(slices.Collect(maps.Values(longest)))) * time.Microsecond
	}
}
