//go:build unix

package server_test

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"sync"
	"syscall"
	"testing"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/internal/web/site"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
)

// resumedSteps reach well past the first checkpoint.
const resumedSteps = 280

// unbroken is the result of training(resumedSteps) in this process.
var unbroken = sync.OnceValues(func() (store, error) {
	session, err := pipeline.NewSession(pipeline.Environment{}, training(resumedSteps).Settings)
	if err != nil {
		return nil, err
	}
	options, key, err := session.TrainingFor(series.Design{})
	if err != nil {
		return nil, err
	}
	n, err := train.Network(context.Background(), session.Model, options)
	if err != nil {
		return nil, err
	}
	file, err := n.MarshalBinary()
	return store{key: file}, err
})

func exists(path string) func() bool {
	return func() bool {
		_, err := os.Lstat(path)
		return !errors.Is(err, fs.ErrNotExist)
	}
}

func damage(t *testing.T, path string) {
	content, err := os.ReadFile(path)
	check(t, err)
	content[len(content)/2] ^= 1
	check(t, os.WriteFile(path, content, 0o600))
}

func TestKilledServerResumesToTheSameNetwork(t *testing.T) {
	t.Parallel()
	first := serve(t, t.TempDir())
	id, waiting := first.submit(training(resumedSteps)).ID, first.submit(training(2)).ID
	eventually(t, "a checkpoint", exists(first.path(id, "checkpoint")))
	first.kill()
	litter := first.path(id, ".checkpoint.123")
	check(t, os.WriteFile(litter, []byte("half a file"), 0o600))

	second := serve(t, first.data, "--nats-listen", "127.0.0.1:0")
	got := second.result(id)
	second.await("resuming from a checkpoint")
	want, err := unbroken()
	if check(t, err); !reflect.DeepEqual(got, want) {
		t.Error("the resumed training gave another network than an unbroken one")
	}
	second.ends(waiting, api.Done, "")
	if exists(litter)() || exists(first.path(id, "checkpoint"))() {
		t.Error("the checkpoint or a temporary file was left behind")
	}
}

func TestKilledTrainCommandResumesToTheSameNetwork(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "typed.network")
	call := []string{"train", "--model", writeFile(t, "typed.yaml", typedModel), "--length", "12", "--steps", strconv.Itoa(resumedSteps), "--out", out}
	first := start(t, call...)
	eventually(t, "a checkpoint", exists(out+".checkpoint"))
	first.kill()

	damage(t, out+".checkpoint")
	start(t, call...).exits(1, "damaged")
	damage(t, out+".checkpoint") // which mends it
	start(t, call...).exits(0, "resuming")
	got, err := os.ReadFile(out)
	check(t, err)
	want, err := unbroken()
	check(t, err)
	for _, file := range want {
		if !bytes.Equal(got, file) {
			t.Error("the resumed training gave another network than an unbroken one")
		}
	}
}

func TestResumedFitsEqualLocalOnesAndServeOffline(t *testing.T) {
	t.Parallel()
	request := training(20)
	request.Kind, request.Rows, request.Gaps, request.Settings.Simulations, request.Settings.Grid = api.Fits, 14, []int{3}, 100, 16
	first := serve(t, t.TempDir(), "--workers", "1")
	id := first.submit(request).ID
	first.follow(id, func(job api.Job) bool {
		return job.Progress != nil && job.Progress.Stage == analysis.Fitting && job.Progress.Done > 0
	})
	first.signal(syscall.SIGTERM)
	first.exits(0, "")
	second := serve(t, first.data)
	got := second.result(id)
	second.await("job running")
	second.kill()

	local, gaps := store{}, make([]bool, request.Rows)
	gaps[3] = true
	session, err := pipeline.NewSession(pipeline.Environment{Store: local}, request.Settings)
	check(t, err)
	key, fits, err := session.Prepare(t.Context(), series.Design{Rows: request.Rows, Gaps: gaps})
	check(t, err)
	if local[key] = fits; len(got) != 2 || !reflect.DeepEqual(got, local) {
		t.Error("the server's network and fits differ from those made here")
	}

	observed, err := pipeline.Simulate(request.Settings, []float64{0.3, 1}, request.Rows)
	check(t, err)
	observed.Values[0][3] = math.NaN()
	session, err = pipeline.NewSession(pipeline.Environment{Store: got, Progress: func(p analysis.Progress) {
		if p.Stage == analysis.Training || p.Stage == analysis.Fitting {
			t.Error("the result did not spare the work of", p.Stage)
		}
	}}, request.Settings)
	check(t, err)
	run, err := session.Estimate(t.Context(), observed)
	if check(t, err); run.Result.StoredFits == 0 || run.Result.StoredFits != run.Result.Fits {
		t.Errorf("%d of %d fits came from the server", run.Result.StoredFits, run.Result.Fits)
	}
}

