package main

import (
	"context"
	"math"
	"os"
	"path/filepath"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/research/modelstudy"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
)

// galleryTraining returns a session on a gallery's model, how it would train, and the key of that network.
func galleryTraining(env pipeline.Environment, name string) (*pipeline.Session, train.Options, string, error) {
	session, err := pipeline.NewSession(env, analysis.Settings{ModelFile: modelstudy.File(name), Seed: analysis.DefaultSeed})
	if err != nil {
		return nil, train.Options{}, "", err
	}
	options, key, err := session.TrainingFor(series.Design{})
	return session, options, key, err
}

// buildForGallery makes the first network of a gallery's model. Its fits depend on the series' length, and do not ship.
func (b builder) buildForGallery(ctx context.Context, e entry, retrain bool) (string, error) {
	session, options, key, err := galleryTraining(pipeline.Environment{Executor: b.executor}, e.model)
	name := e.name() + "." + key
	if err != nil || !retrain {
		return name, err
	}
	options.Steps = e.steps
	n, err := train.Network(ctx, session.Model, options)
	if err != nil {
		return "", err
	}
	// Weights with their lower 16 bits at zero compress to half, which the offline copy's limit needs.
	for i, weight := range n.Weights {
		n.Weights[i] = math.Float32frombits((math.Float32bits(weight) + 1<<15) &^ (1<<16 - 1))
	}
	data, err := n.MarshalBinary()
	if err != nil {
		return "", err
	}
	older, _ := filepath.Glob(filepath.Join(string(b.folder), e.name()+".*.network"))
	for _, file := range older {
		if err := os.Remove(file); err != nil {
			return "", err
		}
	}
	return name, b.folder.Save(name, data)
}
