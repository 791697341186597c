package job

import (
	"encoding/json"
	"fmt"
	"sync/atomic"

	"github.com/dire-go/dire/pkg/model"
)

// A Model is a model inside a job. It crosses to another process as its name or
// text, priors and constants, and is opened there again.
type Model struct{ *model.Model }

// OpenModel returns the model with a given name and source in a worker. A
// program that knows more than the built-in models replaces it at its start.
var OpenModel = func(name, _ string) (*model.Model, error) { return model.Named(name) }

type modelRecipe struct {
	Name, Source string
	Priors       map[string]model.Prior
	Constants    map[string]float64
}

// GobEncode implements gob.GobEncoder. Equal models give equal bytes.
func (m Model) GobEncode() ([]byte, error) {
	recipe := modelRecipe{m.Name, m.Source, map[string]model.Prior{}, map[string]float64{}}
	for _, p := range m.Parameters {
		recipe.Priors[p.Name] = p.Prior
	}
	for _, c := range m.Constants {
		recipe.Constants[c.Name] = c.Value
	}
	return json.Marshal(recipe)
}

// lastOpened spares a worker compiling the same model file for each job.
var lastOpened atomic.Pointer[openedModel]

type openedModel struct {
	recipe string
	model  *model.Model
}

// GobDecode implements gob.GobDecoder.
func (m *Model) GobDecode(data []byte) error {
	if last := lastOpened.Load(); last != nil && last.recipe == string(data) {
		m.Model = last.model
		return nil
	}
	var recipe modelRecipe
	if err := json.Unmarshal(data, &recipe); err != nil {
		return fmt.Errorf("reading a job's model: %w", err)
	}
	opened, err := OpenModel(recipe.Name, recipe.Source)
	if err != nil {
		return err
	}
	if m.Model, err = opened.With(recipe.Priors, recipe.Constants); err != nil {
		return err
	}
	lastOpened.Store(&openedModel{string(data), m.Model})
	return nil
}
