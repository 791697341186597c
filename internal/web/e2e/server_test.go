//go:build browser

package e2e

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/dire-go/dire/pkg/analysis"
)

const binary = "../../../bin/dire"

func command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), binary, args...)
	home := t.TempDir()
	cmd.Env = append(os.Environ(), "HOME="+home, "XDG_CACHE_HOME="+home, "XDG_CONFIG_HOME="+home, "DIRE_DATA="+home)
	return cmd
}

// dire runs the binary and returns its standard output.
func dire(t *testing.T, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := command(t, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("dire %v: %v\n%s", args, err, &stderr)
	}
	return out
}

func parseResult(t *testing.T, line []byte) analysis.Result {
	t.Helper()
	var result analysis.Result
	if err := json.Unmarshal(line, &result); err != nil {
		t.Fatal(err)
	}
	return result
}

// A server is a running `dire serve`, on a port of its own.
type server struct {
	url  string
	stop func()
}

func serve(t *testing.T) server {
	t.Helper()
	cmd := command(t, "serve", "--addr", "127.0.0.1:0")
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatalf("%v: run these tests with `make test-browser`", err)
	}
	s := server{stop: sync.OnceFunc(func() {
		_ = cmd.Process.Kill() // it may have ended
		_ = cmd.Wait()         // it was killed
	})}
	t.Cleanup(s.stop)
	for lines := bufio.NewScanner(stdout); s.url == "" && lines.Scan(); {
		s.url = regexp.MustCompile(`http://\S+/`).FindString(lines.Text())
	}
	if s.url == "" {
		t.Fatal("dire serve printed no address: run these tests with `make test-browser`")
	}
	return s
}

// rewritten serves the page through a proxy that may change its text files.
func rewritten(t *testing.T, rewrite func(path, text string) string) string {
	t.Helper()
	origin, err := url.Parse(serve(t).url)
	if err != nil {
		t.Fatal(err)
	}
	isText := regexp.MustCompile(`(/|\.js)$`).MatchString
	proxy := httptest.NewServer(&httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(origin)
			if isText(r.In.URL.Path) {
				r.Out.Header.Del("Accept-Encoding")
				r.Out.Header.Del("If-None-Match")
			}
		},
		ModifyResponse: func(r *http.Response) error {
			if !isText(r.Request.URL.Path) {
				return nil
			}
			text, err := io.ReadAll(r.Body)
			r.Body = io.NopCloser(strings.NewReader(rewrite(r.Request.URL.Path, string(text))))
			r.Header.Del("Content-Length")
			return err
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) },
	})
	t.Cleanup(proxy.Close)
	return proxy.URL + "/"
}

// withWorkerScript serves the page with a script added to each of its workers.
func withWorkerScript(t *testing.T, script string) string {
	t.Helper()
	return rewritten(t, func(path, text string) string {
		if strings.HasPrefix(path, "/assets/worker.") {
			return text + script
		}
		return text
	})
}

// realSeries returns the path of one of the public files in DIRE_SERIES.
func realSeries(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("DIRE_SERIES")
	if folder == "" {
		t.Skip("DIRE_SERIES does not name the folder of real series")
	}
	return filepath.Join(folder, name)
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func writeFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// simulated writes a series from `dire simulate` to a file.
func simulated(t *testing.T, name string, args ...string) string {
	t.Helper()
	return writeFile(t, name, dire(t, append([]string{"simulate"}, args...)...))
}

func archSeries(t *testing.T) string {
	t.Helper()
	return simulated(t, "arch.csv", "--model", "arch", "--theta", "0.3,0.7", "--seed", "5")
}
