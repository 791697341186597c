//go:build browser

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/cdproto/tracing"
	"github.com/chromedp/chromedp"
)

// stopwatch presses Infer and resolves to the seconds until the first preview and until the result.
const stopwatch = `new Promise(done => {
	const start = performance.now(), seconds = () => (performance.now() - start) / 1000
	let preview = 0, running = false
	new MutationObserver((_, observer) => {
		running ||= Boolean(document.querySelector("#progress"))
		if (!preview && document.querySelector('table[aria-label="Preview"]')) preview = seconds()
		if (running && !document.querySelector("#progress")) observer.disconnect(), done([preview, seconds()])
	}).observe(document.body, {childList: true, subtree: true})
	document.querySelector("#infer").click()
})`

// TestWaitingTimes prints the table of docs/page.md. It is a measurement, which
// `make waiting` runs, and judges nothing.
func TestWaitingTimes(t *testing.T) {
	models := strings.Fields(os.Getenv("DIRE_WAITING"))
	if len(models) == 0 {
		t.Skip("`make waiting` runs this")
	}
	fmt.Println("| model | fits | first preview | result | CPU, all threads | longest main-thread task | largest worker | command line | its CPU |")
	fmt.Println("| --- | --- | --- | --- | --- | --- | --- | --- | --- |")
	for _, model := range models {
		b := open(t, withWorkerScript(t, measured))
		b.read("#offline", "Ready to work offline")
		b.fill("select#model", model)
		b.fill("#workers", "2")
		b.press("Simulate")
		b.press("Make the series")
		b.figureText("series")
		// An own model's first run trains its network, and a built-in one's starts the pool.
		for _, fits := range []string{"first run", "stored", "afresh"} {
			if fits == "afresh" {
				b.click("#fresh")
			}
			longest, before := b.traceTasks(), b.processorSeconds()
			times, err := chromedp.Run(b.ctx, chromedp.Evaluate[[2]float64](stopwatch, chromedp.EvalAwaitPromise))
			b.must(err)
			processor := b.processorSeconds() - before
			b.posterior()
			b.settle()
			preview, task := "none", longest()
			if times[0] > 0 {
				preview = fmt.Sprintf("%.1f s", times[0])
			}
			fmt.Printf("| %s | %s | %s | %.1f s | %.1f s | %d ms | %.0f MB | %s |\n", model, fits, preview, times[1], processor,
				task.Milliseconds(), slices.Max(slices.Collect(maps.Values(b.megabytes()))), b.nativeTime(model, fits))
		}
		b.close()
	}
}

// nativeTime repeats the run on the command line, from its project file.
func (b tab) nativeTime(model, fits string) string {
	b.t.Helper()
	if fits == "first run" {
		return "|"
	}
	project := openProject(b.t, b.download("Project file"))
	args := []string{"infer", "--workers", "2", "--model", model, writeFile(b.t, "series.csv", project.Source.Data)}
	if model == "own" {
		args[4] = writeFile(b.t, "own.yaml", []byte(project.Settings.ModelFile))
		args = append(args, "--network", b.download("Network"))
	}
	if fits == "afresh" {
		args = append(args, "--fresh")
	}
	first := command(b.t, args...)
	b.must(first.Run())
	second, start := command(b.t, args...), time.Now()
	second.Env = first.Env // it has the first one's stored fits
	b.must(second.Run())
	return fmt.Sprintf("%.2f s | %.2f s", time.Since(start).Seconds(), (second.ProcessState.UserTime() + second.ProcessState.SystemTime()).Seconds())
}

func (b tab) processorSeconds() (seconds float64) {
	b.t.Helper()
	info, err := chromedp.CallBrowser(b.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	b.must(err)
	for _, process := range info.ProcessInfo {
		if process.Type == "renderer" {
			seconds += process.CPUTime
		}
	}
	return seconds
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