func TestCancelResubmitAndDelete(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir(), "--workers", "1")
	long, short := c.submit(training(100_000)).ID, c.submit(training(2)).ID
	c.expect(http.StatusOK, long, c.post(training(100_000)))
	c.follow(long, func(job api.Job) bool { return job.Progress != nil })
	c.expect(http.StatusOK, `"queued"`, c.send("GET", "jobs/"+short, nil))
	c.expect(http.StatusNotFound, "no such file", c.send("GET", "jobs/"+long+"/files/record", nil))
	c.expect(http.StatusOK, `"cancelled"`, c.send("POST", "jobs/"+long+"/cancel", nil))
	c.ends(short, api.Done, "")
	c.expect(http.StatusOK, `"done"`, c.send("POST", "jobs/"+short+"/cancel", nil))

	c.kill()
	c = serve(t, c.data, "--workers", "1")
	c.ends(long, api.Cancelled, "")
	c.follow(c.submit(training(100_000)).ID, func(job api.Job) bool { return job.State == api.Running })
	for _, id := range []string{long, short} {
		c.expect(http.StatusNoContent, "", c.send("DELETE", "jobs/"+id, nil))
		c.expect(http.StatusNotFound, "no such job", c.send("GET", "jobs/"+id+"/events", nil))
		if exists(c.path(id, ""))() {
			t.Error("a deleted job's folder is still there")
		}
	}
	c.expect(http.StatusOK, `{"jobs":[]}`, c.send("GET", "jobs", nil))
}

func TestDamagedFilesAreReportedAndMadeAgain(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir())
	id := c.submit(training(2)).ID
	want, key := c.result(id), c.ends(id, api.Done, "").Files[0].Key

	damage(t, c.path(id, key))
	c.expect(http.StatusInternalServerError, "damaged", c.send("GET", "jobs/"+id+"/files/"+key, nil))
	check(t, os.WriteFile(c.path(id, "checkpoint"), []byte("DIRE checkpoint 1\n{\"run\""), 0o600))
	c.ends(c.submit(training(2)).ID, api.Failed, "checkpoint file is damaged")
	c.ends(c.submit(training(2)).ID, api.Done, "")

	c.kill()
	damage(t, c.path(id, "record"))
	c = serve(t, c.data)
	c.ends(id, api.Failed, "job file is damaged")
	if !reflect.DeepEqual(c.result(c.submit(training(2)).ID), want) {
		t.Error("the network was made again, but differently")
	}
}

func TestFullDiskIsReportedAndLosesNothing(t *testing.T) {
	t.Parallel()
	const full = "/dev/full"
	if !exists(full)() {
		t.Skip("this system has no", full)
	}
	c := serve(t, t.TempDir(), "--workers", "1")
	id := c.submit(training(100_000)).ID
	c.follow(id, func(job api.Job) bool { return job.Progress != nil })
	check(t, os.Symlink(full, c.path(id, "checkpoint")))
	c.ends(id, api.Failed, "no space left on device")

	check(t, errors.Join(os.Remove(c.path(id, "checkpoint")), os.Remove(c.path(id, "record")), os.Symlink(full, c.path(id, "record"))))
	c.expect(http.StatusInsufficientStorage, "make room", c.post(training(100_000)))
	check(t, os.Remove(c.path(id, "record")))
	c.follow(c.submit(training(100_000)).ID, func(job api.Job) bool { return job.Progress != nil })
}

