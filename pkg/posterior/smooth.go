package posterior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/model"
)

const (
	marginalPoints = 160
	pairPoints     = 64
)

// A view is one parameter's nodes and the stretch of it that is drawn.
type view struct {
	values    []float64
	low, high float64
	// blur is the least width of a kernel: enough to join a grid's nodes.
	blur float64
}

// Smooth fills in Marginals and Pairs by kernel smoothing, with no mass outside
// the model's prior.
func (p *Posterior) Smooth(m *model.Model) {
	weights, size := p.Weights(), p.EffectiveSize()
	views := make([]view, len(p.Parameters))
	p.Marginals, p.Pairs = nil, nil
	for i, estimate := range p.Parameters {
		d := p.distribution(i)
		v := view{values: matrix.Column(p.Nodes, i), low: d.quantile(0.001), high: d.quantile(0.999)}
		if distinct := len(d.edges) - 1; distinct > 1 && distinct <= 400 {
			v.blur = 0.55 * (d.edges[distinct] - d.edges[0]) / float64(distinct-1)
		}
		from, to := m.Parameters[i].Prior.Range()
		margin := max(0.12*(v.high-v.low)+2*v.blur, 1e-6*(to-from))
		from, to = m.Parameters[i].Prior.Support()
		v.low, v.high = max(v.low-margin, from), min(v.high+margin, to)
		views[i] = v

		width := max(min(estimate.SD, (d.quantile(0.75)-d.quantile(0.25))/1.349)*0.9*math.Pow(size, -0.2), v.blur)
		p.Marginals = append(p.Marginals, v.marginal(weights, width))
	}
	for i := range views {
		for j := i + 1; j < len(views); j++ {
			pair := smoothPair(views[i], views[j], weights, size, func(x, y float64) bool {
				return len(views) > 2 || m.Supports([]float64{x, y})
			})
			pair.First, pair.Second = i, j
			p.Pairs = append(p.Pairs, pair)
		}
	}
}

// place returns the point of n below a value, and the share of its weight that goes to the next.
func (v view) place(value float64, n int) (below int, share float64, inside bool) {
	at := (value - v.low) / (v.high - v.low) * float64(n-1)
	below = min(max(int(at), 0), n-2)
	return below, at - float64(below), at >= 0 && at <= float64(n-1)
}

// cover is the share of a cell that the point at index i of n stands for.
func cover(i, n int) float64 {
	if i == 0 || i == n-1 {
		return 0.5
	}
	return 1
}

func (v view) marginal(weights []float64, width float64) Marginal {
	const n = marginalPoints
	var mass, kernel [n]float64
	for j, value := range v.values {
		if i, share, inside := v.place(value, n); inside {
			mass[i], mass[i+1] = mass[i]+(1-share)*weights[j], mass[i+1]+share*weights[j]
		}
	}
	step := (v.high - v.low) / (n - 1)
	for away := range kernel {
		z := float64(away) / max(width/step, 0.7)
		kernel[away] = math.Exp(-z * z / 2)
	}
	out := Marginal{Values: floats.Span(make([]float64, n), v.low, v.high), Density: make([]float64, n)}
	area := 0.0
	for i := range n {
		// Dividing by the kernel's share inside the view keeps a bound from looking like a dip.
		var sum, inside float64
		for j := range n {
			w := kernel[max(i-j, j-i)]
			sum, inside = sum+w*mass[j], inside+w*cover(j, n)
		}
		out.Density[i] = sum / inside
		area += cover(i, n) * out.Density[i] * step
	}
	scale(out.Density, area)
	return out
}

// scale divides by an area and keeps four digits, which is all that a drawing needs.
func scale(density []float64, area float64) {
	for i, d := range density {
		if density[i] = 0; d > 1e-12*area && area > 0 {
			unit := math.Pow(10, math.Floor(math.Log10(d/area))-3)
			density[i] = math.Round(d/area/unit) * unit
		}
	}
}

func smoothPair(x, y view, weights []float64, size float64, supports func(x, y float64) bool) Pair {
	const n = pairPoints
	pair := Pair{X: floats.Span(make([]float64, n), x.low, x.high), Y: floats.Span(make([]float64, n), y.low, y.high)}
	var mass, room [n][n]float64
	for at, w := range weights {
		i, s, insideX := x.place(x.values[at], n)
		if j, t, insideY := y.place(y.values[at], n); insideX && insideY {
			mass[i][j], mass[i][j+1] = mass[i][j]+w*(1-s)*(1-t), mass[i][j+1]+w*(1-s)*t
			mass[i+1][j], mass[i+1][j+1] = mass[i+1][j]+w*s*(1-t), mass[i+1][j+1]+w*s*t
		}
	}
	for i := range n {
		for j := range n {
			if supports(pair.X[i], pair.Y[j]) {
				room[i][j] = cover(i, n) * cover(j, n)
			}
		}
	}

	// The kernel has the posterior's own shape, so a thin ridge stays thin.
	dx, dy, shrink := pair.X[1]-pair.X[0], pair.Y[1]-pair.Y[0], 0.7*math.Pow(size, -1./3)
	meanX, varianceX := stat.PopMeanVariance(x.values, weights)
	meanY, varianceY := stat.PopMeanVariance(y.values, weights)
	xy := 0.0
	for at, w := range weights {
		xy += shrink * w * (x.values[at] - meanX) * (y.values[at] - meanY) / (dx * dy)
	}
	if x.blur > 0 {
		shrink, xy = 0, 0
	}
	xx, yy := (shrink*varianceX+x.blur*x.blur)/(dx*dx)+0.3, (shrink*varianceY+y.blur*y.blur)/(dy*dy)+0.3
	reach := min(n-1, int(3*math.Sqrt(max(xx, yy)))+1)
	var sum, inside [n][n]float64
	for a := -reach; a <= reach; a++ {
		for b := -reach; b <= reach; b++ {
			w := math.Exp(-(yy*float64(a*a) - 2*xy*float64(a*b) + xx*float64(b*b)) / (xx*yy - xy*xy) / 2)
			for i := max(0, -a); w > 0.005 && i < min(n, n-a); i++ {
				from, to := max(0, -b), min(n, n-b)
				floats.AddScaled(sum[i][from:to], w, mass[i+a][from+b:to+b])
				floats.AddScaled(inside[i][from:to], w, room[i+a][from+b:to+b])
			}
		}
	}
	density, area := make([]float64, n*n), 0.0
	for at := range density {
		if i, j := at/n, at%n; room[i][j] > 0 {
			density[at] = sum[i][j] / inside[i][j]
			area += room[i][j] * density[at] * dx * dy
		}
	}
	scale(density, area)
	pair.Density = slices.Collect(slices.Chunk(density, n))
	return pair
}
