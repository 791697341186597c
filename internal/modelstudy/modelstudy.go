// Package modelstudy measures how well DIRE infers models that it is given as
// files and trains for itself. docs/accuracy-models.md holds its figures.
package modelstudy

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/series"
)

// A Study says where and at what size to measure. Its methods print Markdown tables.
type Study struct {
	Environment pipeline.Environment
	Output      io.Writer
	Seed        uint64
	// Steps is the length of each training; 0 means the default.
	Steps int
	// Tasks is the number of simulated series.
	Tasks int
	// Series is the folder of the real series. Figures, if set, is a folder for plots.
	Series, Figures string
}

func (s Study) settings(modelFile string) analysis.Settings {
	return analysis.Settings{ModelFile: modelFile, TrainingSteps: s.Steps, Seed: s.Seed}
}

func fromGallery(name string) string {
	for _, f := range gallery.Files() {
		if f.Name == name {
			return f.Text
		}
	}
	panic("the gallery has no " + name)
}

// task simulates one series at a θ from the prior.
func (s Study) task(m *model.Model, index int) (series.Series, error) {
	key := kernel.Key(s.Seed, "model-file task", uint64(index))
	return m.Simulate(m.Draw(kernel.Rand(key)), m.Rows, key)
}

// A table is a header and lines, with their cells joined by " | ".
type table []string

func (t *table) add(format string, args ...any) { *t = append(*t, fmt.Sprintf(format, args...)) }

func (s Study) print(t table) error {
	rule := strings.Repeat(" --- |", strings.Count(t[0], "|")+1)
	_, err := fmt.Fprintf(s.Output, "| %s |\n|%s\n| %s |\n\n", t[0], rule, strings.Join(t[1:], " |\n| "))
	return err
}

// agreement sums up, for each parameter over many tasks, the errors of the mean
// in exact SDs and the ratios to the exact SD.
func agreement(names []string, misses, ratios [][]float64) table {
	quantile := func(values []float64, p float64) float64 {
		return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
	}
	t := table{"Parameter | Median error in SDs | Largest error | Median SD ratio | Range of SD ratios"}
	for i, name := range names {
		t.add("%s | %.2f | %.2f | %.2f | %.2f to %.2f", name, quantile(misses[i], 0.5), slices.Max(misses[i]), quantile(ratios[i], 0.5), slices.Min(ratios[i]), slices.Max(ratios[i]))
	}
	return t
}
