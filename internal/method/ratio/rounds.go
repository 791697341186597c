package ratio

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/ratio/rounds"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
)

// edition is part of the rounds' keys. Raise it with any change to what they compute.
const edition = 1

// inRounds answers by rounds, which go on from the first if there was one.
func (r *ratio) inRounds(ctx context.Context, observed []series.Series, first *method.Answer) (*method.Answer, error) {
	p := rounds.Problem{
		Model: r.Model, Observed: observed, Seed: r.Settings.Seed, Simulations: r.Settings.Simulations, Budget: r.budget(), Steps: r.Settings.TrainingSteps,
	}
	spent := 0
	if first != nil {
		if spent = first.Result.Simulations; p.Budget != 0 {
			if p.Budget -= spent; p.Budget < rounds.LeastBudget {
				return first, nil
			}
		}
		if held(first) { // otherwise it may point to the wrong place
			p.First = first.Result.Sample(1024, p.Seed)
		}
	}
	answer := r.NewAnswer(analysis.LFIRE)
	result := answer.Result
	found, err := r.storedOrRun(ctx, p, result)
	if err != nil {
		return nil, err
	}
	if found.Posterior == nil {
		first.Result.Rounds, first.Result.Simulations = found.Rounds, spent+found.Simulations
		return first, nil
	}
	result.Summary, result.Posterior, result.EffectiveSize = network.Pooled, *found.Posterior, found.Posterior.EffectiveSize()
	result.Rounds, result.Simulations, result.Fits, answer.Findings = found.Rounds, spent+found.Simulations, found.Fits, found.Findings
	result.Warnings = append(result.Warnings, unconverged(found.Unconverged, found.Fits)...)
	if found.Stopped {
		result.Warnings = append(result.Warnings, analysis.Warning{Code: "short-training", Message: fmt.Sprintf(
			"The training was stopped in round %d. Letting it finish may sharpen the posterior.", found.Rounds)})
	}
	return answer, nil
}

// storedOrRun returns the rounds' result, and tells in another what became of storing it.
func (r *ratio) storedOrRun(ctx context.Context, p rounds.Problem, into *analysis.Result) (*rounds.Result, error) {
	env := rounds.Environment{Executor: r.Env.Executor, Progress: r.progress, Enough: r.Env.Enough}
	if r.Bare { // a calibration's series never come again
		return rounds.Run(ctx, p, env)
	}
	identity := fmt.Appendln(nil, edition, p.Model.Identity(), p.Model.ParameterNames(), r.Settings.Key(analysis.Fits), p.Budget, p.First)
	for _, s := range p.Observed {
		identity = fmt.Appendln(identity, p.Model.DesignOf(s), s.Values)
	}
	key, store := fmt.Sprintf("%.16x.rounds", sha256.Sum256(identity)), r.Env.Store
	if store != nil && !r.Settings.Fresh {
		if data, ok := store.Load(key); ok {
			if found, err := rounds.ReadResult(p, data); err == nil { // a damaged one is made again
				into.StoredFits = found.Fits
				return found, nil
			}
		}
	}
	env.Checkpoints, env.Key = r.Env.Checkpoints, key
	found, err := rounds.Run(ctx, p, env)
	if err != nil || store == nil || found.Stopped {
		return found, err
	}
	data, err := found.MarshalBinary()
	if err == nil {
		err = store.Save(key, data)
	}
	if err != nil {
		into.Warnings = append(into.Warnings, method.NotStored("rounds", err))
	}
	return found, nil
}
