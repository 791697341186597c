//go:build browser

package e2e

import (
	"context"
	"encoding/json"
	"log"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"
)

// chromium is the one browser in which each test opens its tabs.
var chromium context.Context

func TestMain(m *testing.M) {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser("DIRE_CHROMIUM", "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.WindowSize(1280, 1000),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeBrowser := chromedp.NewContext(allocator)
	if err := chromedp.Do(ctx); err != nil {
		log.Fatal(err)
	}
	chromium = ctx
	code := m.Run()
	closeBrowser()
	release()
	os.Exit(code)
}

func findBrowser(setting string, names ...string) string {
	for _, name := range append([]string{os.Getenv(setting)}, names...) {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	log.Fatalf("found no %s: install it, or give its path in %s", names[0], setting)
	return ""
}

type chromiumDriver struct {
	ctx context.Context
	t   *testing.T
}

// lastVisitor holds, by origin, the test that was there last.
var lastVisitor = map[string]*testing.T{}

// navigate first clears what another test left at the origin, since the system hands out a port again.
func (d chromiumDriver) navigate(address string) error {
	parsed, err := url.Parse(address)
	if err != nil {
		return err
	}
	origin := parsed.Scheme + "://" + parsed.Host
	if last := lastVisitor[origin]; last != nil && last != d.t {
		if _, err := chromedp.Call(d.ctx, storage.ClearDataForOrigin, storage.ClearDataForOriginParams{Origin: origin, StorageTypes: "all"}); err != nil {
			return err
		}
	}
	lastVisitor[origin] = d.t
	return chromedp.Do(d.ctx, chromedp.Navigate(address))
}

func (d chromiumDriver) evaluate(expression string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(d.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[json.RawMessage](expression, chromedp.EvalAwaitPromise))
}

func (d chromiumDriver) setFiles(selector string, paths []string) error {
	return chromedp.Do(d.ctx, chromedp.SetUploadFiles(chromedp.CSS(selector), paths))
}

// A tab is a user of Chromium.
type tab struct {
	user
	ctx   context.Context
	close func()
	// breaches is set by a test that expects the policy to refuse something.
	breaches *atomic.Bool
}

// newTab opens an empty tab. An exception or a breach of the policy in it fails the test.
func newTab(t *testing.T) tab {
	t.Helper()
	ctx, cancel := chromedp.NewContext(chromium)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	var watching sync.WaitGroup
	breaches := new(atomic.Bool)
	messages := chromedp.Console(ctx)
	watching.Go(func() {
		for m, err := range messages {
			switch {
			case err != nil:
				return
			case m.IsException() || m.Source == "security" && !breaches.Load() || strings.HasPrefix(m.Text, "panic"):
				t.Errorf("console: %s", m.Text)
			default:
				t.Logf("console: %s", m.Text)
			}
		}
	})
	b := tab{user{t, chromiumDriver{ctx, t}}, ctx, func() { cancel(); watching.Wait() }, breaches}
	t.Cleanup(b.close)
	return b
}

func open(t *testing.T, url string) tab {
	t.Helper()
	b := newTab(t)
	b.visit(url)
	return b
}

// openOn opens the page and chooses a model.
func openOn(t *testing.T, url, model string) tab {
	t.Helper()
	b := open(t, url)
	b.fill("select#model", model)
	return b
}

func send[P, R any](b tab, command cdp.Command[P, R], params P) R {
	b.t.Helper()
	result, err := chromedp.Call(b.ctx, command, params)
	b.must(err)
	return result
}

// beforeLoad runs a script ahead of the page's own.
func (b tab) beforeLoad(script string) {
	b.t.Helper()
	send(b, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
}

// download presses a button and returns the path of the file that arrives.
func (b tab) download(label string) string {
	b.t.Helper()
	folder := b.t.TempDir()
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	b.must(err)
	b.press(label)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		files, err := filepath.Glob(filepath.Join(folder, "[^.]*"))
		b.must(err)
		if len(files) == 1 && filepath.Ext(files[0]) != ".crdownload" {
			return files[0]
		}
		if b.has("#notice-failure") {
			b.t.Fatal(b.text("#notice-failure"))
		}
	}
	b.t.Fatalf("%q gave no file", label)
	return ""
}

// screenshot saves the whole page in the folder DIRE_SCREENSHOTS, if that is set.
func (b tab) screenshot(name string) {
	b.t.Helper()
	if folder := os.Getenv("DIRE_SCREENSHOTS"); folder != "" {
		b.settle()
		image, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		b.must(err)
		b.must(os.WriteFile(filepath.Join(folder, name+".png"), image, 0o600))
	}
}
