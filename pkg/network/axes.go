package network

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

// An Axis is the standardised scale on which a network handles one parameter.
type Axis struct {
	Log    bool    `json:"log,omitempty"`
	Centre float64 `json:"centre"`
	Spread float64 `json:"spread"`
}

// Standard returns a parameter's value on the axis.
func (a Axis) Standard(value float64) float64 {
	if a.Log {
		value = math.Log(max(value, 1e-300))
	}
	return min(max((value-a.Centre)/a.Spread, -1e4), 1e4)
}

// Value is the inverse of Standard.
func (a Axis) Value(standard float64) float64 {
	value := a.Centre + a.Spread*standard
	if a.Log {
		return math.Exp(min(value, 100))
	}
	return value
}

// Axes has one axis for each parameter.
type Axes []Axis

// Rows lays θ out on the axes in batches, with one row for each parameter.
func (axes Axes) Rows(thetas [][]float64) []model.Row {
	rows := make([]model.Row, kernel.Blocks(len(thetas))*len(axes))
	for j, theta := range thetas {
		for i, axis := range axes {
			rows[j/model.Lanes*len(axes)+i][j%model.Lanes] = float32(axis.Standard(theta[i]))
		}
	}
	return rows
}

// axes standardises each parameter under the prior, by its logarithm where the
// prior is one for scales.
func axes(m *model.Model) Axes {
	random := kernel.Rand(kernel.Key(0, "axes", 0))
	draws := make([][]float64, len(m.Parameters))
	for range 4096 {
		for i, value := range m.Draw(random) {
			draws[i] = append(draws[i], value)
		}
	}
	list := make(Axes, len(draws))
	for i, values := range draws {
		family := m.Parameters[i].Prior.Family
		if list[i].Log = family == model.LogUniform || family == model.LogNormal || family == model.Gamma; list[i].Log {
			for j, value := range values {
				values[j] = math.Log(max(value, 1e-300))
			}
		}
		list[i].Centre, list[i].Spread = stat.MeanStdDev(values, nil)
	}
	return list
}
