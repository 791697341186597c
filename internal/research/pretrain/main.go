// Command pretrain rebuilds pretrained/: each network and its fits. Arguments
// such as arch-direnet choose among them; without any it builds all, and then
// removes the fits that none of them uses.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
	"github.com/dire-go/dire/pkg/train"
)

// An entry is one summary of one model. Steps is for a pooled network.
type entry struct {
	model, summary string
	steps          int
}

var entries = []entry{
	{"arch", network.Pooled, 24_000},
	{"ma2", network.Pooled, 30_000},
	{"lotka-volterra", network.Pooled, 8_000},
	{"ricker", network.Pooled, 15_000},
	{"lorenz", network.Pooled, 4_000},
	{"arch", network.DireNet, 0},
	{"ma2", network.DireNet, 0},
	{"lotka-volterra", network.DireNet, 0},
	{"ricker", network.DireNet, 0},
	{"lorenz", network.DireNet, 0},
	{"arch", network.Jiang, 0},
	{"ma2", network.Jiang, 0},
	{"arch", network.Deep, 0},
	{"ma2", network.Deep, 0},
	{"arch", summary.Manual, 0},
	{"ma2", summary.Manual, 0},
	{"lorenz", summary.Manual, 0},
	{"sir", network.Pooled, 4_000},
	{"ricker-capacity", network.Pooled, 4_000},
	{"predator-prey", network.Pooled, 4_000},
	{"noisy-ar1", network.Pooled, 4_000},
	{"arch-mean-scale", network.Pooled, 3_000},
	{"stochastic-volatility", network.Pooled, 3_000},
	{"garch", network.Pooled, 3_000},
	{"blowflies", network.Pooled, 3_000},
	{"change-point", network.Pooled, 3_000},
}

func (e entry) name() string { return e.model + "-" + e.summary }

// choose returns the entries with the given names, or all of them for none.
func choose(names []string) (chosen []entry, err error) {
	if len(names) == 0 {
		return entries, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(entries, func(e entry) bool { return e.name() == name })
		if i < 0 {
			return nil, fmt.Errorf("nothing pretrained is named %q: write MODEL-SUMMARY, such as arch-direnet", name)
		}
		chosen = append(chosen, entries[i])
	}
	return chosen, nil
}

type builder struct {
	folder   disk.Store
	executor job.Executor
}

func main() {
	folder := flag.String("folder", "pretrained", "where the files go")
	workers := flag.Int("workers", 0, "the number of workers")
	fitsOnly := flag.Bool("fits-only", false, "keep the networks as they are")
	flag.Parse()
	b := builder{disk.Store(*folder), job.Local{Workers: *workers}}

	chosen, err := choose(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	var used []string
	for _, e := range chosen {
		name, err := b.build(context.Background(), e, !*fitsOnly)
		if err != nil {
			log.Fatalf("%s: %v", e.name(), err)
		}
		log.Printf("%s: made %s", e.name(), name)
		used = append(used, name)
	}
	files, _ := filepath.Glob(filepath.Join(*folder, "*.fits"))
	for _, file := range files {
		if flag.NArg() == 0 && !slices.Contains(used, filepath.Base(file)) {
			if err := os.Remove(file); err != nil {
				log.Fatal(err)
			}
		}
	}
}

// build makes an entry's files and returns the name of its fits, or of its network if it has none.
func (b builder) build(ctx context.Context, e entry, retrain bool) (string, error) {
	m, err := model.Named(e.model)
	if err != nil {
		return b.buildForGallery(ctx, e, retrain)
	}
	if retrain && slices.Contains(network.Kinds(), e.summary) {
		options := train.Options{Kind: e.summary, Steps: e.steps, AnyLength: true, Seed: analysis.DefaultSeed, Executor: b.executor}
		if e.name() == "ma2-direnet" {
			// This one's KL varies with the start; docs/method.md says how these were chosen.
			options.Seed, options.OutputPenalty = 4, true
		}
		n, err := train.Network(ctx, m, options)
		if err != nil {
			return "", err
		}
		log.Printf("%s: %d steps, test R² %.4f", e.name(), n.Training.Steps, n.Training.Test.R2)
		data, err := n.MarshalBinary()
		if err == nil {
			err = b.folder.Save(e.name()+".network", data)
		}
		if err != nil {
			return "", err
		}
	}
	session, err := pipeline.NewSession(pipeline.Environment{
		Executor:   b.executor,
		Pretrained: func(name string) ([]byte, error) { return os.ReadFile(filepath.Join(string(b.folder), name)) },
	}, analysis.Settings{Model: e.model, Summary: e.summary, Seed: analysis.DefaultSeed, Fresh: true})
	if err != nil {
		return "", err
	}
	key, data, err := session.Prepare(ctx, series.Design{Rows: m.Rows})
	if err != nil {
		return "", err
	}
	name := e.name() + "." + key
	return name, b.folder.Save(name, data)
}
