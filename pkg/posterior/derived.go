package posterior

import (
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/model"
)

// largestDerived is the size beyond which a derived quantity counts as infinite.
const largestDerived = 1e150

// Quantities are the derived quantities at one node. NaN, which JSON writes as
// null, marks one that has no finite value there.
type Quantities []float64

// MarshalJSON implements json.Marshaler.
func (q Quantities) MarshalJSON() ([]byte, error) {
	values := make([]*float64, len(q))
	for i := range q {
		if !math.IsNaN(q[i]) {
			values[i] = &q[i]
		}
	}
	return json.Marshal(values)
}

// UnmarshalJSON implements json.Unmarshaler.
func (q *Quantities) UnmarshalJSON(data []byte) error {
	var values []*float64
	if err := json.Unmarshal(data, &values); err != nil {
		return err
	}
	*q = make(Quantities, len(values))
	for i, v := range values {
		if (*q)[i] = math.NaN(); v != nil {
			(*q)[i] = *v
		}
	}
	return nil
}

// Describe adds what takes the model to know: the derived quantities, the
// separate modes, and whole quantiles for whole-number parameters.
func (p *Posterior) Describe(m *model.Model) {
	weights := p.Weights()
	p.Parameters = slices.Clone(p.Parameters) // a copy of the posterior may share them
	for i, e := range p.Parameters {
		if m.Parameters[i].Prior.Whole() {
			p.Parameters[i] = estimate(e.Name, matrix.Column(p.Nodes, i), weights, true)
			p.Parameters[i].MonteCarloError = e.MonteCarloError
		}
	}
	p.derive(m, weights)
	p.findModes(m, weights)
}

func (p *Posterior) derive(m *model.Model, weights []float64) {
	p.Derived, p.DerivedNodes = nil, nil
	if m.Derive == nil || len(m.Derived) == 0 {
		return
	}
	all, constants := make([]Quantities, len(p.Nodes)), m.ConstantValues()
	for j, node := range p.Nodes {
		all[j] = slices.Clone(m.Derive(node, constants))
		for i, v := range all[j] {
			if !(math.Abs(v) < largestDerived) {
				all[j][i] = math.NaN()
			}
		}
	}
	kept := make([]Quantities, len(p.Nodes))
	for i, name := range m.Derived {
		values, own := defined(all, i, weights)
		if len(values) == 0 {
			continue
		}
		e := estimate(name, values, own, allWhole(values))
		for j, node := range all {
			if kept[j] = append(kept[j], node[i]); math.IsNaN(node[i]) {
				e.Undefined += weights[j]
			}
		}
		p.Derived, p.DerivedNodes = append(p.Derived, e), kept
	}
}

// defined returns one quantity's values where it has one, with weights that
// sum to 1. It returns none if those nodes have next to no weight.
func defined(nodes []Quantities, quantity int, weights []float64) (values, own []float64) {
	for j, node := range nodes {
		if !math.IsNaN(node[quantity]) {
			values, own = append(values, node[quantity]), append(own, weights[j])
		}
	}
	total := floats.Sum(own)
	if total < 1e-6 {
		return nil, nil
	}
	floats.Scale(1/total, own)
	return values, own
}

// allWhole leaves out numbers so large that they are whole for want of digits.
func allWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) || math.Abs(v) > 1e12 })
}
