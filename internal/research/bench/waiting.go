//go:build !js

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"time"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pretrained"
)

// A wait is one inference with default settings, on all processors.
type wait struct {
	model string
	rows  int
	fresh bool
}

const ownModel = "noisy-ar1"

func waits() (list []wait) {
	for _, d := range pipeline.Models() {
		list = append(list, wait{d.Name, d.Rows, false}, wait{d.Name, d.Rows, true})
	}
	return append(list, wait{"arch", 1000, true}, wait{"arch", 10_000, true}, wait{ownModel, 100, true})
}

// printWaits gives each wait a process of its own, so that its memory is its own.
func printWaits() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	fmt.Println("\n| model | rows | fits | first preview | final posterior and checks | memory |\n| --- | --- | --- | --- | --- | --- |")
	for i := range waits() {
		command := exec.Command(self, "-wait", strconv.Itoa(i))
		command.Stdout, command.Stderr = os.Stdout, os.Stderr
		if err := command.Run(); err != nil {
			return err
		}
	}
	return nil
}

func (w wait) print() error {
	settings, fits := analysis.Settings{Model: w.model, Seed: analysis.DefaultSeed, Fresh: w.fresh}, "stored"
	if w.fresh {
		fits = "afresh"
	}
	for _, file := range gallery.Files() {
		if w.model == ownModel && file.Name == ownModel {
			settings.ModelFile, fits = file.Text, "after training"
		}
	}
	m, err := pipeline.Open(settings)
	if err != nil {
		return err
	}
	observed, err := pipeline.Simulate(settings, pipeline.ExampleTheta(m), w.rows)
	if err != nil {
		return err
	}
	start, preview := time.Now(), 0.0
	if _, err := pipeline.Infer(context.Background(), pipeline.Environment{Pretrained: pretrained.Read, Previews: true, Progress: func(p analysis.Progress) {
		if p.Preview != nil && preview == 0 {
			preview = time.Since(start).Seconds()
		}
	}}, settings, observed); err != nil {
		return err
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	fmt.Printf("| `%s` | %d | %s | %.2f s | %.2f s | %d MB |\n", w.model, w.rows, fits, preview, time.Since(start).Seconds(), memory.Sys>>20)
	return nil
}
