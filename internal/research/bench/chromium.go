//go:build unix

package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
)

// A browser is Chromium on the benchmark's page.
type browser struct {
	ctx   context.Context
	close func()
}

func openBrowser() (*browser, error) {
	server := httptest.NewServer(http.FileServer(http.Dir(peers)))
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	if path := os.Getenv("DIRE_CHROMIUM"); path != "" {
		options = append(options, chromedp.ExecPath(path))
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	b := &browser{ctx, func() { closeTab(); release(); server.Close() }}
	if err := chromedp.Do(ctx, chromedp.Navigate(server.URL)); err != nil {
		b.close()
		return nil, fmt.Errorf("starting Chromium: %w", err)
	}
	if _, err := chromedp.Run(ctx, chromedp.Evaluate[[]string]("ready", chromedp.EvalAwaitPromise)); err != nil {
		b.close()
		return nil, fmt.Errorf("starting the page's workers: %w", err)
	}
	return b, nil
}

// processorTime returns the seconds that the page's process has worked, its workers and its compiler included.
func (b *browser) processorTime() (seconds float64, err error) {
	info, err := chromedp.CallBrowser(b.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	for _, process := range info.ProcessInfo {
		if process.Type == "renderer" {
			seconds += process.CPUTime
		}
	}
	return seconds, err
}

// call returns the timings that a function of the page resolves to, which go by the
// clock, and the share of the call's time in which the page had a processor.
func (b *bench) call(format string, arguments ...any) (t timings, share float64) {
	if b.browser == nil && b.err == nil {
		b.browser, b.err = openBrowser()
	}
	if b.err != nil {
		return nil, 0
	}
	ctx, cancel := context.WithTimeout(b.browser.ctx, 5*time.Minute)
	defer cancel()
	before, err := b.browser.processorTime()
	b.fail(err)
	began := time.Now()
	t, err = chromedp.Run(ctx, chromedp.Evaluate[timings](fmt.Sprintf(format, arguments...), chromedp.EvalAwaitPromise))
	b.fail(err)
	took := time.Since(began)
	after, err := b.browser.processorTime()
	b.fail(err)
	return t, min((after-before)/took.Seconds(), 1)
}

// inBrowser is call in processor time, for work on one thread.
func (b *bench) inBrowser(format string, arguments ...any) timings {
	t, share := b.call(format, arguments...)
	return t.times(share)
}

func (b *bench) wasm(name, input string) timings {
	return b.inBrowser("timeOurs(1, %q, %q)", name, input)
}