// The sample has a job that is done, and one that was queued when its server was killed.
func TestDataOfFormat1StillOpens(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	check(t, os.CopyFS(data, os.DirFS("testdata/format-1")))
	folders, err := os.ReadDir(filepath.Join(data, "jobs"))
	if check(t, err); len(folders) != 2 {
		t.Fatal("the sample is incomplete")
	}
	c := serve(t, data)
	for _, folder := range folders {
		if len(c.result(folder.Name())) == 0 {
			t.Error("the job has no files")
		}
	}
	again := api.Request{Kind: api.Fits, Settings: analysis.Settings{Model: "arch", Grid: 2, Simulations: 100, Seed: 1}}
	c.expect(http.StatusOK, `"id":"0d0b166e72d4802c549a096d"`, c.post(again))
}

func TestTwoServersKeepApart(t *testing.T) {
	t.Parallel()
	call := []string{"DIRE_CACHE=" + t.TempDir(), "serve", "--addr", "127.0.0.1:0", "--nats-listen", "127.0.0.1:0"}
	first := start(t, call...)
	folder := first.await(`data=\S+ `)
	if start(t, call...).await(`data=\S+ `) == folder {
		t.Error("two servers share", folder)
	}
	start(t, append(call, "--data", folder[len("data="):len(folder)-1])...).exits(1, "another dire serve is using it")
	start(t, append(call, "--nats-listen", first.await(`nats://\S+`)[len("nats://"):])...).exits(1, "address already in use")
}

func TestServeWithoutThePageNamesTheTarget(t *testing.T) {
	t.Parallel()
	if _, err := site.Handler(); err == nil {
		t.Skip("the page is built")
	}
	start(t, "serve", "--addr", "127.0.0.1:0").exits(1, "make build")
}

func TestEventSourceIsToldToStopReconnecting(t *testing.T) {
	t.Parallel()
	c := serve(t, t.TempDir(), "--workers", "1")
	id := c.submit(training(100_000)).ID
	reconnect := func(last string) *http.Response {
		return c.send("GET", "jobs/"+id+"/events", nil, "Last-Event-ID", last)
	}
	cancelAfter := func(last string) string {
		stream := reconnect(last)
		c.expect(http.StatusOK, "", c.send("POST", "jobs/"+id+"/cancel", nil))
		return string(c.expect(http.StatusOK, `"cancelled"`, stream))
	}
	ids := regexp.MustCompile(`(?m)^id: (.+)$`).FindAllStringSubmatch(cancelAfter(""), -1)
	first, last := ids[0][1], ids[len(ids)-1][1]
	c.expect(http.StatusNoContent, "", reconnect(last))
	c.expect(http.StatusOK, `"cancelled"`, reconnect(first))

	c.submit(training(100_000))
	cancelAfter(last)
	c.expect(http.StatusOK, `"cancelled"`, reconnect(last))
}

func TestTemporaryFoldersAreRemoved(t *testing.T) {
	t.Parallel()
	temporary := t.TempDir()
	begin := func() *process {
		p := start(t, "TMPDIR="+temporary, "DIRE_CACHE="+writeFile(t, "not-a-folder", ""), "serve", "--addr", "127.0.0.1:0", "--nats-listen", "127.0.0.1:0")
		p.await("serving.*data=")
		return p
	}
	expectFolders := func(want int) {
		t.Helper()
		if folders, err := os.ReadDir(temporary); err != nil || len(folders) != want {
			t.Errorf("the temporary folder holds %v, want %d entries (%v)", folders, want, err)
		}
	}
	lasting := begin()
	begin().kill()
	last := begin()
	expectFolders(2)
	for _, p := range []*process{lasting, last} {
		p.signal(syscall.SIGTERM)
		p.exits(0, "")
	}
	expectFolders(0)
}
