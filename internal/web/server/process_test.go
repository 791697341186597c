//go:build unix

package server_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/dire-go/dire/internal/cli"
	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/cluster"
	"github.com/dire-go/dire/internal/web/server"
	"github.com/dire-go/dire/pkg/model"
)

// patience bounds every wait. It is long for the sake of busy machines.
const patience = 2 * time.Minute

// usualVersion spares each process the trial that identifies a build.
const usualVersion = "1.0.0"

// TestMain makes this binary stand in for dire, with the quirks that its environment asks for.
func TestMain(m *testing.M) {
	if os.Getenv("TEST_DIRE") == "" {
		os.Exit(m.Run())
	}
	cli.BuildVersion = func() (string, error) { return cmp.Or(os.Getenv("TEST_VERSION"), usualVersion), nil }
	cluster.Lease, _ = time.ParseDuration(cmp.Or(os.Getenv("TEST_LEASE"), "1s"))
	if err := json.Unmarshal([]byte(cmp.Or(os.Getenv("TEST_LIMITS"), "{}")), &server.DefaultLimits); err != nil {
		panic(err)
	}
	var signal syscall.Signal
	var batch int64
	if _, err := fmt.Sscanf(os.Getenv("TEST_MISHAP"), "%d %d", &signal, &batch); err == nil {
		signalSelf(signal, batch)
	}
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// mishap makes a worker get a signal in the middle of a job, as it starts to simulate a batch.
func mishap(signal syscall.Signal, batch int) string {
	return fmt.Sprintf("TEST_MISHAP=%d %d", signal, batch)
}

func signalSelf(signal syscall.Signal, batch int64) {
	var batches atomic.Int64
	open := job.OpenModel
	job.OpenModel = func(name, source string) (*model.Model, error) {
		m, err := open(name, source)
		if err != nil {
			return nil, err
		}
		fated := *m
		fated.NewSimulator = func(constants []float64) model.Simulator {
			simulate := m.NewSimulator(constants)
			return func(b *model.Batch) error {
				if batches.Add(1) == batch {
					fmt.Fprintln(os.Stderr, "mishap")
					_ = syscall.Kill(os.Getpid(), signal)
					time.Sleep(100 * time.Millisecond) // the signal may reach another thread first
				}
				return simulate(b)
			}
		}
		return &fated, nil
	}
}

// An output may be read while its process writes.
type output struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.Write(data)
}

func (o *output) String() string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.String()
}

type process struct {
	t              testing.TB
	command        *exec.Cmd
	stdout, stderr output
	ended          chan struct{}
}

// start runs dire, with a cache of its own. Words like NAME=VALUE before the command set its environment.
func start(t testing.TB, words ...string) *process {
	t.Helper()
	environment := append(os.Environ(), "TEST_DIRE=1", "DIRE_TOKEN=", "DIRE_DATA=", "DIRE_CACHE="+t.TempDir())
	for ; strings.Contains(words[0], "="); words = words[1:] {
		environment = append(environment, words[0])
	}
	self, err := os.Executable()
	check(t, err)
	p := &process{t: t, command: exec.Command(self, words...), ended: make(chan struct{})}
	p.command.Env, p.command.Stdout, p.command.Stderr = environment, &p.stdout, &p.stderr
	check(t, p.command.Start())
	go func() {
		_ = p.command.Wait() // the exit code tells
		close(p.ended)
	}()
	t.Cleanup(func() {
		p.kill()
		if t.Failed() {
			t.Logf("dire %.200s:\n%s", strings.Join(words, " "), &p.stderr)
		}
	})
	return p
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// await returns the first match in what the process prints.
func (p *process) await(pattern string) (match string) {
	p.t.Helper()
	wanted := regexp.MustCompile(pattern)
	eventually(p.t, pattern, func() bool {
		ended := p.hasEnded()
		if match = wanted.FindString(p.stdout.String() + p.stderr.String()); match == "" && ended {
			p.t.Fatalf("the process ended without printing %q", pattern)
		}
		return match != ""
	})
	return match
}

func (p *process) kill() {
	_ = p.command.Process.Kill() // it may have ended
	<-p.ended
}

func (p *process) signal(signal syscall.Signal) { check(p.t, p.command.Process.Signal(signal)) }

// exits waits for the process to end with a code, -1 for a signal, and returns its standard output.
func (p *process) exits(code int, message string) string {
	p.t.Helper()
	eventually(p.t, "the process to end", p.hasEnded)
	if got := p.command.ProcessState.ExitCode(); got != code || !strings.Contains(p.stderr.String(), message) {
		p.t.Fatalf("exit code %d, want %d and a message with %q", got, code, message)
	}
	return p.stdout.String()
}
