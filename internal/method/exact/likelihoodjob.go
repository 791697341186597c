package exact

import (
	"context"
	"slices"
	"sync"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
)

func init() {
	job.Register(likelihoodJob{}, likelihoodOutput{})
	job.Register(courseJob{}, courseOutput{})
}

// An estimate is a log likelihood whose exponential is unbiased.
type estimate struct {
	LogLikelihood float64
	// Noise is a rough variance of LogLikelihood, from the spread of the weights behind it.
	Noise float64
}

func (e *estimate) add(other estimate) {
	e.LogLikelihood, e.Noise = e.LogLikelihood+other.LogLikelihood, e.Noise+other.Noise
}

// A likelihoodJob estimates the likelihood of all the series at some θ.
type likelihoodJob struct {
	Model     job.Model
	Records   []record
	Thetas    [][]float64
	Particles int
	// Careful asks for careful filters, and Rough for a hasty search for the random effects.
	Careful, Rough bool
	// Starts has, for each series, where the search for its random effects ended at earlier θ.
	Starts []outline
	// Leads asks for the next jobs' Starts.
	Leads bool
	Key   uint64
	// benches, if set, spares the jobs of one process compiling the model again.
	benches *sync.Pool
}

type likelihoodOutput struct {
	Estimates []estimate
	// Reached has, for each series, the most rows that any run survived.
	Reached []int
	// Ends has what the next jobs take as Starts.
	Ends []outline
	Work int
}

func (likelihoodOutput) JobOutput() {}

// A bench is what one worker keeps from job to job.
type bench struct {
	runners []*runner
	filter  filter
}

// particlesPerDraw turns a number of particles into one of draws of the random effects, which go further.
const particlesPerDraw = 4

// Run implements job.Job.
func (j likelihoodJob) Run(ctx context.Context) (job.Output, error) {
	b := &bench{runners: make([]*runner, len(j.Records))}
	if j.benches != nil {
		if kept, ok := j.benches.Get().(*bench); ok {
			b = kept
		}
		defer j.benches.Put(b)
	}
	out := likelihoodOutput{Estimates: make([]estimate, len(j.Thetas)), Reached: make([]int, len(j.Records)), Ends: make([]outline, len(j.Records))}
	for i := range j.Records {
		if j.Records[i].Route == formula {
			j.calculate(i, &out)
			continue
		}
		if b.runners[i] == nil {
			var err error
			if b.runners[i], err = newRunner(j.Model.Model, &j.Records[i]); err != nil {
				return nil, err
			}
		}
		r := b.runners[i]
		r.restart(j.Key, i)
		if err := j.weigh(ctx, r, &b.filter, i, &out); err != nil {
			return nil, err
		}
		out.Reached[i], out.Work = r.reached, out.Work+r.work()
	}
	return out, nil
}

func (j likelihoodJob) calculate(series int, out *likelihoodOutput) {
	values, constants := j.Records[series].Values, j.Model.ConstantValues()
	for i, theta := range j.Thetas {
		if out.Estimates[i].LogLikelihood += j.Model.LogLikelihood(theta, constants, values); !isFinite(out.Estimates[i].LogLikelihood) {
			out.Estimates[i].LogLikelihood = impossible
		}
	}
	out.Reached[series], out.Work = len(values), out.Work+2*len(values)*len(j.Thetas)
}

// weigh adds one series' estimates to those of the series before it.
func (j likelihoodJob) weigh(ctx context.Context, r *runner, f *filter, series int, out *likelihoodOutput) error {
	atOnce, estimates := k.Lanes, out.Estimates
	if r.Route == filtered {
		atOnce = 1
	}
	for thetas := range slices.Chunk(j.Thetas, atOnce) {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.setTheta(thetas...)
		switch {
		case r.Route == direct:
			totals := r.pass(nil)
			for l := range thetas {
				estimates[l].LogLikelihood += totals[l]
			}
		case r.Route == integrated:
			approximation := r.approximate(j.Rough, j.Starts[series])
			if j.Leads && out.Ends[series] == nil {
				out.Ends[series] = approximation.outline(len(thetas))
			}
			effects := r.sampleEffects(approximation, j.Particles/particlesPerDraw)
			for l := range thetas {
				estimates[l].add(effects.estimate(l))
			}
		case estimates[0].LogLikelihood != impossible:
			f.begin(r, j.Particles, j.Careful)
			estimates[0].add(f.run())
		}
		estimates = estimates[len(thetas):]
	}
	return nil
}
