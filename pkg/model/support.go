package model

import (
	"fmt"
	"math/rand/v2"
)

// Supports tells whether θ lies in the prior's support, its boundary included.
func (m *Model) Supports(theta []float64) bool {
	for i, p := range m.Parameters {
		if low, high := p.Prior.Support(); !(theta[i] >= low && theta[i] <= high) {
			return false
		}
	}
	return m.Allows == nil || m.Allows(theta, m.ConstantValues())
}

// At returns the θ at which each parameter has the given quantile of its
// prior, and whether the prior supports it. The prior is uniform over the
// supported part of the unit cube.
func (m *Model) At(quantiles []float64) ([]float64, bool) {
	theta := make([]float64, len(m.Parameters))
	for i, p := range m.Parameters {
		if !(quantiles[i] >= 0 && quantiles[i] <= 1) {
			return nil, false
		}
		theta[i] = p.Prior.Quantile(quantiles[i])
	}
	return theta, m.Supports(theta)
}

// Draw returns one θ from the prior of a model that has passed Check.
func (m *Model) Draw(random *rand.Rand) []float64 {
	for {
		if theta, ok := m.propose(random); ok {
			return theta
		}
	}
}

func (m *Model) propose(random *rand.Rand) ([]float64, bool) {
	var quantiles [ParameterLimit]float64
	for i := range m.Parameters {
		quantiles[i] = random.Float64()
	}
	return m.At(quantiles[:])
}

// mendExample moves the example to where the prior supports it.
func (m *Model) mendExample() {
	for i, p := range m.Parameters {
		if low, high := p.Prior.Support(); !(p.Example >= low && p.Example <= high) {
			m.Parameters[i].Example = p.Prior.Typical()
		}
	}
	if !m.Supports(m.Example()) {
		for i, value := range m.Draw(rand.New(rand.NewPCG(1, 1))) {
			m.Parameters[i].Example = value
		}
	}
}

// checkRoom makes sure that Draw ends soon.
func (m *Model) checkRoom() error {
	random, allowed := rand.New(rand.NewPCG(1, 1)), 0
	for range 4000 {
		if _, ok := m.propose(random); ok {
			if allowed++; allowed == 20 {
				return nil
			}
		}
	}
	return fmt.Errorf("the constraints of %s leave under 0.5%% of the priors' mass: move or narrow the priors to where the constraints hold", m.Name)
}
