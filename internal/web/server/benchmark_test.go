//go:build unix

package server_test

import (
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

// BenchmarkTwoWorkers times a command with one and then with two one-thread
// worker processes. It also reports how many times more processor time the
// workers took than the command and the server, which is how many of them
// one core of a server can feed.
func BenchmarkTwoWorkers(b *testing.B) {
	const lease = "TEST_LEASE=5s"
	fits := func(rows, grid string) []string {
		observed := start(b, "simulate", "--model", "arch", "--theta", "0.3,0.7", "--length", rows).exits(0, "")
		return []string{"infer", "--model", "arch", writeFile(b, "x.csv", observed), "--grid", grid, "--fresh"}
	}
	for _, work := range []struct {
		name string
		call []string
	}{
		{"fits-2000-rows", fits("2000", "8")},
		{"fits-100-rows", fits("100", "16")},
		{"training", []string{"train", "--model", "arch", "--steps", "200", "--out", filepath.Join(b.TempDir(), "network")}},
	} {
		b.Run(work.name, func(b *testing.B) {
			var wall [3]time.Duration
			var working, feeding time.Duration
			for b.Loop() {
				for count := 1; count <= 2; count++ {
					server, url := serveQueue(b, lease)
					var workers []*process
					for range count {
						workers = append(workers, startWorker(b, url, lease, "GOMAXPROCS=1"))
					}
					began := time.Now()
					run := start(b, slices.Concat([]string{lease}, work.call, []string{"--nats", url})...)
					run.exits(0, "")
					wall[count] += time.Since(began)
					for _, worker := range workers {
						working += worker.processorTime()
					}
					feeding += run.processorTime() + server.processorTime()
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(wall[1].Seconds()/float64(b.N), "s/one-worker")
			b.ReportMetric(wall[1].Seconds()/wall[2].Seconds(), "speed-up")
			b.ReportMetric(working.Seconds()/float64(2*b.N), "worker-processor-s")
			b.ReportMetric(working.Seconds()/feeding.Seconds(), "workers/feeding-core")
		})
	}
}

// processorTime ends the process and returns what it has used.
func (p *process) processorTime() time.Duration {
	_ = p.command.Process.Signal(syscall.SIGTERM) // it may have ended
	<-p.ended
	return p.command.ProcessState.UserTime() + p.command.ProcessState.SystemTime()
}
