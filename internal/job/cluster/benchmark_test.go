//go:build unix

package cluster

import (
	"fmt"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/dire-go/dire/internal/job"
)

// BenchmarkQueue carries jobs that do nothing over loopback, with both ends and
// the server in this process: empty ones, and ones as large each way as a training step's.
func BenchmarkQueue(b *testing.B) {
	for _, size := range []int{0, 120_000} {
		b.Run(fmt.Sprint(size, "-bytes"), func(b *testing.B) {
			q, jobs := newCluster(b, 4*runtime.GOMAXPROCS(0)), make([]job.Job, 250)
			for i := range jobs {
				jobs[i] = &probe{Load: slices.Repeat([]byte{byte(i)}, size), Echo: true} // they share nothing
			}
			began := processorTime()
			for b.Loop() {
				if err := q.Run(b.Context(), jobs, ignore); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.N*len(jobs))/b.Elapsed().Seconds(), "jobs/s")
			b.ReportMetric(float64(b.N*len(jobs))/(processorTime()-began).Seconds(), "jobs/processor-s")
		})
	}
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for this process
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
