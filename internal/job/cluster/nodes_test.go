//go:build !js

package cluster

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/dire-go/dire/internal/job"
)

// Nodes are a NATS cluster of three on loopback.
type Nodes []*server.Server

func StartNodes(t *testing.T) (nodes Nodes) {
	var ports []int
	var routes []string
	var held []net.Listener
	for range 3 {
		free, err := net.Listen("tcp", "127.0.0.1:0")
		must(t, err)
		held, ports, routes = append(held, free), append(ports, free.Addr().(*net.TCPAddr).Port), append(routes, "nats://"+free.Addr().String())
	}
	for i, port := range ports {
		node, err := server.NewServer(&server.Options{
			ServerName: fmt.Sprint("node", i), Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir(),
			Cluster: server.ClusterOpts{Name: "three", Host: "127.0.0.1", Port: port}, Routes: server.RoutesFromStr(strings.Join(routes, ",")),
		})
		must(t, err)
		held[i].Close()
		node.Start()
		t.Cleanup(func() { node.Shutdown(); node.WaitForShutdown() })
		nodes = append(nodes, node)
	}
	await(t, "a leader that knows all the nodes", func() bool {
		return slices.ContainsFunc(nodes, func(node *server.Server) bool { return len(node.JetStreamClusterPeers()) == len(nodes) })
	})
	return nodes
}

// URL names the first node alone: a client learns of the others.
func (n Nodes) URL() string { return n[0].ClientURL() }

// StopLeader stops the node that leads the queue's stream, once the stream has had some tickets.
func (n Nodes) StopLeader(t *testing.T, tickets uint64) {
	await(t, "the stream's leader", func() bool {
		for _, node := range n {
			state, err := node.Jsz(&server.JSzOptions{Accounts: true, Streams: true})
			if err == nil && node.JetStreamIsStreamLeader(server.DEFAULT_GLOBAL_ACCOUNT, streamName) &&
				slices.ContainsFunc(state.AccountDetails, func(a *server.AccountDetail) bool { return len(a.Streams) > 0 && a.Streams[0].State.LastSeq >= tickets }) {
				node.Shutdown()
				return true
			}
		}
		return false
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func TestRunOutlivesTheLeader(t *testing.T) {
	ctx, nodes := bounded(t), StartNodes(t)
	q := connect(t, Options{URL: nodes.URL()})
	for _, node := range nodes {
		work(t, connect(t, Options{URL: node.ClientURL()}), 1)
	}
	jobs := slices.Repeat([]job.Job{hooked(t, func(context.Context) error { time.Sleep(5 * time.Millisecond); return nil })}, 200)
	counts, replies := make([]int, len(jobs)), 0
	must(t, q.Run(ctx, jobs, func(index int, _ job.Output) error {
		counts[index]++
		if replies++; replies == len(jobs)/4 {
			nodes.StopLeader(t, 0)
		}
		return nil
	}))
	if slices.Min(counts) != 1 || slices.Max(counts) != 1 {
		t.Errorf("jobs counted %d to %d times", slices.Min(counts), slices.Max(counts))
	}
	must(t, connect(t, Options{URL: q.conn.ConnectedUrl()}).Run(ctx, jobs[:3], ignore))
}

func TestTakingOverKeepsTheOperatorsSettings(t *testing.T) {
	ctx, nodes := bounded(t), StartNodes(t)
	old := connect(t, Options{URL: nodes.URL(), Version: "old"})
	config := func() jetstream.StreamConfig {
		stream, err := old.js.Stream(ctx, streamName)
		must(t, err)
		return stream.CachedInfo().Config
	}
	set := config()
	set.Replicas, set.MaxBytes, set.Metadata["team"] = 2, 1<<20, "ecology"
	_, err := old.js.UpdateStream(ctx, set)
	must(t, err)
	await(t, "the operator's change", func() bool { return config().Replicas == 2 })

	connect(t, Options{URL: nodes.URL(), Version: "new", Owner: true})
	if got := config(); got.Replicas != 2 || got.MaxBytes != set.MaxBytes || got.Metadata["team"] != "ecology" || got.Metadata[versionKey] != "new" {
		t.Errorf("the stream is now %+v", got)
	}
}

func TestGracefulStopsUseUpNoAttempts(t *testing.T) {
	ctx := bounded(t)
	q := newCluster(t, 0)
	var starts atomic.Int32
	var leave atomic.Pointer[context.CancelFunc]
	interrupted := hooked(t, func(ctx context.Context) error {
		if starts.Add(1) > 2*Attempts {
			return nil
		}
		(*leave.Load())()
		<-ctx.Done()
		return ctx.Err()
	})
	running, ended := context.WithCancel(ctx)
	var workers sync.WaitGroup
	workers.Go(func() {
		for running.Err() == nil {
			working, stop := context.WithCancel(running)
			leave.Store(&stop)
			_ = q.Work(working, 1)
		}
	})
	err := q.Run(ctx, []job.Job{interrupted}, ignore)
	ended()
	workers.Wait()
	must(t, err)
}

// lines is a log that can be read while it is written.
type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

func TestWorkerSaysWhyItCannotJoin(t *testing.T) {
	ctx, logged := bounded(t), make(lines, 100)
	q := connect(t, Options{Embedded: embed(t), Log: slog.New(slog.NewTextHandler(logged, nil))})
	must(t, q.js.DeleteStream(ctx, streamName))
	_, err := q.js.CreateStream(ctx, jetstream.StreamConfig{Name: "OTHER", Subjects: []string{ticketPrefix + ">"}, Storage: jetstream.MemoryStorage})
	must(t, err)
	work(t, q, 3)
	expect := func(text string) {
		select {
		case line := <-logged:
			if !strings.Contains(line, text) {
				t.Errorf("the log says %s, want %q", line, text)
			}
		case <-ctx.Done():
			t.Fatalf("the log never said %q", text)
		}
	}
	expect("subjects overlap")
	time.Sleep(Lease / 2) // in which it must not repeat itself
	must(t, q.js.DeleteStream(ctx, "OTHER"))
	expect("joined again")
}
