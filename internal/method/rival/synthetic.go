package rival

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

func init() { job.Register(new(syntheticJob), new(stretch)) }

// The shape of a synthetic likelihood's run. The burn-in is a quarter as long as the rest.
const (
	SyntheticChains      = 4
	syntheticSteps       = 1000
	syntheticSimulations = 1000
	syntheticRound       = 25
)

// Synthetic samples the posterior under Wood's (2010) synthetic likelihood: a
// Gaussian fitted to the summaries of fresh simulations at each proposed θ.
func Synthetic(ctx context.Context, source simulate.Source, observed series.Series, o Options) (*Result, error) {
	o.fillIn(syntheticSteps)
	t, err := newTarget(source, observed)
	if err != nil {
		return nil, err
	}
	simulations := cmp.Or(o.Simulations, syntheticSimulations)
	if simulations < 2*len(t.Observed) {
		return nil, fmt.Errorf("%d simulations cannot give the covariance of %d summaries: ask for at least %d", simulations, len(t.Observed), 2*len(t.Observed))
	}
	near, err := t.pilot(ctx, o, 4096, 64)
	if err != nil {
		return nil, err
	}
	chains := new(stretch)
	for _, theta := range near[:SyntheticChains] {
		chains.Ends = append(chains.Ends, state{theta, math.Inf(-1)})
	}
	proposal, fixed := &tuner{paperWalk, 1, near}, o.PaperWalk && isRicker(source.Model.Model)
	if !fixed {
		proposal.walk, _ = walkLike(near, 1) // distinct draws from a prior always spread
	}

	kept := (o.Steps + syntheticRound - 1) / syntheticRound
	burnIn := (kept + 3) / 4
	for round := range burnIn + kept {
		o.Progress(round, burnIn+kept)
		var jobs []job.Job
		for c, from := range chains.Ends {
			key := k.Key(o.Seed, "synthetic", uint64(round*SyntheticChains+c))
			jobs = append(jobs, &syntheticJob{t, proposal.walk, from, key, simulations})
		}
		next, err := runRound(ctx, o.Executor, jobs)
		if err != nil {
			return nil, err
		}
		if chains.Ends = next.Ends; round >= burnIn {
			chains.extend(next)
		} else if !fixed {
			proposal.learn(next)
		}
	}
	o.Progress(burnIn+kept, burnIn+kept)
	return chains.result(source.Model.Model)
}

// paperWalk has the paper's variances for Ricker's log r, log σ and log φ.
var paperWalk = walk{
	Factor: [][]float64{{math.Sqrt(0.02)}, {0, math.Sqrt(0.01)}, {0, 0, math.Sqrt(0.05)}},
	Log:    []bool{false, true, true},
}

// A tuner shapes the walk during the burn-in.
type tuner struct {
	walk  walk
	scale float64
	seen  [][]float64
}

// learn aims at accepting a fifth of the proposals, with the shape of the draws
// so far. Once there are plenty, it forgets the earliest.
func (t *tuner) learn(s *stretch) {
	const plenty = 500
	t.seen, t.scale = slices.Concat(t.seen, slices.Concat(s.Draws...)), t.scale*math.Exp(2*(s.acceptance()-0.2))
	if next, ok := walkLike(t.seen[max(len(t.seen)-plenty, 0)/2:], t.scale); ok {
		t.walk = next
	}
}

// A syntheticJob advances one chain by a round.
type syntheticJob struct {
	Target      target
	Walk        walk
	From        state
	Key         uint64
	Simulations int
}

func (j *syntheticJob) Run(ctx context.Context) (job.Output, error) {
	runner, err := j.Target.Source.NewRunner()
	if err != nil {
		return nil, err
	}
	random, now := k.Rand(j.Key), j.From
	out := &stretch{Draws: make([][][]float64, 1), Proposed: syntheticRound}
	for step := range syntheticRound {
		theta, logRatio := j.Walk.propose(j.Target.Source.Model.Model, now.Theta, random)
		if !math.IsInf(logRatio, -1) {
			table, err := runner.Run(ctx, k.Key(j.Key, "step", uint64(step)), 0, j.Simulations, theta)
			if err != nil {
				return nil, err
			}
			// The chance that a simulation succeeds is a factor of the likelihood.
			score := logGaussian(j.Target.columns(table), j.Target.Observed) + math.Log(float64(table.Len())/float64(j.Simulations))
			if -random.ExpFloat64() < logRatio+score-now.Score {
				now, out.Accepted = state{theta, score}, out.Accepted+1
			}
		}
		out.Draws[0] = append(out.Draws[0], now.Theta)
	}
	out.Ends = []state{now}
	return out, nil
}

// logGaussian returns the log density at x of the Gaussian fitted to some columns, which it overwrites.
func logGaussian(columns [][]float64, x []float64) float64 {
	n := float64(len(columns[0]))
	if len(columns[0]) < len(x)+2 {
		return math.Inf(-1)
	}
	// Summaries differ in size by many orders, so the Gaussian is fitted on their correlations.
	scores, correlations, logScale := make([]float64, len(x)), mat.NewSymDense(len(x), nil), 0.0
	for i, values := range columns {
		mean := floats.Sum(values) / n
		floats.AddConst(-mean, values)
		sd := max(math.Sqrt(floats.Dot(values, values)/(n-1)), 1e-6*math.Abs(mean), 1e-30)
		floats.Scale(1/sd, values)
		scores[i], logScale = (x[i]-mean)/sd, logScale+math.Log(sd)
		for j := range i {
			correlations.SetSym(i, j, floats.Dot(values, columns[j])/(n-1))
		}
		correlations.SetSym(i, i, 1+1e-6) // a summary may follow from the others
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(correlations) {
		return math.Inf(-1)
	}
	return distmv.NormalLogProb(scores, make([]float64, len(x)), &cholesky) - logScale
}
