//go:build unix

package server_test

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const dosedModel = `name: dosed
parameters:
  gain: uniform(0, 2)
inputs: [dose]
time: hours
state:
  own: normal(gain, 0.2)
observe:
  y: normal(own * dose * exp(-t / 10), 0.3)
`

const dosedCSV = `subject,hours,dose,y
A,0,1,1.2
A,0.5,1,0.7
A,1,2,2.1
A,2,2,1.4
A,4,0,0.2
A,4,1,0.9
A,5,3,1.6
A,7,1,0.3
A,9,2,1.1
A,12,4,1.0
B,0,2,1.5
B,3,2,1.3
B,8,1,0.1
`

func TestFitsForADesignServeItsSeries(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir())
	request := api.Request{Kind: api.Fits, Settings: analysis.Settings{ModelFile: dosedModel, TrainingSteps: 2, Grid: 4, Simulations: 100, Seed: 1}}
	c.expect(http.StatusUnprocessableEntity, "needs a time for each", c.post(request))

	m, err := pipeline.Open(request.Settings)
	check(t, err)
	reading, err := series.Read([]byte(dosedCSV), m.ReadOptions(series.Options{Where: []series.Condition{{Column: "subject", Value: "A"}}}))
	check(t, err)
	request.SetDesign(m.DesignOf(reading.Series))
	id := c.submit(request).ID
	result, err := pipeline.Infer(t.Context(), pipeline.Environment{Store: c.result(id)}, request.Settings, reading.Series)
	if check(t, err); result.StoredFits == 0 || result.StoredFits != result.Fits {
		t.Errorf("%d of %d fits came from the server", result.StoredFits, result.Fits)
	}

	request.Rows = 0
	c.expect(http.StatusOK, id, c.post(request))
	request.Inputs[0][0]++
	if c.submit(request).ID == id {
		t.Error("another dose gave the same job")
	}
	request.Times[0] = 99
	c.expect(http.StatusUnprocessableEntity, "never decrease", c.post(request))
	request.Times[0], request.Inputs[0] = 0, request.Inputs[0][1:]
	c.expect(http.StatusUnprocessableEntity, "9 rows", c.post(request))
}

func TestGivenRowsMustComeWithTheRequest(t *testing.T) {
	t.Parallel()
	const model = "name: ar\ngiven: 1\nparameters:\n  rho: uniform(-1, 1)\nstate:\n  y: 0\nstep:\n  - y = rho * y + normal(0, 1)\nobserve:\n  y: y\n"
	c := serve(t, t.TempDir())
	request := api.Request{Kind: api.Train, Settings: analysis.Settings{ModelFile: model, TrainingSteps: 2, Seed: 1}}
	c.expect(http.StatusUnprocessableEntity, "as given, and has none", c.post(request))
	request.Given = [][]float64{{2.5}}
	id := c.submit(request).ID
	if request.Given[0][0]++; c.submit(request).ID == id {
		t.Error("another first row gave the same job")
	}
}

func TestFitsForAModelFileNeedNoGrid(t *testing.T) {
	t.Parallel()
	c, request := serve(t, t.TempDir()), training(2)
	request.Kind, request.Settings.Simulations = api.Fits, 100
	if files := c.result(c.submit(request).ID); len(files) != 2 {
		t.Errorf("the job made %d files, not a network and its fits", len(files))
	}
}

func TestRoundsAndTheExactMethodGiveTheSameThroughTheQueue(t *testing.T) {
	t.Parallel()
	_, url := serveQueue(t)
	startWorker(t, url)
	startWorker(t, url)
	call := []string{"infer", "--model", writeFile(t, "dosed.yaml", dosedModel), writeFile(t, "x.csv", dosedCSV), "--by", "subject", "--together",
		"--training-steps", "20", "--budget", "20000", "--simulations", "100", "--json"}
	spread := start(t, slices.Concat(call, []string{"--nats", url})...)
	if got, want := spread.exits(0, ""), start(t, call...).exits(0, ""); got != want {
		t.Errorf("the cluster gave\n%.500s\nand a local run\n%.500s", got, want)
	}
	spread.await(`"status":"(confirmed|corrected)"`)
}

// The sample has a queued job with times, inputs and a given row.
func TestDataOfFormat2StillOpens(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	check(t, os.CopyFS(data, os.DirFS("testdata/format-2")))
	folders, err := os.ReadDir(filepath.Join(data, "jobs"))
	if check(t, err); len(folders) != 1 || len(serve(t, data).result(folders[0].Name())) != 1 {
		t.Error("the sample's job gave no network")
	}
}
