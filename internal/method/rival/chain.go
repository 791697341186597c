package rival

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

// A state is where a chain stands. Score is its log-likelihood, or for ABC its distance.
type state struct {
	Theta []float64
	Score float64
}

func nearestFirst(states []state) []state {
	slices.SortStableFunc(states, func(a, b state) int { return cmp.Compare(a.Score, b.Score) })
	return states
}

func thetasOf(states []state) (thetas [][]float64) {
	for _, s := range states {
		thetas = append(thetas, s.Theta)
	}
	return thetas
}

// A walk proposes Gaussian steps.
type walk struct {
	// Factor holds the rows of the Cholesky factor of a step's covariance.
	Factor [][]float64
	// Log marks the parameters that step on their logarithm.
	Log []bool
}

// walkLike returns the walk whose steps are scale times the spread of some θ,
// and false if they have no spread.
func walkLike(thetas [][]float64, scale float64) (walk, bool) {
	d := len(thetas[0])
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(thetas), d, slices.Concat(thetas...)), nil)
	for i := range d {
		covariance.SetSym(i, i, covariance.At(i, i)*1.001)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&covariance) {
		return walk{}, false
	}
	w := walk{Log: make([]bool, d)}
	for i := range d {
		w.Factor = append(w.Factor, mat.Col(nil, i, cholesky.RawU())[:i+1])
		floats.Scale(scale, w.Factor[i])
	}
	return w, true
}

// propose returns the next θ, and the log of its acceptance ratio but for the
// likelihood, which is −Inf outside the prior.
func (w walk) propose(m *model.Model, theta []float64, random *rand.Rand) (next []float64, logRatio float64) {
	next, normals := make([]float64, len(theta)), make([]float64, 0, len(theta))
	for i, row := range w.Factor {
		normals = append(normals, random.NormFloat64())
		step := floats.Dot(row, normals)
		if next[i] = theta[i] + step; w.Log[i] {
			next[i], logRatio = theta[i]*math.Exp(step), logRatio+step
		}
	}
	if !m.Supports(next) {
		return next, math.Inf(-1)
	}
	for i, p := range m.Parameters {
		logRatio += p.Prior.LogDensity(next[i]) - p.Prior.LogDensity(theta[i])
	}
	return next, logRatio
}

// A stretch is what some chains did in a number of steps.
type stretch struct {
	// Ends and Draws have one entry for each chain.
	Ends               []state
	Draws              [][][]float64
	Accepted, Proposed int
}

func (*stretch) JobOutput() {}

func (s *stretch) acceptance() float64 { return float64(s.Accepted) / float64(s.Proposed) }

// extend adds a later stretch of the same chains.
func (s *stretch) extend(later *stretch) {
	if s.Draws == nil {
		s.Draws = make([][][]float64, len(later.Draws))
	}
	for c, draws := range later.Draws {
		s.Draws[c] = append(s.Draws[c], draws...)
	}
	s.Ends, s.Accepted, s.Proposed = later.Ends, s.Accepted+later.Accepted, s.Proposed+later.Proposed
}

// runRound runs jobs that each advance some chains, and lists the chains in the jobs' order.
func runRound(ctx context.Context, executor job.Executor, jobs []job.Job) (*stretch, error) {
	parts := make([]*stretch, len(jobs))
	if err := job.Each(ctx, executor, jobs, func(index int, part *stretch) error {
		parts[index] = part
		return nil
	}); err != nil {
		return nil, err
	}
	whole := new(stretch)
	for _, part := range parts {
		whole.Ends, whole.Draws = append(whole.Ends, part.Ends...), append(whole.Draws, part.Draws...)
		whole.Accepted, whole.Proposed = whole.Accepted+part.Accepted, whole.Proposed+part.Proposed
	}
	return whole, nil
}

// ErrStuck is the error of chains that never moved.
var ErrStuck = errors.New("the chains accepted no proposal, so the model can hardly have made this series: check the model and the series' units, or choose the lfire method")

// result makes each stay of a chain one node, weighted by its length.
func (s *stretch) result(m *model.Model) (*Result, error) {
	if s.Accepted == 0 {
		return nil, ErrStuck
	}
	var nodes [][]float64
	var weights []float64
	for _, theta := range slices.Concat(s.Draws...) {
		if len(nodes) == 0 || !slices.Equal(theta, nodes[len(nodes)-1]) {
			nodes, weights = append(nodes, theta), append(weights, 0)
		}
		weights[len(weights)-1]++
	}
	for j, weight := range weights {
		weights[j] = math.Log(weight)
	}
	p, err := posterior.New(m.ParameterNames(), nodes, weights)
	if err != nil {
		return nil, err
	}
	r := &Result{Posterior: p, Acceptance: s.acceptance(), EffectiveSize: math.Inf(1)}
	for i := range p.Parameters {
		var chains [][]float64
		for _, draws := range s.Draws {
			chains = append(chains, matrix.Column(draws, i))
		}
		size := effectiveSize(chains)
		p.Parameters[i].MonteCarloError, r.EffectiveSize = p.Parameters[i].SD/math.Sqrt(size), min(r.EffectiveSize, size)
	}
	return r, nil
}

// effectiveSize sums the autocorrelations about the mean of all chains, so that
// chains that disagree count for little, until a pair of them is negative (Geyer 1992).
func effectiveSize(chains [][]float64) float64 {
	all := slices.Concat(chains...)
	floats.AddConst(-stat.Mean(all, nil), all)
	n, total := len(chains[0]), floats.Dot(all, all)
	correlation := func(lag int) (sum float64) {
		for chain := range slices.Chunk(all, n) {
			sum += floats.Dot(chain[lag:], chain[:n-lag])
		}
		return sum / total
	}
	if total == 0 {
		return 1
	}
	time := -1.0
	for lag := 0; lag+1 < n; lag += 2 {
		pair := correlation(lag) + correlation(lag+1)
		if pair < 0 {
			break
		}
		time += 2 * pair
	}
	return float64(len(all)) / max(time, 1)
}
