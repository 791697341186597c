//go:build unix

package main

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/dire-go/dire/pkg/analysis"
)

func (b *bench) read(path string) string {
	content, err := os.ReadFile(path)
	b.fail(err)
	return string(content)
}

// write makes a file in the scratch folder, and returns its path.
func (b *bench) write(name, content string) string {
	path := filepath.Join(b.scratch, name)
	b.fail(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (b *bench) emptyCache() string {
	folder, err := os.MkdirTemp(b.scratch, "cache")
	b.fail(err)
	return folder
}

// dire is a call of the current or the released build.
func dire(build, cache string, arguments ...string) *exec.Cmd {
	command := exec.Command(build+"dire", arguments...)
	command.Env = append(os.Environ(), "DIRE_CACHE="+cache, "DIRE_TOKEN=")
	return command
}

// simulate returns the path of a series that the current build has simulated.
func (b *bench) simulate(arguments ...string) string {
	table, _ := b.output(dire(current, b.emptyCache(), append([]string{"simulate"}, arguments...)...))
	return b.write("simulated.csv", string(table))
}

// infer runs the whole command on one processor, and returns its result and processor time.
func (b *bench) infer(build, cache string, arguments ...string) (result analysis.Result, seconds float64) {
	b.pinned(func() {
		var printed []byte
		printed, seconds = b.output(dire(build, cache, append([]string{"infer", "--json"}, arguments...)...))
		b.fail(json.Unmarshal(printed, &result))
	})
	return result, seconds
}

// inferAfresh repeats infer, each time with an empty cache.
func (b *bench) inferAfresh(repeats int, build string, arguments ...string) (result analysis.Result, t timings) {
	t = make(timings, repeats)
	for i := range t {
		result, t[i] = b.infer(build, b.emptyCache(), arguments...)
	}
	return result, t
}

// A reference has the true posterior's mean and SD for each parameter.
type reference map[string]struct{ Mean, SD float64 }

// worstError is the largest error of some means, in the reference's SDs.
func (r reference) worstError(means map[string]float64) (worst float64) {
	for name, mean := range means {
		worst = max(worst, math.Abs(mean-r[name].Mean)/r[name].SD)
	}
	return worst
}

func meansOf(result analysis.Result) map[string]float64 {
	means := map[string]float64{}
	for _, p := range result.Parameters {
		means[p.Name] = p.Mean
	}
	return means
}
