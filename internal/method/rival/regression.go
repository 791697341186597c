package rival

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
)

func init() { job.Register(new(regressionJob), new(regressionOutput)) }

const (
	trainingBatches = 256
	startingBatches = 64
	// The features are collinear, and their sums are float32.
	ridge = 1e-4
)

// A regressionJob learns to predict θ from the features within a region.
type regressionJob struct {
	Target   target
	Region   region
	Observed [][]float64
	Key      uint64
}

// A regressionOutput also holds the nearest of some fresh simulations, where the chains start.
type regressionOutput struct {
	Metric  metric
	Nearest []state
}

func (*regressionOutput) JobOutput() {}

func (j *regressionJob) Run(ctx context.Context) (job.Output, error) {
	maker, err := newFeatureMaker(j.Target)
	if err != nil {
		return nil, err
	}
	m, random, thetas := j.Target.Source.Model.Model, k.Rand(j.Key), make([][]float64, k.Lanes)
	simulateBatch := func(batch int) ([]k.Row, error) {
		for lane := range thetas {
			// The region holds the pilot's draws, so a fair share of the prior.
			for thetas[lane] = m.Draw(random); !j.Region.holds(thetas[lane]); {
				thetas[lane] = m.Draw(random)
			}
		}
		return maker.simulate(ctx, j.Key, batch*k.Lanes, thetas)
	}

	out := &regressionOutput{Metric: metric{Observed: maker.observe(j.Observed)}}
	if slices.ContainsFunc(out.Metric.Observed, func(x float32) bool { return !finite(x) }) {
		return nil, errors.New("the features of this series overflow or are undefined: check its units, and that it is not constant")
	}
	sums := newMoments(out.Metric.Observed, j.Region)
	for batch := range trainingBatches {
		features, err := simulateBatch(batch)
		if err != nil {
			return nil, err
		}
		sums.add(features, thetas, maker.batch.Failed)
	}
	if out.Metric.Slopes, err = sums.slopes(); err != nil {
		return nil, err
	}

	for batch := range startingBatches {
		features, err := simulateBatch(trainingBatches + batch)
		if err != nil {
			return nil, err
		}
		for lane, distance := range out.Metric.distances(features) {
			if finite(distance) && !maker.batch.Failed[lane] {
				out.Nearest = append(out.Nearest, state{thetas[lane], float64(distance)})
			}
		}
	}
	if len(out.Nearest) < ABCChains {
		return nil, simulate.ErrMostlyFailed
	}
	out.Nearest = nearestFirst(out.Nearest)[:ABCChains]
	return out, nil
}

// moments sums the products of the columns: a one, the features less the
// observed ones, and θ less the region's corner.
type moments struct {
	observed []float32
	corner   []float64
	width    int
	// pending batches are summed in float32 and then added to lower, a triangle.
	pending []k.Row
	partial []float32
	lower   []float64
}

const pendingBatches = 8

func newMoments(observed []float32, r region) *moments {
	width := 1 + len(observed) + len(r.Low)
	return &moments{observed: observed, corner: r.Low, width: width, partial: make([]float32, width*width), lower: make([]float64, width*width)}
}

func (m *moments) add(features []k.Row, thetas [][]float64, failed [k.Lanes]bool) {
	m.pending = append(m.pending, make([]k.Row, m.width)...)
	rows := m.pending[len(m.pending)-m.width:]
	k.Fill(rows[:1], 1)
	for i, observed := range m.observed {
		k.Scale(rows[1+i:2+i], features[i:], 1, -observed)
	}
	var size k.Row
	k.Dot(&size, rows, rows)
	for lane, theta := range thetas {
		for i, value := range theta {
			rows[1+len(features)+i][lane] = float32(value - m.corner[i])
		}
		if failed[lane] || !finite(size[lane]*k.Lanes*pendingBatches) {
			for i := range rows {
				rows[i][lane] = 0
			}
		}
	}
	if len(m.pending) == pendingBatches*m.width {
		m.flush()
	}
}

func (m *moments) flush() {
	const band = 16
	for i := 0; i < m.width && len(m.pending) > 0; i += band {
		rows := min(band, m.width-i)
		k.AddProducts(m.partial[i*m.width:], m.width, k.Sequence{Rows: m.pending[i:], Width: rows, Step: m.width},
			k.Sequence{Rows: m.pending, Width: i + rows, Step: m.width}, len(m.pending)/m.width)
	}
	for at, sum := range m.partial {
		m.lower[at] += float64(sum)
	}
	clear(m.partial)
	m.pending = m.pending[:0]
}

// slopes returns the regression's coefficients for each parameter, in units of its residuals' SD.
func (m *moments) slopes() (slopes []float32, err error) {
	m.flush()
	p, n := len(m.observed), m.lower[0]
	if n < float64(2*m.width) {
		return nil, simulate.ErrMostlyFailed
	}
	covariance := func(i, j int) float64 {
		i, j = 1+max(i, j), 1+min(i, j)
		return (m.lower[i*m.width+j] - m.lower[i*m.width]*m.lower[j*m.width]/n) / n
	}
	scale, correlations := make([]float64, p), mat.NewSymDense(p, nil)
	for i := range p {
		// A feature that varies less than its sums' rounding is left out.
		if variance := covariance(i, i); variance > 1e-3*m.lower[(1+i)*(m.width+1)]/n {
			scale[i] = 1 / math.Sqrt(variance)
		}
		for j := range i {
			correlations.SetSym(i, j, covariance(i, j)*scale[i]*scale[j])
		}
		correlations.SetSym(i, i, 1+ridge)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(correlations) {
		return nil, errRegression
	}
	for parameter := p; parameter < m.width-1; parameter++ {
		var beta mat.VecDense
		cross := mat.NewVecDense(p, nil)
		for i := range p {
			cross.SetVec(i, covariance(i, parameter)*scale[i])
		}
		if cholesky.SolveVecTo(&beta, cross) != nil {
			return nil, errRegression
		}
		variance := covariance(parameter, parameter)
		residual := math.Sqrt(max(variance-mat.Dot(&beta, cross), ridge*variance))
		for i := range p {
			slopes = append(slopes, float32(beta.AtVec(i)*scale[i]/residual))
		}
	}
	return slopes, nil
}

var errRegression = errors.New("ABC's regression failed, as this series lies far from every simulation: check the model and the series' units, or choose the lfire method")
