//go:build !js

package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/dire-go/dire/internal/job"
)

func TestMain(m *testing.M) {
	job.Register(new(probe), new(echo))
	Lease = time.Second
	os.Exit(m.Run())
}

// A probe is a job that returns its load's checksum, after doing what hooks has under its name.
type probe struct {
	Hook string
	Load []byte
	// Echo asks for the load back too.
	Echo bool
}

type echo struct {
	Sum  uint32
	Load []byte
}

func (*echo) JobOutput() {}

var hooks sync.Map

func hooked(t *testing.T, hook func(context.Context) error) job.Job {
	hooks.Store(t.Name(), hook)
	return &probe{Hook: t.Name()}
}

func (p *probe) Run(ctx context.Context) (job.Output, error) {
	if p.Echo {
		return &echo{Load: p.Load}, nil
	}
	if hook, ok := hooks.Load(p.Hook); ok {
		return new(echo), hook.(func(context.Context) error)(ctx)
	}
	return &echo{Sum: crc32.ChecksumIEEE(p.Load)}, nil
}

var quiet = slog.New(slog.DiscardHandler)

func embed(t testing.TB) *Embedded {
	embedded, err := Embed(EmbeddedOptions{Listen: "127.0.0.1:0", Folder: t.TempDir(), Log: quiet})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(embedded.Close)
	return embedded
}

func connect(t testing.TB, options Options) *Queue {
	options.Log = cmp.Or(options.Log, quiet)
	q, err := Connect(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(q.Close)
	return q
}

// work lends workers to a queue until the test ends.
func work(t testing.TB, q *Queue, workers int) {
	var working sync.WaitGroup
	working.Go(func() { _ = q.Work(t.Context(), workers) })
	t.Cleanup(working.Wait)
}

// newCluster returns a queue on loopback, with workers on a connection of their own.
func newCluster(t testing.TB, workers int) *Queue {
	embedded := embed(t)
	work(t, connect(t, Options{URL: embedded.URL()}), workers)
	return connect(t, Options{Embedded: embedded})
}

func bounded(t *testing.T) context.Context {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func ignore(int, job.Output) error { return nil }

func TestEachJobCountsOnceWhateverItsSize(t *testing.T) {
	ctx := bounded(t)
	load := make([]byte, mostPayload+mostTickets)
	_, _ = rand.NewChaCha8([32]byte{}).Read(load)
	jobs := []job.Job{&probe{Load: load}}
	for i := range mostTickets + 10 {
		jobs = append(jobs, &probe{Load: load[i : i+8]})
	}
	counts := make([]int, len(jobs))
	err := job.Each(ctx, newCluster(t, 3), jobs, func(index int, out *echo) error {
		if counts[index]++; out.Sum != crc32.ChecksumIEEE(jobs[index].(*probe).Load) {
			return fmt.Errorf("job %d has another's output", index)
		}
		return nil
	})
	if err != nil || slices.Min(counts) != 1 || slices.Max(counts) != 1 {
		t.Errorf("jobs counted %d to %d times, with the error %v", slices.Min(counts), slices.Max(counts), err)
	}
}

func TestWhatJobsShareIsSentOnce(t *testing.T) {
	ctx := bounded(t)
	random, common := rand.New(rand.NewPCG(1, 2)), make([]byte, 200_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(common)
	var jobs []job.Job
	for i := range 100 {
		load := slices.Clone(common[:len(common)-random.IntN(3000)])
		if i%10 == 9 {
			load[random.IntN(len(load))]++
		}
		jobs = append(jobs, &probe{Load: load})
	}
	q := newCluster(t, 2)
	err := job.Each(ctx, q, jobs, func(index int, out *echo) error {
		if out.Sum != crc32.ChecksumIEEE(jobs[index].(*probe).Load) {
			return fmt.Errorf("job %d arrived changed", index)
		}
		return nil
	})
	if sent := int(q.conn.Stats().OutBytes); err != nil || sent > len(jobs)*len(common)/4 {
		t.Errorf("%d bytes were sent, with the error %v", sent, err)
	}
}

func TestJobDoneTwiceCountsOnce(t *testing.T) {
	ctx := bounded(t)
	q := newCluster(t, 4)
	// Losing the tickets has both jobs posted again. The first gives two replies before the second gives any.
	var started atomic.Int32
	untilTwice, twice := context.WithCancel(ctx)
	untilReply, replied := context.WithCancel(ctx)
	defer twice()
	defer replied()
	hooks.Store("slow", func(context.Context) error {
		<-untilReply.Done()
		time.Sleep(Lease / 2)
		return nil
	})
	jobs := []job.Job{hooked(t, func(context.Context) error {
		switch started.Add(1) {
		case 1:
			q.withdraw(ctx, ticketPrefix+">")
		case 2:
			twice()
		}
		<-untilTwice.Done()
		return nil
	}), &probe{Hook: "slow"}}
	var order []int
	err := q.Run(ctx, jobs, func(index int, _ job.Output) error {
		order = append(order, index)
		replied()
		return nil
	})
	if err != nil || !slices.Equal(order, []int{0, 1}) || started.Load() < 2 {
		t.Errorf("the first job ran %d times, and the replies were for %v, with the error %v", started.Load(), order, err)
	}
}

func TestLongJobKeepsItsLease(t *testing.T) {
	ctx := bounded(t)
	var started atomic.Int32
	long := hooked(t, func(context.Context) error {
		started.Add(1)
		time.Sleep((Attempts + 1) * Lease)
		return nil
	})
	if err := newCluster(t, Attempts+1).Run(ctx, []job.Job{long}, ignore); err != nil || started.Load() >= Attempts {
		t.Errorf("the job was started %d times, with the error %v", started.Load(), err)
	}
}

func TestErrorsEndTheRun(t *testing.T) {
	ctx := bounded(t)
	q := newCluster(t, 1)
	for message, failing := range map[string]job.Job{
		"it overflowed": hooked(t, func(context.Context) error { return errors.New("it overflowed") }),
		"max_payload":   &probe{Load: make([]byte, mostPayload), Echo: true},
	} {
		if err := q.Run(ctx, []job.Job{new(probe), failing}, ignore); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("the run ended with %v, want %q", err, message)
		}
	}
}

func TestCancelledRunFreesTheWorkers(t *testing.T) {
	ctx := bounded(t)
	q := newCluster(t, 1)
	cancelled, cancel := context.WithCancel(ctx)
	endless := hooked(t, func(ctx context.Context) error {
		cancel()
		<-ctx.Done()
		return ctx.Err()
	})
	if err := q.Run(cancelled, slices.Repeat([]job.Job{endless}, 1000), ignore); !errors.Is(err, context.Canceled) {
		t.Fatal("the run ended with", err)
	}
	if err := q.Run(ctx, []job.Job{new(probe)}, ignore); err != nil {
		t.Error(err)
	}
}

func TestErrorsShowNoCredentials(t *testing.T) {
	embedded, err := Embed(EmbeddedOptions{Listen: "127.0.0.1:0", Token: "right", Folder: t.TempDir(), Log: quiet})
	if err != nil {
		t.Fatal(err)
	}
	defer embedded.Close()
	_, err = Connect(t.Context(), Options{URL: strings.Replace(embedded.URL(), "//", "//user:mistyped@", 1), Log: quiet})
	if err == nil || strings.Contains(err.Error(), "mistyped") {
		t.Error("connecting gave", err)
	}
}
