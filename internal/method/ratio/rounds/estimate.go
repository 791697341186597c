package rounds

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/numeric/temper"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

const (
	// trustedShare of a region's draws lie where its network is taken at its word.
	trustedShare = 0.995
	// A posterior reaches this many nats of the region's density beyond the farthest draw.
	margin = 4
)

// An estimate is what a round's head makes of the observed series.
type estimate struct {
	scorer
	model *model.Model
	// observed is the series' summary, in every lane.
	observed []k.Row
	// seen is what the trunk saw of it.
	seen []float64
	// The prior counts for at most this many times the region's density, as a
	// logarithm. So the posterior fades where the network has seen no simulations.
	mostLogRatio float64
	// Below this density the region has next to no draws, and the posterior ends.
	leastLogDensity float64
	// tempered are draws under a low power of the likelihood, and cloud those from the posterior.
	tempered [][]float64
	cloud    *temper.Cloud
}

func newEstimate(m *model.Model, h *head, observed []k.Row, random *rand.Rand) (*estimate, error) {
	runner := h.Network.NewRunner()
	e := &estimate{scorer: h.newScorer(), model: m, leastLogDensity: math.Inf(1), observed: slices.Clone(runner.Summarise(observed))}
	e.seen = runner.Seen(0)
	points := temper.Draws(m, h.Region.Mixture, temper.Particles(len(m.Parameters)), random)
	if points == nil {
		return nil, errNoRoom
	}
	ratios := make([]float64, len(points))
	for j, point := range points {
		logDensity := h.Region.LogDensity(point)
		ratios[j], e.leastLogDensity = temper.LogPrior(point)-logDensity, min(e.leastLogDensity, logDensity-margin)
	}
	slices.Sort(ratios)
	e.mostLogRatio = stat.Quantile(trustedShare, stat.Empirical, ratios, nil)

	tempered := e.anneal(points, regionPower(len(m.Parameters)), random)
	if e.cloud = e.anneal(points, 1, random); tempered == nil || e.cloud == nil {
		return nil, posterior.ErrNoMass
	}
	e.tempered = tempered.Points
	return e, nil
}

// anneal carries draws from the region to the posterior under a power of the likelihood.
func (e *estimate) anneal(points [][]float64, power float64, random *rand.Rand) *temper.Cloud {
	return temper.Anneal(func(points [][]float64) (base, score []float64) {
		c := e.candidates(points)
		prior, score := e.terms(points, c)
		for j := range score {
			score[j] = prior[j] + power*score[j] - c.logDensities[j]
		}
		return c.logDensities, score
	}, points, random)
}

// terms returns the log prior and the log-likelihood.
func (e *estimate) terms(points [][]float64, c candidates) (prior, score []float64) {
	prior = make([]float64, len(points))
	for j, point := range points {
		if prior[j] = min(temper.LogPrior(point), c.logDensities[j]+e.mostLogRatio); c.logDensities[j] < e.leastLogDensity || !temper.Allowed(e.model, point) {
			prior[j] = math.Inf(-1)
		}
	}
	return prior, e.scores(e.observed, c)
}

func (e *estimate) path(points [][]float64) (prior, score []float64) {
	return e.terms(points, e.candidates(points))
}

// An outline has the middle and the width of each parameter's posterior, in normal scores.
type outline struct{ Middles, Widths []float64 }

func outlineOf(points [][]float64) (o outline) {
	for i := range points[0] {
		values := matrix.Column(points, i)
		slices.Sort(values)
		low, high := stat.Quantile(0.1, stat.Empirical, values, nil), stat.Quantile(0.9, stat.Empirical, values, nil)
		o.Middles, o.Widths = append(o.Middles, (low+high)/2), append(o.Widths, high-low+1e-300)
	}
	return o
}

// since returns the parameter that has narrowed most since an earlier outline, by what factor, and the farthest move in earlier widths.
func (o outline) since(earlier outline) (parameter int, narrowing, move float64) {
	for i, width := range earlier.Widths {
		if factor := width / o.Widths[i]; factor > narrowing {
			parameter, narrowing = i, factor
		}
		move = max(move, math.Abs(o.Middles[i]-earlier.Middles[i])/width)
	}
	return parameter, narrowing, move
}

// posteriorAt returns the posterior with weights at points.
func posteriorAt(m *model.Model, points [][]float64, logWeights []float64) (*posterior.Posterior, error) {
	return posterior.New(m.ParameterNames(), temper.Thetas(m, points), logWeights)
}
