package rival

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// fewDraws is the effective sample size under which a chain gets a warning.
const fewDraws = 50

// SyntheticKind and ABCKind declare the two methods.
var (
	SyntheticKind = kind(Synthetic, analysis.MethodInfo{
		Name: analysis.Synthetic, Title: "Synthetic likelihood",
		About:      "Markov chains walk on a normal likelihood that is fitted to the summaries of simulations at each θ.",
		Account:    "The posterior was sampled by Markov chain Monte Carlo with a synthetic likelihood (Wood 2010).",
		References: []string{"Wood, S. N. (2010). Statistical inference for noisy nonlinear ecological dynamic systems. Nature 466, 1102–1104."},
		Refuses:    []string{"grid", "budget"},
	})
	ABCKind = kind(ABC, analysis.MethodInfo{
		Name: analysis.ABC, Title: "Semi-automatic ABC",
		About:   "Markov chains keep the θ whose simulation comes near the series, by a regression on its summaries.",
		Account: "The posterior was sampled by Markov chain Monte Carlo with semi-automatic approximate Bayesian computation (Fearnhead and Prangle 2012).",
		References: []string{"Fearnhead, P. and Prangle, D. (2012). Constructing summary statistics for approximate Bayesian computation: " +
			"semi-automatic approximate Bayesian computation. Journal of the Royal Statistical Society B 74(3), 419–474."},
		Refuses: []string{"grid", "simulations", "budget"},
	})
)

type sampler func(context.Context, simulate.Source, series.Series, Options) (*Result, error)

// A Method is either of the two.
type Method struct {
	// Chains is for the studies, which run other chains than the default ones.
	Chains Chains

	name   string
	sample sampler
	supply *networks.Supply
}

func kind(sample sampler, info analysis.MethodInfo) method.Kind {
	return method.Kind{MethodInfo: info, New: func(setup method.Setup) (method.Method, error) {
		supply, err := networks.NewSupply(setup)
		return &Method{name: info.Name, sample: sample, supply: supply}, err
	}}
}

// Serves implements method.Method.
func (m *Method) Serves(observed []series.Series) error {
	if len(observed) > 1 {
		return fmt.Errorf("the method %s takes one series at a time: infer them one by one, or leave the method out", m.name)
	}
	return simulate.Check(m.supply.Model, observed[0])
}

// Infer implements method.Method.
func (m *Method) Infer(ctx context.Context, observed []series.Series) (*method.Answer, error) {
	s := m.supply.Setup
	summary, err := m.supply.For(ctx, observed[0])
	if err != nil {
		return nil, err
	}
	answer := s.NewAnswer(m.name)
	if answer.Source, err = simulate.Like(s.Model, summary.Summary, observed[0]); err != nil {
		return nil, err
	}
	sampled, err := m.sample(ctx, answer.Source, observed[0], Options{
		Chains: m.Chains, Simulations: s.Settings.Simulations, Seed: s.Settings.Seed, Executor: s.Env.Executor,
		Progress: func(done, total int) {
			s.Env.Progress(analysis.Progress{Stage: analysis.Sampling, Done: done, Total: total})
		},
	})
	if err != nil {
		return nil, err
	}
	r := answer.Result
	r.Summary, r.Warnings = summary.Name, append(r.Warnings, summary.Warnings...)
	r.Posterior, r.Acceptance, r.EffectiveSize = *sampled.Posterior, sampled.Acceptance, sampled.EffectiveSize
	if r.EffectiveSize < fewDraws {
		r.Warnings = append(r.Warnings, analysis.Warning{Code: "slow-chain", Message: fmt.Sprintf(
			"The chains mixed slowly and are worth only %.0f independent draws, so the intervals are rough. Compare another seed, or choose the lfire method.", r.EffectiveSize)})
	}
	return answer, nil
}
