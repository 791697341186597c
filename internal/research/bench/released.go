//go:build unix

package main

import (
	"fmt"
	"strings"

	"github.com/dire-go/dire/internal/research/bench/workload"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
)

func (b *bench) besideRelease(work string, before, now timings, remark string) {
	b.print("work | 0.1.0 | now | ratio | worst error in exact SDs, and the SDs' ratios", "%s | %v | %v | %s | %s", work, before, now, ratio(before, now), remark)
}

// ownModel is written so that both builds read it.
const ownModel = `name: own
parameters:
  rho: uniform(-1, 1)
  sigma: uniform(0.1, 2)
example: {rho: 0.7, sigma: 0.8}
constants:
  error: 0.5
state:
  x: normal(0, sigma)
step:
  - x = rho * x + normal(0, sigma)
observe:
  y: normal(x, error)
rows: 100
`

// ownModel times DIRE alone on a model that has no network yet, and then on edits of it, with the same cache.
func (b *bench) ownModel() {
	data := b.simulate("--model", b.write("own.yaml", ownModel))
	infer := func(build, cache, text string) (timings, string) {
		file := b.write("own.yaml", text)
		exact, _ := b.infer(current, b.emptyCache(), "--method", analysis.Exact, "--model", file, data)
		result, seconds := b.infer(build, cache, "--method", analysis.LFIRE, "--model", file, data)
		return timings{seconds}, accuracy(result, exact)
	}
	cache := b.emptyCache()
	before, wasOff := infer(released, b.emptyCache(), ownModel)
	now, off := infer(current, cache, ownModel)
	b.besideRelease("a new own model", before, now, wasOff+"; now "+off)
	// The release trains anew after any edit.
	for _, edit := range [][3]string{{"prior", "uniform(0.1, 2)", "uniform(0.1, 3)"}, {"constant", "error: 0.5", "error: 0.4"}} {
		now, off = infer(current, cache, strings.Replace(ownModel, edit[1], edit[2], 1))
		b.besideRelease("the same after an edit to a "+edit[0], before, now, off)
	}
}

func accuracy(result, exact analysis.Result) string {
	truth, ratios := reference{}, []string{}
	for i, p := range exact.Parameters {
		truth[p.Name] = struct{ Mean, SD float64 }{p.Mean, p.SD}
		if i < len(result.Parameters) {
			ratios = append(ratios, fmt.Sprintf("%.2f", result.Parameters[i].SD/p.SD))
		}
	}
	return fmt.Sprintf("%.2f (%s)", truth.worstError(meansOf(result)), strings.Join(ratios, ", "))
}

func (b *bench) pooledForward() {
	b.besideRelease("`pooled` forward, 64 series of 2,000 rows", b.selfTimed(nil, released+"forward"), b.selfTimed(nil, current+"forward"), "")
	b.wholeCommand("`arch` on 2,000 rows, afresh", 1, "--model", "arch", "--fresh", b.simulate("--model", "arch", "--length", "2000"))
}

func (b *bench) builtIn() {
	for _, m := range model.BuiltIn() {
		b.wholeCommand("`"+m.Name+"` with the shipped fits", workload.Inferences, "--model", m.Name, b.simulate("--model", m.Name))
	}
}

func (b *bench) wholeCommand(work string, repeats int, arguments ...string) {
	arguments = append(arguments, "--method", analysis.LFIRE)
	_, before := b.inferAfresh(repeats, released, arguments...)
	_, now := b.inferAfresh(repeats, current, arguments...)
	b.besideRelease(work, before, now, "")
}
