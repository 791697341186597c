//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"

	"github.com/dire-go/dire/internal/research/bench/workload"
	"github.com/dire-go/dire/pkg/analysis"
)

// effectiveSize is what every sampler has to reach. peers/samplers.R has the same.
const effectiveSize = 400

// samplerRow sets the exact method beside JAGS or Stan, on a case in the folder DIRE_CASES.
func samplerRow(name, peerName string) row {
	return row{path.Base(name), func(b *bench) {
		if os.Getenv("DIRE_CASES") == "" {
			fmt.Fprintf(os.Stderr, "%s is left out: set DIRE_CASES to the folder that holds it.\n", name)
			return
		}
		file := func(base string) string { return filepath.Join(os.Getenv("DIRE_CASES"), name, base) }
		var known struct {
			Flags      []string
			Parameters reference
		}
		b.fail(json.Unmarshal([]byte(b.read(file("reference.json"))), &known))

		var peer timings
		var peerError float64
		for line := range bytes.Lines(b.peer(nil, "Rscript", peers+"/samplers.R", path.Base(name), file("data.csv"))) {
			var chain struct {
				Seconds float64
				Means   map[string]float64
			}
			b.fail(json.Unmarshal(line, &chain))
			peer, peerError = append(peer, chain.Seconds), max(peerError, known.Parameters.worstError(chain.Means))
		}

		result, native := b.inferAfresh(workload.Inferences, current, append(known.Flags, "--method", analysis.Exact, "--model", file("model.yaml"), file("data.csv"))...)
		problem := workload.Problem{ModelFile: b.read(file("model.yaml")), Table: b.read(file("data.csv"))}
		if len(known.Flags) > 1 && known.Flags[0] == "--by" {
			problem.By = known.Flags[1]
		}
		input, err := json.Marshal(problem)
		b.fail(err)
		browser := b.wasm("exact", string(input))
		// A larger effective size than was asked for earns DIRE nothing.
		shortfall := max(effectiveSize/result.EffectiveSize, 1)
		native, browser = native.times(shortfall), browser.times(shortfall)

		b.print("case | peer | peer's time | native | ratio | in the browser | ratio | DIRE's effective size | worst error in SDs: peer, DIRE",
			"%s | %s | %v | %v | %s | %v | %s | %.0f | %.2f, %.2f", path.Base(name), peerName, peer, native, ratio(peer, native), browser, ratio(peer, browser),
			result.EffectiveSize, peerError, known.Parameters.worstError(meansOf(result)))
	}}
}
