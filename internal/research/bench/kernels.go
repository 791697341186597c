//go:build unix

package main

import (
	"golang.org/x/sys/cpu"

	"github.com/dire-go/dire/internal/research/bench/workload"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func (b *bench) beside(work, peerName string, peer, native, browserPeer, browser timings) {
	b.print("work | peer | peer's time | native | ratio | the browser's peer | in the browser | ratio", "%s | %s | %v | %v | %s | %v | %v | %s",
		work, peerName, peer, native, ratio(peer, native), browserPeer, browser, ratio(browserPeer, browser))
}

func (b *bench) lasso() {
	var glmnet timings
	for _, size := range []string{"nine", "five"} {
		path := "pkg/lasso/testdata/lasso-" + size + ".csv"
		glmnet = b.selfTimed(nil, "Rscript", peers+"/glmnet.R", path)
		b.beside("cross-validated lasso, "+size+" features", "`cv.glmnet`", glmnet, b.native("lasso", b.read(path)), glmnet, b.wasm("lasso", b.read(path)))
	}
	b.beside("a whole ARCH node", "`cv.glmnet` on five features", glmnet, b.native("nodes 1", ""), glmnet, b.wasm("nodes 1", ""))
}

// torch names OpenBLAS's kernels for it, since it takes its slowest ones on a processor that is newer than itself.
func (b *bench) torch(work string) timings {
	var settings []string
	if cpu.X86.HasAVX512 {
		settings = []string{"OPENBLAS_CORETYPE=SkylakeX"}
	} else if cpu.X86.HasAVX2 {
		settings = []string{"OPENBLAS_CORETYPE=Haswell"}
	}
	return b.selfTimed(settings, b.python, peers+"/direnet.py", work)
}

func (b *bench) networks() {
	torch, tensorFlow := b.torch("forward"), b.inBrowser("timePeer(%d)", workload.Repeats)
	for _, kind := range []string{"direnet", "pooled"} {
		b.beside("`"+kind+"` forward, 1,000 series", "DireNet in PyTorch; TensorFlow.js", torch, b.native("forward "+kind, ""), tensorFlow, b.wasm("forward "+kind, ""))
	}
	torch = b.torch("step")
	b.beside("`direnet` training step", "native PyTorch", torch, b.native("step", ""), torch, b.wasm("step", ""))
}

func (b *bench) simulators() {
	for _, m := range model.BuiltIn() {
		b.beside("`"+m.Name+"`, 1,000 series", "scalar Go", b.native("scalar "+m.Name, ""), b.native("simulate "+m.Name, ""),
			b.wasm("scalar "+m.Name, ""), b.wasm("simulate "+m.Name, ""))
	}
}

func (b *bench) modelFiles() {
	for _, file := range gallery.Files() {
		b.print("the gallery's file, 1,000 series from its prior | native | in the browser", "`%s` | %v | %v", file.Name, b.native("file", file.Text), b.wasm("file", file.Text))
	}
}

// twoWorkers goes by the clock, and so needs two idle processors.
func (b *bench) twoWorkers() {
	inBrowser := func(workers int) timings {
		times, _ := b.call("timeOurs(%d, %q, %q)", workers, "nodes 1", "")
		return times
	}
	b.beside("ARCH nodes on two workers, by the clock", "one worker", b.inProcess("nodes 1", "", workload.WallClock), b.inProcess("nodes 2", "", workload.WallClock),
		inBrowser(1), inBrowser(2))
}

func (b *bench) matrixKernel() {
	describe := func(where string, matrix, peak timings) {
		b.print("the matrix kernel | GFLOP/s | the processor's peak | share", "%s | %.0f | %.0f | %.0f%%",
			where, 1e-9/matrix.median(), 1e-9/peak.median(), 100*peak.median()/matrix.median())
	}
	describe("native", b.native("matrix", ""), b.native("peak", ""))
	describe("in the browser", b.wasm("matrix", ""), b.wasm("peak", ""))
}
