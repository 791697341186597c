//go:build unix

package server_test

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
)

// typedModel is a model as a user might type it into the page.
const typedModel = `name: typed
parameters:
  rho: uniform(-1, 1)
  sigma: uniform(0.5, 2)
state:
  x: 0
step:
  - x = rho * x + normal(0, sigma)
observe:
  y: x
rows: 12
`

func training(steps int) api.Request {
	return api.Request{Kind: api.Train, Settings: analysis.Settings{ModelFile: typedModel, TrainingSteps: steps, Seed: 1}}
}

func writeFile(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// A client is a `dire serve` with the means to call it.
type client struct {
	*process
	http      *http.Client
	url, data string
}

// serve starts a server on a data folder. The words are flags, or like NAME=VALUE.
func serve(t testing.TB, data string, words ...string) *client {
	t.Helper()
	flags := slices.IndexFunc(append(words, "-"), func(word string) bool { return strings.HasPrefix(word, "-") })
	p := start(t, slices.Concat(words[:flags], []string{"serve", "--addr", "127.0.0.1:0", "--data", data}, words[flags:])...)
	return &client{p, &http.Client{Timeout: patience}, p.await(`https?://\S+/`), data}
}

func (c *client) queueURL() string { return c.await(`(nats|tls)://\S+`) }

// send takes headers as names and values in turn.
func (c *client) send(method, path string, body io.Reader, headers ...string) *http.Response {
	c.t.Helper()
	request, err := http.NewRequest(method, c.url+api.Root+path, body)
	check(c.t, err)
	request.Header.Set("Content-Type", "application/json")
	for pair := range slices.Chunk(headers, 2) {
		if request.Header.Set(pair[0], pair[1]); pair[0] == "Host" {
			request.Host = pair[1]
		}
	}
	response, err := c.http.Do(request)
	check(c.t, err)
	return response
}

// expect returns the body of an answer that must have a status and hold a text.
func (c *client) expect(status int, text string, response *http.Response) []byte {
	c.t.Helper()
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	check(c.t, err)
	if response.StatusCode != status || !strings.Contains(string(body), text) {
		c.t.Fatalf("%s %s gave %d %.300s, want %d and %q", response.Request.Method, response.Request.URL.Path, response.StatusCode, body, status, text)
	}
	return body
}

func (c *client) post(request api.Request, headers ...string) *http.Response {
	body, err := json.Marshal(request)
	check(c.t, err)
	return c.send("POST", "jobs", strings.NewReader(string(body)), headers...)
}

func (c *client) submit(request api.Request) (job api.Job) {
	c.t.Helper()
	check(c.t, json.Unmarshal(c.expect(http.StatusAccepted, "", c.post(request)), &job))
	return job
}

// follow reads a job's events until one satisfies enough.
func (c *client) follow(id string, enough func(api.Job) bool) api.Job {
	c.t.Helper()
	response := c.send("GET", "jobs/"+id+"/events", nil)
	defer response.Body.Close()
	var job api.Job
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if event, ok := strings.CutPrefix(lines.Text(), "data: "); ok {
			job = api.Job{}
			if check(c.t, json.Unmarshal([]byte(event), &job)); enough(job) {
				return job
			}
		}
	}
	c.t.Fatalf("the events ended at %+v", job)
	return job
}

func (c *client) ends(id string, state api.State, message string) api.Job {
	c.t.Helper()
	job := c.follow(id, func(job api.Job) bool { return job.State.Ended() })
	if job.State != state || !strings.Contains(job.Error, message) {
		c.t.Fatalf("the job is %s with the error %q, want %s with %q", job.State, job.Error, state, message)
	}
	return job
}

// A store holds a result as the page does.
type store map[string][]byte

func (s store) Load(key string) ([]byte, bool) { return s[key], s[key] != nil }

func (s store) Save(key string, data []byte) error {
	s[key] = data
	return nil
}

func (c *client) result(id string) store {
	c.t.Helper()
	files := store{}
	for _, file := range c.ends(id, api.Done, "").Files {
		files[file.Key] = c.expect(http.StatusOK, "", c.send("GET", "jobs/"+id+"/files/"+file.Key, nil))
	}
	return files
}

func (c *client) path(id, name string) string { return filepath.Join(c.data, "jobs", id, name) }
