//go:build unix

package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/dire-go/dire/internal/job/cluster"
)

const observedCSV = "y\n0.3\n-0.8\n-1.1\n0.2\n1.4\n0.9\n1.2\n-0.1\n-0.6\n0.5\n0.1\n-1.3\n"

// serveQueue starts a server that computes nothing itself.
func serveQueue(t testing.TB, environment ...string) (*client, string) {
	c := serve(t, t.TempDir(), append(environment, "--nats-listen", "127.0.0.1:0", "--workers", "0")...)
	return c, c.queueURL()
}

func startWorker(t testing.TB, url string, environment ...string) *process {
	t.Helper()
	p := start(t, append(environment, "worker", "--nats", url, "--workers", "1")...)
	p.await("joined")
	return p
}

// inference is a call that trains, simulates and fits.
func inference(t *testing.T, model string, flags ...string) []string {
	return append([]string{"infer", "--model", writeFile(t, "model.yaml", model), writeFile(t, "x.csv", observedCSV),
		"--training-steps", "15", "--simulations", "100", "--grid", "5", "--json"}, flags...)
}

func TestOneWorkerKilledAndOnePausedChangeNothing(t *testing.T) {
	t.Parallel()
	c, url := serveQueue(t)
	steady, killed, paused := startWorker(t, url), startWorker(t, url, mishap(syscall.SIGKILL, 4)), startWorker(t, url, mishap(syscall.SIGSTOP, 7))
	call := inference(t, typedModel)
	got := start(t, slices.Concat(call, []string{"--nats", url})...).exits(0, "")
	killed.exits(-1, "mishap")
	paused.await("mishap")
	if want := start(t, call...).exits(0, ""); got != want || got == "" {
		t.Errorf("the cluster gave\n%.500s\nand a local run\n%.500s", got, want)
	}

	steady.signal(syscall.SIGTERM)
	steady.exits(0, "")
	paused.signal(syscall.SIGCONT)
	c.result(c.submit(training(2)).ID)
}

func TestRunAndWorkerOutliveAKilledQueue(t *testing.T) {
	t.Parallel()
	first, url := serveQueue(t)
	worker := startWorker(t, url, mishap(syscall.SIGSTOP, 10))
	call := inference(t, typedModel)
	run := start(t, slices.Concat(call, []string{"--nats", url})...)
	worker.await("mishap")
	first.kill()
	run.await("lost the queue")
	serve(t, first.data, "--nats-listen", url[len("nats://"):], "--workers", "0")
	worker.signal(syscall.SIGCONT)
	if run.exits(0, "") != start(t, call...).exits(0, "") {
		t.Error("the result differs from a local run's")
	}
}

func TestJobThatKillsItsWorkersEndsTheRun(t *testing.T) {
	t.Parallel()
	_, url := serveQueue(t)
	run := start(t, "infer", "--model", "arch", "--summary", "direnet", "--grid", "2", "--simulations", "100", "--nats", url,
		writeFile(t, "x.csv", start(t, "simulate", "--model", "arch", "--theta", "0.3,0.7").exits(0, "")))
	run.await("waiting for a worker")
	deaths := 0
	for ; !run.hasEnded(); deaths++ {
		if deaths > 10*cluster.Attempts {
			t.Fatal("the run goes on killing workers")
		}
		worker := start(t, mishap(syscall.SIGKILL, 1), "worker", "--nats", url, "--workers", "1")
		eventually(t, "the worker or the run to end", func() bool { return worker.hasEnded() || run.hasEnded() })
	}
	if deaths < cluster.Attempts {
		t.Error("the run gave up after only", deaths)
	}
	run.exits(1, fmt.Sprint(cluster.Attempts, " workers in turn died"))
}

func TestAnotherVersionIsTurnedAway(t *testing.T) {
	t.Parallel()
	_, url := serveQueue(t)
	const other = "TEST_VERSION=0.0.9"
	start(t, other, "worker", "--nats", url).exits(1, "this is DIRE 0.0.9 and the queue is for "+usualVersion)
	start(t, append([]string{other}, inference(t, typedModel, "--nats", url)...)...).exits(1, "turned away")

	// To a second server the first one is an existing cluster, which it upgrades.
	outdated := startWorker(t, url)
	upgraded := serve(t, t.TempDir(), other, "--nats", url, "--workers", "1")
	outdated.exits(1, "turned away")
	upgraded.result(upgraded.submit(training(2)).ID)
}

const outsideModel = "name: outside\nparameters:\n  level: uniform(0, 1)\ncolumns: [y]\nrows: 12\n"

// simulator is a program for outsideModel. Its noise is a hash of the seed and the row.
const simulator = `while read -r header; do
	while IFS=, read -r seed rows level && [ -n "$seed" ]; do
		line=$level
		while [ $((rows -= 1)) -gt 0 ]; do line="$line,$(((seed / rows) % 7))"; done
		echo "$line"
	done
done
`

func TestOnlyWorkersWithTheSimulatorRunIt(t *testing.T) {
	t.Parallel()
	_, url := serveQueue(t)
	script, folder := writeFile(t, "simulator.sh", simulator), t.TempDir()
	command := "sh " + script
	call := func(out string, flags ...string) *process {
		return start(t, append([]string{"train", "--model", writeFile(t, "outside.yaml", outsideModel), "--length", "12", "--steps", "2",
			"--simulator", command, "--out", filepath.Join(folder, out)}, flags...)...)
	}
	startWorker(t, url)
	spread := call("spread", "--nats", url)
	spread.await("waiting for a worker")
	worker := start(t, "worker", "--nats", url, "--simulator", command)
	spread.exits(0, "")
	worker.signal(syscall.SIGTERM)
	worker.exits(0, "")
	call("local").exits(0, "")
	got, _ := os.ReadFile(filepath.Join(folder, "spread"))
	if want, err := os.ReadFile(filepath.Join(folder, "local")); err != nil || !slices.Equal(got, want) {
		t.Error("the worker's simulator gave another network than the local one", err)
	}

	edited := call("edited", "--nats", url)
	edited.await("waiting for a worker")
	check(t, os.WriteFile(script, []byte(simulator+"# an edit\n"), 0o600))
	start(t, "worker", "--nats", url, "--simulator", command)
	edited.exits(1, "differs from this one")
}
