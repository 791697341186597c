package ratio

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/ratio/rounds"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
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
	if first == nil && r.Settings.Method == analysis.LFIRE { // the default method has shown it already
		Glance(r.Setup, observed)
	}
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
	if found.Warm {
		result.Warnings = append(result.Warnings, analysis.Warning{Code: "warm-start", Message: "The training started from that of an earlier run on this series, " +
			"with other priors or constants. A run elsewhere, or one afresh, will give slightly different numbers."})
	}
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
	var data []byte
	for _, s := range p.Observed {
		data = fmt.Appendln(data, p.Model.DesignOf(s), s.Values)
	}
	keyOf := func(model string) string {
		return fmt.Sprintf("%.16x.rounds", sha256.Sum256(fmt.Appendln(data, edition, model, p.Model.ParameterNames(), r.Settings.Key(analysis.Fits), p.Budget, p.First)))
	}
	// The latest result under any priors and constants is kept as well, to start warm from.
	key, latest := keyOf(p.Model.Identity()), keyOf(p.Model.Kin())
	if found := r.stored(p, key); found != nil {
		into.StoredFits = found.Fits
		return found, nil
	}
	p.Earlier, env.Checkpoints, env.Key = r.stored(p, latest), r.Env.Checkpoints, key
	found, err := rounds.Run(ctx, p, env)
	if err != nil || r.Env.Store == nil || found.Stopped {
		return found, err
	}
	file, err := found.MarshalBinary()
	if err == nil {
		err = r.Env.Store.Save(key, file)
	}
	if err == nil && !found.Borrowed && p.First == nil && p.Budget == 0 && !slices.ContainsFunc(found.Findings, diagnose.Finding.Failed) {
		err = r.Env.Store.Save(latest, file)
	}
	if err != nil {
		into.Warnings = append(into.Warnings, method.NotStored("rounds", err))
	}
	return found, nil
}

// stored returns the result under a key, or nil if it is missing, damaged or not wanted.
func (r *ratio) stored(p rounds.Problem, key string) *rounds.Result {
	if r.Env.Store == nil || r.Settings.Fresh {
		return nil
	}
	if data, ok := r.Env.Store.Load(key); ok {
		if found, err := rounds.ReadResult(p, data); err == nil {
			return found
		}
	}
	return nil
}
