package model

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

// ErrFailed is the cause when a single simulation overflows or hits a limit.
var ErrFailed = errors.New("the simulation overflowed or hit its limit of events")

// Example returns the model's typical θ.
func (m *Model) Example() []float64 {
	theta := make([]float64, len(m.Parameters))
	for i, p := range m.Parameters {
		theta[i] = p.Example
	}
	return theta
}

// Simulate returns one series at θ, with the times and inputs of the model's SampleDesign.
func (m *Model) Simulate(theta []float64, rows int, seed uint64) (series.Series, error) {
	if rows < 1 || rows > MaxRows {
		return series.Series{}, m.checkShape(series.Design{Rows: rows})
	}
	return m.simulate(theta, m.SampleDesign(rows), seed)
}

// SimulateLike returns one series at θ, with the name, times, inputs and given rows of another. It has no gaps.
func (m *Model) SimulateLike(theta []float64, like series.Series, seed uint64) (series.Series, error) {
	d := m.DesignOf(like)
	d.Gaps = nil
	s, err := m.simulate(theta, d, seed)
	if err == nil {
		s.Name, s.Times, s.Inputs = like.Name, like.Times, like.Inputs
	}
	return s, err
}

func (m *Model) simulate(theta []float64, d series.Design, seed uint64) (series.Series, error) {
	if len(theta) != len(m.Parameters) {
		return series.Series{}, fmt.Errorf("%s takes %d parameters %v, not %d", m.Name, len(m.Parameters), m.ParameterNames(), len(theta))
	}
	if err := m.checkShape(d); err != nil {
		return series.Series{}, err
	}
	b := m.NewBatchOn(d)
	if err := b.Run(kernel.Key(seed, "observed", 0), 0, theta); err != nil {
		return series.Series{}, err
	}
	if b.Failed[0] {
		return series.Series{}, fmt.Errorf("%s at θ = %v: %w; try other values, fewer rows or another seed", m.Name, theta, b.Causes[0])
	}
	s := b.Series(0, m.Columns)
	if m.Time != "" {
		s.Times = &series.Times{Name: m.Time, Values: d.Times}
	}
	for i, name := range m.Inputs {
		s.Inputs = append(s.Inputs, series.Input{Name: name, Values: d.Inputs[i]})
	}
	return s, nil
}

// Noiseless tells whether θ alone decides a series, as it does for the example
// and for a few dozen draws from the prior. No real series fits such a model.
func (m *Model) Noiseless(d series.Design) (bool, error) {
	b, random, thetas := m.NewBatchOn(d), rand.New(rand.NewPCG(1, 1)), make([][]float64, Lanes)
	for l := 0; l < Lanes; l += 2 {
		if thetas[l] = m.Draw(random); l < 8 && m.Supports(m.Example()) {
			thetas[l] = m.Example()
		}
		thetas[l+1] = thetas[l]
	}
	if err := b.Run(kernel.Key(0, "noise", 0), 0, thetas...); err != nil {
		return false, err
	}
	compared := false
	for l := 0; l < Lanes; l += 2 {
		for i := range b.Values {
			if b.Values[i][l] != b.Values[i][l+1] {
				return false, nil
			}
		}
		compared = compared || !b.Failed[l]
	}
	return compared, nil
}
