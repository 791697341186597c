package gallery_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func Example() {
	first := gallery.Files()[0]
	fmt.Println(first.Name+":", first.Title)
	// Output: noisy-ar1: Autoregression seen through noise
}

func TestEveryFileIsListed(t *testing.T) {
	if paths, _ := filepath.Glob("*.yaml"); len(paths) != len(gallery.Files()) {
		t.Errorf("%d files are listed of %v", len(gallery.Files()), paths)
	}
}

func priorDraws(m *model.Model) [][]float64 {
	random, thetas := rand.New(rand.NewPCG(1, 2)), make([][]float64, model.Lanes)
	for l := range thetas {
		thetas[l] = m.Draw(random)
	}
	return thetas
}

func TestEveryFileIsRepeatableAndAllocatesNothing(t *testing.T) {
	counts, zeroMean := []string{"sir", "ricker-capacity", "blowflies", "change-point", "weather-population", "seasonal-seir", "ricker", "lotka-volterra"}, []string{"noisy-ar1", "arch-mean-scale", "stochastic-volatility", "garch", "arch", "ma2"}
	for _, f := range gallery.Files() {
		m, err := modelfile.Parse(f.Text)
		if err != nil {
			t.Fatal(f.Name, err)
		}
		if m.Name != f.Name || m.Title != f.Title || m.About != f.About || m.Warnings != nil || !slices.Contains(gallery.Fields(), f.Field) || m.Source != f.Text || m.Parameters[0].About == "" ||
			m.Counts != slices.Contains(counts, f.Name) || m.ZeroMean != slices.Contains(zeroMean, f.Name) {
			t.Errorf("%s is described as %+v", f.Name, m)
		}
		b, thetas := m.NewBatch(m.Rows), priorDraws(m)
		run := func(key uint64) []model.Row {
			if err := b.Run(key, 0, thetas...); err != nil || slices.Contains(b.Failed[:], true) {
				t.Errorf("%s fails under its own prior: %v", f.Name, err)
			}
			return slices.Clone(b.Values)
		}
		if first, other, again := run(1), run(2), run(1); !slices.Equal(first, again) || slices.Equal(first, other) {
			t.Errorf("%s: the series do not follow the key", f.Name)
		}
		if n := testing.AllocsPerRun(2, func() { _ = b.Run(1, 0, thetas...) }); n > 0 {
			t.Errorf("%s allocates %v times", f.Name, n)
		}
	}
}

// BenchmarkBatch times 64 series from the prior. A file and its hand-written
// simulator take turns, and the medians are compared, so that a busy machine
// affects both alike.
func BenchmarkBatch(b *testing.B) {
	for _, f := range gallery.Files() {
		b.Run(f.Name, func(b *testing.B) {
			m, _ := modelfile.Parse(f.Text)
			batches, thetas := []*model.Batch{m.NewBatch(m.Rows)}, priorDraws(m)
			if builtIn, err := model.Named(f.Name); err == nil {
				batches = append(batches, builtIn.NewBatch(m.Rows))
			}
			times := make([][]time.Duration, len(batches))
			for key := uint64(0); b.Loop(); key++ {
				for i, batch := range batches {
					start := time.Now()
					_ = batch.Run(key, 0, thetas...)
					times[i] = append(times[i], time.Since(start))
				}
			}
			median := func(i int) float64 { slices.Sort(times[i]); return float64(times[i][len(times[i])/2]) }
			b.ReportMetric(median(0), "ns/op")
			if len(batches) > 1 {
				b.ReportMetric(median(0)/median(1), "×hand-written")
			}
		})
	}
}
