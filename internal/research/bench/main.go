//go:build !js

// Command bench times DIRE beside its peers, one thread each, natively and in
// Chromium, and then what a user waits for. Run it with `make bench`.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/research/bench/workload"
	"github.com/dire-go/dire/pkg/model"
)

const peers = "internal/research/bench/peers"

func main() {
	python := flag.String("python", "python3", "a Python that has PyTorch")
	one := flag.Int("wait", -1, "measure only this row of the waiting times")
	flag.Parse()
	if *one >= 0 {
		if err := waits()[*one].print(); err != nil {
			log.Fatal(err)
		}
		return
	}
	b := &bench{}
	if b.browser, b.err = openBrowser(); b.err == nil {
		b.run(*python)
		b.browser.close()
	}
	if b.err == nil {
		b.err = printWaits()
	}
	if b.err != nil {
		log.Fatal(b.err)
	}
}

// A bench keeps its first error, after which it measures nothing.
type bench struct {
	browser *browser
	err     error
}

// timings are in seconds.
type timings []float64

func (t timings) median() float64 { return slices.Sorted(slices.Values(t))[len(t)/2] }

func (t timings) String() string {
	return fmt.Sprintf("%.3g ms ± %.0f%%", 1000*t.median(), 50*(slices.Max(t)-slices.Min(t))/t.median())
}

func (b *bench) measure(time func() ([]float64, error)) (t timings) {
	if b.err == nil {
		t, b.err = time()
	}
	return t
}

// pinned measures on one processor. Those of a virtual machine can differ in speed.
func (b *bench) pinned(processor int, time func() ([]float64, error)) (t timings) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if err := onProcessor(processor, func() { t = b.measure(time) }); err != nil {
		b.err = err
	}
	return t
}

func ours(name, input string) func() ([]float64, error) {
	return func() ([]float64, error) { return workload.Time(name, input) }
}

func (b *bench) native(name, input string) timings { return b.pinned(0, ours(name, input)) }

func (b *bench) wasm(workers int, name, input string) timings {
	return b.measure(func() ([]float64, error) { return b.browser.call("timeOurs(%d, %q, %q)", workers, name, input) })
}

func (b *bench) peer(program, script, argument string) timings {
	return b.pinned(0, func() (times []float64, err error) {
		command := exec.Command(program, peers+"/"+script, argument, strconv.Itoa(workload.Repeats))
		command.Env, command.Stderr = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"), os.Stderr
		out, err := command.Output()
		for _, field := range strings.Fields(string(out)) {
			if seconds, bad := strconv.ParseFloat(field, 64); bad == nil {
				times = append(times, seconds)
			}
		}
		if err != nil || len(times) != workload.Repeats {
			return nil, fmt.Errorf("%s printed %q: %w", script, out, err)
		}
		return times, nil
	})
}

func (b *bench) row(work, peerName string, peer, native, browserPeer, browser timings) {
	if b.err == nil {
		fmt.Printf("| %s | %s | %v | %v | **%.3g×** | %v | %v | **%.3g×** |\n",
			work, peerName, peer, native, peer.median()/native.median(), browserPeer, browser, browserPeer.median()/browser.median())
	}
}

func (b *bench) run(python string) {
	fmt.Println("| work | peer | peer's time | native | ratio | the browser's peer | in the browser | ratio |\n|" + strings.Repeat(" --- |", 8))
	var glmnet timings
	for _, size := range []string{"nine", "five"} {
		path := "pkg/lasso/testdata/lasso-" + size + ".csv"
		table, err := os.ReadFile(path)
		if err != nil {
			b.err = err
		}
		glmnet = b.peer("Rscript", "glmnet.R", path)
		b.row("cross-validated lasso, "+size+" features", "`cv.glmnet`", glmnet, b.native("lasso", string(table)), glmnet, b.wasm(1, "lasso", string(table)))
	}
	b.row("a whole ARCH node", "`cv.glmnet` on five features", glmnet, b.native("nodes 1", ""), glmnet, b.wasm(1, "nodes 1", ""))

	torch := b.peer(python, "direnet.py", "forward")
	tensorFlow := b.measure(func() ([]float64, error) { return b.browser.call("timePeer(%d)", workload.Repeats) })
	for _, kind := range []string{"direnet", "pooled"} {
		b.row("`"+kind+"` forward, 1,000 series", "DireNet in PyTorch; TensorFlow.js", torch, b.native("forward "+kind, ""), tensorFlow, b.wasm(1, "forward "+kind, ""))
	}
	torch = b.peer(python, "direnet.py", "step")
	b.row("`direnet` training step", "native PyTorch", torch, b.native("step", ""), torch, b.wasm(1, "step", ""))

	for _, m := range model.BuiltIn() {
		b.row("`"+m.Name+"`, 1,000 series", "scalar Go", b.native("scalar "+m.Name, ""), b.native("simulate "+m.Name, ""),
			b.wasm(1, "scalar "+m.Name, ""), b.wasm(1, "simulate "+m.Name, ""))
	}
	b.twoWorkers()
	b.matrixKernel()
}

// twoWorkers compares them with one worker's mean time on either processor.
func (b *bench) twoWorkers() {
	first, second := b.pinned(0, ours("nodes 1", "")), b.pinned(1, ours("nodes 1", ""))
	one := slices.Clone(second)
	for i := range one {
		one[i] = (first[i] + second[i]) / 2
	}
	b.row("ARCH nodes on two workers", "one worker", one, b.measure(ours("nodes 2", "")), b.wasm(1, "nodes 1", ""), b.wasm(2, "nodes 1", ""))
	if b.err == nil {
		fmt.Printf("\nOne worker took %v on the first processor and %v on the second.\n", first, second)
	}
}

func (b *bench) matrixKernel() {
	describe := func(where string, matrix, peak timings) {
		if b.err == nil {
			fmt.Printf("The matrix kernel %s: %.0f GFLOP/s, %.0f%% of the peak of %.0f.\n", where, 1e-9/matrix.median(), 100*peak.median()/matrix.median(), 1e-9/peak.median())
		}
	}
	describe("natively", b.native("matrix", ""), b.native("peak", ""))
	describe("in the browser", b.wasm(1, "matrix", ""), b.wasm(1, "peak", ""))
}
