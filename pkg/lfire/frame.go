package lfire

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/network"
)

// A frame is what a pooled network's features learn from the reference sample.
//
// Regressing θ on the summary gives a local estimate, which is sound even where
// the network was never trained. Shifted and whitened, it is
//
//	Projection·(summary − Centre) ≈ Slope·(θ − Origin) + standard normal noise
//
// with θ on the network's axes.
type frame struct {
	Centre     []float32 `json:"centre"`
	Projection []float32 `json:"projection"`
	Origin     []float32 `json:"origin"`
	Slope      []float32 `json:"slope"`
	// Anchors are batches of θ on the network's axes, spread as the reference's
	// are. A mean over them stands for the reference's density at a series.
	Anchors envelope.Floats `json:"-"`
}

func newFrame(n *network.Network, table *simulate.Table, thetas [][]float64) *frame {
	d, size, rows := len(n.Axes), len(n.Axes)+n.Pooled.Terms(), table.Len()
	x, theta := mat.NewDense(rows, size, nil), mat.NewDense(rows, d, nil)
	for j, stream := range table.Streams {
		for i := range size {
			x.Set(j, i, table.At(j, i))
		}
		for i, axis := range n.Axes {
			theta.Set(j, i, axis.Standard(thetas[stream][i]))
		}
	}
	f := &frame{Centre: centre(x), Origin: centre(theta)}

	var estimate, explained, noise, projection, slope mat.Dense
	forward := ridge(x, theta)
	estimate.Mul(x, forward)
	backward := ridge(theta, &estimate)
	explained.Mul(theta, backward)
	noise.Sub(&estimate, &explained)
	residuals := make([][]float64, rows)
	for j := range residuals {
		residuals[j] = noise.RawRowView(j)
	}
	spread := normal.Fit(residuals, nil, nil)
	whitener := mat.NewDense(d, d, spread.Whitener())
	projection.Mul(whitener, forward.T())
	slope.Mul(whitener, backward.T())
	f.Projection, f.Slope = narrow(projection.RawMatrix().Data), narrow(slope.RawMatrix().Data)
	return f
}

func narrow(values []float64) []float32 {
	out := make([]float32, len(values))
	for i, value := range values {
		out[i] = float32(value)
	}
	return out
}

// centre subtracts each column's mean and returns the means.
func centre(m *mat.Dense) []float32 {
	_, columns := m.Dims()
	means := make([]float32, columns)
	for i := range means {
		means[i] = float32(stat.Mean(mat.Col(nil, i, m), nil))
	}
	m.Apply(func(_, i int, value float64) float64 { return value - float64(means[i]) }, m)
	return means
}

// ridge regresses centred y on centred x, with a penalty just large enough for
// columns that repeat one another.
func ridge(x, y *mat.Dense) *mat.Dense {
	var gram mat.SymDense
	var moments, solution mat.Dense
	gram.SymOuterK(1, x.T())
	for i := range gram.SymmetricDim() {
		gram.SetSym(i, i, gram.At(i, i)*(1+1e-4)+1e-9)
	}
	moments.Mul(x.T(), y)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&gram) || math.IsNaN(cholesky.LogDet()) {
		moments.Zero() // no local estimate: the fits then rest on the head
		return &moments
	}
	_ = cholesky.SolveTo(&solution, &moments) // only ever a warning about columns of very different sizes
	return &solution
}
