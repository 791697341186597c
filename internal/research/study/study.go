// Package study reruns the experiments behind docs/accuracy.md. Each study is
// one file that registers itself, writes tables and figures into its own
// folder, and saves its work as it goes.
package study

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
)

// A Study is one experiment.
type Study struct {
	Name, About string
	run         func(context.Context, *lab) error
}

var registry []Study

// register adds a study. It is for a file's init.
func register(name, about string, run func(context.Context, *lab) error) {
	registry = append(registry, Study{name, about, run})
}

// All returns the studies in order of their names.
func All() []Study {
	return slices.SortedFunc(slices.Values(registry), func(a, b Study) int { return strings.Compare(a.Name, b.Name) })
}

// The scales of a study.
const (
	Tiny    = "tiny"    // seconds: it shows that a study runs, and its figures mean nothing
	Reduced = "reduced" // the paper's size, but for the rivals that would take hours
	Paper   = "paper"
)

// Scales lists the scales, smallest first.
func Scales() []string { return []string{Tiny, Reduced, Paper} }

// Options say where and at what size to run.
type Options struct {
	// Environment's Store is not used: a study keeps its fits with its other work.
	Environment pipeline.Environment
	Scale       string
	// Tasks and Grid, unless 0, replace the scale's.
	Tasks, Grid int
	Seed        uint64
	// Summaries, if any, replace the paper's in the studies of KL.
	Summaries []string
	// Folder gets a folder for each study, and one for the saved work of all.
	Folder string
	// Output is given each table as Markdown.
	Output io.Writer
}

// A lab is one run of one study.
type lab struct {
	Options
	results string
}

// Run runs the study, or what an earlier run into the same folder left undone.
func (s Study) Run(ctx context.Context, options Options) error {
	l := &lab{options, filepath.Join(options.Folder, s.Name)}
	l.Environment.Store = disk.Store(filepath.Join(options.Folder, "saved"))
	if err := os.MkdirAll(l.results, 0o755); err != nil {
		return err
	}
	if err := s.run(ctx, l); err != nil {
		return fmt.Errorf("study %s: %w", s.Name, err)
	}
	return nil
}

// size picks the number for the run's scale.
func (l *lab) size(tiny, reduced, paper int) int {
	return map[string]int{Tiny: tiny, Reduced: reduced, Paper: paper}[l.Scale]
}

// count is size for a number of tasks, which the user may set.
func (l *lab) count(tiny, reduced, paper int) int {
	return cmp.Or(l.Tasks, l.size(tiny, reduced, paper))
}

// onGrid returns the settings of the paper's LFIRE at the run's scale.
func (l *lab) onGrid(model, summary string) analysis.Settings {
	return analysis.Settings{
		Model: model, Summary: summary, Seed: l.Seed,
		Grid:        cmp.Or(l.Grid, l.size(3, lfire.DefaultGrid, lfire.DefaultGrid)),
		Simulations: l.size(lfire.MinSimulations, lfire.DefaultSimulations, lfire.DefaultSimulations),
	}
}

func (l *lab) progress(stage string, done, total int) {
	if l.Environment.Progress != nil {
		l.Environment.Progress(analysis.Progress{Stage: stage, Done: done, Total: total})
	}
}
