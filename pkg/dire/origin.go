package dire

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/model"
)

// originOf returns the settings that open a model, before any change of its priors and constants,
// and what they open. That is nil for a model that is written in Go.
func originOf(m *model.Model) (origin Settings, opened *model.Model) {
	if origin.ModelFile = m.Source; m.Source == "" {
		origin.Model = m.Name
	}
	opened, err := pipeline.Open(origin)
	if err != nil {
		return origin, nil
	}
	return origin, opened
}

// checkModel refuses what only Go code can do to a model. Networks, fits and
// projects know one by its source, or by its name if it has none.
func checkModel(m *model.Model, stored bool) error {
	if m.Derive != nil {
		if count := len(m.Derive(m.Example(), m.ConstantValues())); count != len(m.Derived) {
			return fmt.Errorf("%s names %d derived quantities and its Derive gives %d: give one value for each name", m.Name, len(m.Derived), count)
		}
	}
	switch _, opened := originOf(m); {
	case opened == nil && m.Source == "" && stored:
		return fmt.Errorf("%s has no Source, so stored fits would outlive a change of its simulator: set Source to a text that changes with it", m.Name)
	case opened != nil && !simulatesLike(m, opened):
		return fmt.Errorf("%s has the name or the Source of a model that simulates otherwise, and would get that one's fits: make a new Model with a Source of its own", m.Name)
	}
	return nil
}

// simulatesLike tries one short series. It passes where the original cannot make that.
func simulatesLike(m, original *model.Model) bool {
	if !slices.Equal(m.ParameterNames(), original.ParameterNames()) || len(m.Constants) != len(original.Constants) {
		return false
	}
	twin, rows := *original, m.Given+8
	twin.Constants = m.Constants
	want, err := twin.Simulate(m.Example(), rows, 1)
	if err != nil {
		return true
	}
	got, err := m.Simulate(m.Example(), rows, 1)
	return err == nil && reflect.DeepEqual(got.Values, want.Values)
}
