package method

import (
	"slices"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

// Preview returns a light copy of a posterior for a report of progress: its estimates and densities, without nodes.
func Preview(m *model.Model, p *posterior.Posterior) *posterior.Posterior {
	drawn := *p
	drawn.Parameters = slices.Clone(drawn.Parameters)
	drawn.Smooth(m)
	drawn.Nodes, drawn.LogWeights, drawn.DerivedNodes = nil, nil, nil
	return &drawn
}
