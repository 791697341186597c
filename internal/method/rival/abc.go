package rival

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/series"
)

func init() { job.Register(new(abcJob), new(stretch)) }

// The shape of a run of ABC.
const (
	ABCChains = 2 * k.Lanes
	ABCSteps  = 2000
	abcRound  = 100
	// A chain keeps one draw in so many steps.
	abcThinning = 20

	pilotDraws, pilotKept = 16384, 128
	// The tolerance falls until about this share of the proposals is accepted.
	lowAcceptance = 0.04
	maxTightening = 12
)

// A region is a box of θ.
type region struct{ Low, High []float64 }

func regionAround(thetas [][]float64) (r region) {
	for i := range thetas[0] {
		values := matrix.Column(thetas, i)
		low, high := floats.Min(values), floats.Max(values)
		margin := 0.05 * (high - low)
		r.Low, r.High = append(r.Low, low-margin), append(r.High, high+margin)
	}
	return r
}

func (r region) holds(theta []float64) bool {
	for i, value := range theta {
		if value < r.Low[i] || value > r.High[i] {
			return false
		}
	}
	return true
}

// ABC samples the posterior by Fearnhead and Prangle's (2012) semi-automatic
// ABC. A pilot run finds a region, a linear regression there predicts θ from
// many features, and ABC-MCMC within the region matches those predictions.
func ABC(ctx context.Context, source simulate.Source, observed series.Series, o Options) (*Result, error) {
	o.fillIn(ABCSteps)
	t, err := newTarget(source, observed)
	if err != nil {
		return nil, err
	}
	if _, err := newFeatureMaker(t); err != nil {
		return nil, err
	}
	kept := (o.Steps + abcRound - 1) / abcRound
	total := maxTightening + kept
	o.Progress(0, total)
	near, err := t.pilot(ctx, o, pilotDraws, pilotKept)
	if err != nil {
		return nil, err
	}
	template := abcJob{Target: t, Region: regionAround(near)}
	var states []state
	training := &regressionJob{t, template.Region, observed.Values, k.Key(o.Seed, "regression", 0)}
	if err := job.Each(ctx, o.Executor, []job.Job{training}, func(_ int, out *regressionOutput) error {
		template.Metric, states = out.Metric, out.Nearest
		return nil
	}); err != nil {
		return nil, err
	}

	advance := func(round int) (*stretch, error) {
		o.Progress(round, total)
		var jobs []job.Job
		for from := range slices.Chunk(states, k.Lanes) {
			j := template
			j.From, j.Key = from, k.Key(o.Seed, "abc", uint64(round*ABCChains+len(jobs)))
			jobs = append(jobs, &j)
		}
		return runRound(ctx, o.Executor, jobs)
	}
	// The burn-in halves the population, again and again, around the nearest predictions.
	for round := range maxTightening {
		half := nearestFirst(states)[:ABCChains/2]
		states, template.Tolerance = slices.Concat(half, half), half[len(half)-1].Score
		if next, ok := walkLike(thetasOf(half), 1); ok {
			template.Walk = next
		} else if round == 0 {
			return nil, ErrStuck
		}
		moved, err := advance(round)
		if err != nil {
			return nil, err
		}
		if states = moved.Ends; moved.acceptance() < lowAcceptance {
			break
		}
	}
	chains := new(stretch)
	for round := maxTightening; round < total; round++ {
		next, err := advance(round)
		if err != nil {
			return nil, err
		}
		chains.extend(next)
		states = next.Ends
	}
	o.Progress(total, total)
	return chains.result(source.Model.Model)
}

// An abcJob advances one batch of chains by a round.
type abcJob struct {
	Target    target
	Region    region
	Metric    metric
	Tolerance float64
	Walk      walk
	From      []state
	Key       uint64
}

func (j *abcJob) Run(ctx context.Context) (job.Output, error) {
	maker, err := newFeatureMaker(j.Target)
	if err != nil {
		return nil, err
	}
	m, random := j.Target.Source.Model.Model, k.Rand(j.Key)
	out := &stretch{Ends: slices.Clone(j.From), Draws: make([][][]float64, len(j.From)), Proposed: abcRound * len(j.From)}
	proposals, allowed := make([][]float64, len(j.From)), make([]bool, len(j.From))
	for step := range abcRound {
		for c, now := range out.Ends {
			theta, logRatio := j.Walk.propose(m, now.Theta, random)
			allowed[c] = j.Region.holds(theta) && -random.ExpFloat64() < logRatio
			if proposals[c] = theta; !allowed[c] {
				proposals[c] = now.Theta // the lane must simulate something that the model allows
			}
		}
		features, err := maker.simulate(ctx, j.Key, step*k.Lanes, proposals)
		if err != nil {
			return nil, err
		}
		distances := j.Metric.distances(features)
		for c := range out.Ends {
			if distance := float64(distances[c]); allowed[c] && !maker.batch.Failed[c] && distance <= j.Tolerance {
				out.Ends[c], out.Accepted = state{proposals[c], distance}, out.Accepted+1
			}
			if (step+1)%abcThinning == 0 {
				out.Draws[c] = append(out.Draws[c], out.Ends[c].Theta)
			}
		}
	}
	return out, nil
}

// A metric is the distance between the predictions of θ from simulated and observed features.
type metric struct {
	// Slopes has one row for each parameter.
	Slopes, Observed []float32
}

// distances overwrites the features. A distance is NaN where a feature is undefined.
func (m metric) distances(features []k.Row) (distances k.Row) {
	for i, observed := range m.Observed {
		k.Scale(features[i:i+1], features[i:], 1, -observed)
	}
	misses := make([]k.Row, len(m.Slopes)/len(features))
	k.Mix(misses, k.ByRows(m.Slopes, len(features)), nil, features)
	k.Dot(&distances, misses, misses)
	k.Sqrt(k.One(&distances), k.One(&distances))
	return distances
}

func finite(x float32) bool { return math.Abs(float64(x)) <= math.MaxFloat32 }
