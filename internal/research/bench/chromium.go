//go:build !js

package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"time"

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
	return b, nil
}

// call returns the timings that a function of the page resolves to.
func (b *browser) call(format string, arguments ...any) ([]float64, error) {
	ctx, cancel := context.WithTimeout(b.ctx, 5*time.Minute)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[[]float64](fmt.Sprintf(format, arguments...), chromedp.EvalAwaitPromise))
}
