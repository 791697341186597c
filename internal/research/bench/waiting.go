//go:build unix

package main

import (
	"context"
	"fmt"
	"runtime"
	"strconv"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pretrained"
)

// A wait is one inference with default settings, on one processor.
type wait struct {
	model string
	rows  int
	fresh bool
}

const galleryModel = "noisy-ar1"

func waits() (list []wait) {
	for _, d := range pipeline.Models() {
		list = append(list, wait{d.Name, d.Rows, false}, wait{d.Name, d.Rows, true})
	}
	return append(list, wait{"arch", 1000, true}, wait{"arch", 10_000, true}, wait{galleryModel, 100, true})
}

// waits gives each wait a process of its own, so that its memory is its own.
func (b *bench) waits() {
	for i := range waits() {
		line := b.peer(nil, current+"bench", "-wait", strconv.Itoa(i))
		b.print("model | rows | fits | first posterior | final posterior and checks | memory", "%s", line)
	}
}

func (w wait) print() error {
	settings, fits := analysis.Settings{Model: w.model, Seed: analysis.DefaultSeed, Fresh: w.fresh}, "stored"
	if w.fresh {
		fits = "afresh"
	}
	for _, file := range gallery.Files() {
		if w.model == galleryModel && file.Name == galleryModel {
			settings.ModelFile, fits = file.Text, "with the rounds"
		}
	}
	m, err := pipeline.Open(settings)
	if err != nil {
		return err
	}
	observed, err := pipeline.Simulate(settings, m.Example(), w.rows)
	if err != nil {
		return err
	}
	start, preview := processorTime(), 0.0
	if _, err := pipeline.Infer(context.Background(), pipeline.Environment{Pretrained: pretrained.Read, Previews: true, Progress: func(p analysis.Progress) {
		if (p.Preview != nil || p.Early != nil) && preview == 0 {
			preview = (processorTime() - start).Seconds()
		}
	}}, settings, observed); err != nil {
		return err
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	fmt.Printf("`%s` | %d | %s | %.2f s | %.2f s | %d MB", w.model, w.rows, fits, preview, (processorTime() - start).Seconds(), memory.Sys>>20)
	return nil
}
