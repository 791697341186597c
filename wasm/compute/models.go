//go:build js

package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery/guide"
	"github.com/dire-go/dire/pkg/series"
)

func describe(settings analysis.Settings) (call.Described, error) {
	if settings.Model == "" && settings.ModelFile == "" {
		return call.Described{Problem: "the model file is empty: write one, or choose a model to start from"}, nil
	}
	description, err := pipeline.Describe(settings)
	described := call.Described{Description: description}
	if err != nil {
		described.Problem = err.Error()
	}
	if mistake, found := errors.AsType[*modelfile.Error](err); found {
		described.Line, described.Column, described.EndColumn = mistake.Line, mistake.Column, mistake.EndColumn
	}
	return described, nil
}

func admit(q call.Inference) (string, error) {
	observed, err := call.Unpack(q.Data...)
	if err == nil {
		err = pipeline.Serves(pipeline.Environment{Pretrained: pretrained}, q.Settings, observed...)
	}
	if err != nil {
		return err.Error(), nil
	}
	return "", nil
}

func suggest(packed call.Packed[series.Series]) (suggestions []call.Suggestion, err error) {
	observed, err := packed.Unpack()
	if err != nil {
		return nil, err
	}
	for _, s := range guide.Suggest(observed) {
		suggestions = append(suggestions, call.Suggestion{Name: s.Name, Why: s.Why, Text: s.Text, Scaled: s.Scaled, Transforms: s.Transforms})
	}
	return suggestions, nil
}

func simulate(q call.Simulation) (call.Attachment, error) {
	simulated, err := oneSimulation(q)
	if err != nil {
		return call.Attachment{}, err
	}
	file, _, err := csvFile(simulated)
	return file, err
}

// oneSimulation is the series that `dire simulate` gives, unless it is to be like another.
func oneSimulation(q call.Simulation) (series.Series, error) {
	if q.Like.ID == "" {
		return pipeline.Simulate(q.Settings, q.Theta, q.Rows)
	}
	m, like, err := opened(q)
	if err != nil {
		return series.Series{}, err
	}
	return m.SimulateLike(q.Theta, like, q.Settings.Seed)
}

func opened(q call.Simulation) (*model.Model, series.Series, error) {
	m, err := pipeline.Open(q.Settings)
	like, damage := q.Like.Unpack()
	return m, like, errors.Join(err, damage)
}

// csvFile writes series as one table, and returns the options that read it back.
func csvFile(all ...series.Series) (call.Attachment, series.Options, error) {
	var file bytes.Buffer
	options, err := series.WriteTable(&file, all...)
	return call.Attach(file.Bytes()), options, err
}

func design(q call.Simulation) (series.Design, error) {
	m, like, err := opened(q)
	switch {
	case err != nil:
		return series.Design{}, err
	case q.Like.ID != "":
		d := m.DesignOf(like)
		d.Gaps = nil // one network serves every pattern of them
		return d, nil
	case m.NeedsDesign():
		return series.Design{}, errors.New("give a series first: the network is trained for its times and inputs")
	}
	return series.Design{}, nil
}

func try(q call.Simulation) (call.Packed[[]series.Series], error) {
	simulated, err := simulations(q)
	if err != nil {
		return call.Packed[[]series.Series]{}, err
	}
	return call.Pack(simulated)
}

// simulations returns a few series, leaving out those that fail.
func simulations(q call.Simulation) (simulated []series.Series, err error) {
	count := 12
	if q.Like.ID == "" && q.Theta != nil {
		count = 3 // without data to lie under, each is drawn to be followed
	}
	m, like, err := opened(q)
	if err != nil {
		return nil, err
	}
	design := m.SampleDesign(m.Rows)
	if q.Like.ID != "" {
		design = m.DesignOf(like)
	}
	if err := m.CheckDesign(design); err != nil {
		return nil, err
	}
	key := kernel.Key(q.Settings.Seed, "prior", 0)
	thetas := [][]float64{q.Theta}
	if q.Theta == nil {
		thetas = lattice.Draws(m, kernel.Rand(key), model.Lanes)
	}
	batch := m.NewBatchOn(design)
	if err := batch.Run(key, 0, thetas...); err != nil {
		return nil, err
	}
	for lane, failed := range batch.Failed {
		if !failed && len(simulated) < count {
			s := batch.Series(lane, m.Columns)
			if s.Times = like.Times; s.Times == nil && design.Times != nil {
				s.Times = &series.Times{Name: m.Time, Values: design.Times}
			}
			simulated = append(simulated, s)
		}
	}
	if len(simulated) == 0 {
		return nil, fmt.Errorf("every simulation failed (%w): try other values, or check the equations", batch.Causes[0])
	}
	return simulated, nil
}
