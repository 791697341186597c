package pipeline

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// fewDraws is the effective sample size under which a chain gets a warning.
const fewDraws = 50

// SetChains is for the studies, which run other chains than the default ones.
func (s *Session) SetChains(chains rival.Chains) { s.chains = chains }

// sample fills in a run's posterior by one of the paper's rival methods.
func (s *Session) sample(ctx context.Context, run *Run, observed series.Series) error {
	method := rival.Synthetic
	if s.settings.Method == analysis.ABC {
		method = rival.ABC
	}
	sampled, err := method(ctx, run.Source, observed, rival.Options{
		Chains: s.chains, Simulations: s.settings.Simulations, Seed: s.settings.Seed, Executor: s.env.Executor,
		Progress: func(done, total int) {
			s.env.Progress(analysis.Progress{Stage: analysis.Sampling, Done: done, Total: total})
		},
	})
	if err != nil {
		return err
	}
	r := run.Result
	r.Posterior, r.Acceptance, r.EffectiveSize = *sampled.Posterior, sampled.Acceptance, sampled.EffectiveSize
	if r.EffectiveSize < fewDraws {
		r.Warnings = append(r.Warnings, analysis.Warning{Code: "slow-chain", Message: fmt.Sprintf(
			"The chains mixed slowly and are worth only %.0f independent draws, so the intervals are rough. Compare another seed, or choose the lfire method.", r.EffectiveSize)})
	}
	return nil
}
