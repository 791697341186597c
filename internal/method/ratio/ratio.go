// Package ratio is DIRE itself: a learned summary, and a fit for each θ. It
// uses simulations alone, never a likelihood.
package ratio

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/internal/method/ratio/rounds"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// Kind declares the method.
var Kind = method.Kind{
	MethodInfo: analysis.MethodInfo{Name: analysis.LFIRE, Title: "DIRE alone",
		About: "A network learns a summary of the series, and an L1 logistic regression for each θ turns it into a posterior, from simulations alone.",
		Account: "A neural network was trained on simulations to summarise the series, where needed in rounds that each simulated around the last posterior. " +
			"At each of a set of parameter values, the likelihood was estimated, up to a constant, as a density ratio (Thomas et al. 2022): " +
			"an L1-penalised logistic regression (Friedman et al. 2010), with the penalty chosen by ten-fold cross-validation, told simulations " +
			"at that value from a common reference sample. The posterior is proportional to the prior times this ratio.",
		References: []string{
			"Thomas, O., Dutta, R., Corander, J., Kaski, S. and Gutmann, M. U. (2022). Likelihood-free inference by ratio estimation. " +
				"Bayesian Analysis 17(1), 1–31.",
			"Friedman, J., Hastie, T. and Tibshirani, R. (2010). Regularization paths for generalized linear models via coordinate descent. " +
				"Journal of Statistical Software 33(1), 1–22.",
		},
	},
	New: newRatio,
}

type ratio struct {
	*networks.Supply
	// kind is that of the summary.
	kind string
	// estimators are keyed by what, besides the settings, their summary depends on.
	estimators map[string]estimator
	previews   throttle
}

func newRatio(setup method.Setup) (method.Method, error) {
	supply, err := networks.NewSupply(setup)
	if err != nil {
		return nil, err
	}
	settings := setup.Settings
	options := lfire.Options{Grid: settings.Grid, Simulations: settings.Simulations}
	if options.Grid == 0 && settings.Summary != "" && settings.Summary != network.Pooled {
		options.Grid = lfire.DefaultGrid
	}
	kind := cmp.Or(settings.Summary, network.Pooled)
	if given, err := network.Read(settings.Network); err == nil {
		kind = given.Kind
	}
	return &ratio{Supply: supply, kind: kind, estimators: map[string]estimator{}}, options.Check(setup.Model)
}

// Serves implements method.Method.
func (r *ratio) Serves(observed []series.Series) error {
	if err := simulate.Check(r.Model, observed...); err != nil {
		return err
	}
	switch {
	case len(observed) == 1 && !r.mayTakeRounds():
		return r.networkServes(observed[0])
	case len(observed) == 1 && r.needsPooling(observed[0]):
		return nil
	case !r.mayTakeRounds():
		return errors.New("a grid and the paper's summaries take one series at a time: leave them out, or infer the series one by one")
	}
	return rounds.Serves(observed)
}

// networkServes says why a network that is at hand cannot take a series.
func (r *ratio) networkServes(s series.Series) error {
	if r.kind == summary.Manual {
		return nil
	}
	n, err := r.AtHand(r.Model.DesignOf(s))
	if errors.Is(err, networks.ErrNone) {
		return nil
	} else if err != nil {
		return err
	}
	return n.Serves(r.Model, s.Rows(), s.GapCount() > 0)
}

// needsPooling tells that a series is for the pooled network alone: only there
// do a ring's columns share their weights, and does memory not grow with the series.
func (r *ratio) needsPooling(s series.Series) bool {
	const mostCells = 30_000
	return s.Rows() >= network.MinRows && (r.Model.Ring || s.Rows()*len(s.Values) > mostCells)
}

// mayTakeRounds is false when the settings ask for the paper's path.
func (r *ratio) mayTakeRounds() bool { return r.Settings.Grid == 0 && r.kind == network.Pooled }

// budget is what the method may spend: the checks get a tenth, and no more than they can use.
func (r *ratio) budget() int { return r.Settings.Budget - min(r.Settings.Budget/10, 3500) }

// Infer implements method.Method.
func (r *ratio) Infer(ctx context.Context, observed []series.Series) (*method.Answer, error) {
	if !r.mayTakeRounds() {
		return r.onNetwork(ctx, observed[0])
	}
	first, err := r.firstRound(ctx, observed)
	if err != nil {
		return nil, err
	}
	// The shipped networks are known to see nearly all that their models' series tell. Any other must bear comparison with a round.
	if first != nil && (held(first) && r.ships() || r.needsPooling(observed[0])) {
		return first, nil
	}
	return r.inRounds(ctx, observed, first)
}

// ships tells whether the settings' network is a shipped one.
func (r *ratio) ships() bool {
	return r.Model.Source == "" && r.Settings.Network == nil && r.Settings.TrainingSteps == 0 && r.Env.Pretrained != nil &&
		slices.ContainsFunc(model.BuiltIn(), func(m *model.Model) bool { return m.Name == r.Model.Name })
}

// held tells whether an answer passed the method's own tests.
func held(a *method.Answer) bool {
	return !a.Unresolved && !slices.ContainsFunc(a.Findings, diagnose.Finding.Failed)
}

// firstRound returns the answer of a network for the whole prior, or nil if
// there is none. One is trained only for a series that needs it, and
// for a built-in model that is given training steps.
func (r *ratio) firstRound(ctx context.Context, observed []series.Series) (*method.Answer, error) {
	if len(observed) > 1 || observed[0].Rows() < network.MinRows {
		return nil, nil
	}
	_, err := networks.Find(r.Setup, r.Model.DesignOf(observed[0]))
	if errors.Is(err, networks.ErrNone) && !r.needsPooling(observed[0]) && (r.Model.Source != "" || r.Settings.TrainingSteps == 0) {
		return nil, nil
	}
	answer, err := r.onNetwork(ctx, observed[0])
	if errors.Is(err, lfire.ErrBudget) && rounds.Serves(observed) == nil {
		return nil, nil
	}
	return answer, err
}

// Shares implements method.Sharer. Rounds serve no other series.
func (r *ratio) Shares() bool {
	if r.mayTakeRounds() {
		return r.ships() || r.Model.Ring
	}
	_, err := r.sharedManual(r.Model.Rows)
	return r.kind != summary.Manual || err == nil
}

// sharedManual returns the manual summary for all series of a length, unless it depends on their values.
func (r *ratio) sharedManual(rows int) (networks.Summary, error) {
	varied := make([]float64, rows)
	for row := range varied {
		varied[row] = float64(row * row)
	}
	manual, err := summary.HandPicked(r.Model, series.Series{Values: [][]float64{varied}})
	if err == nil && manual.Differences != nil {
		err = errors.New("these manual summaries depend on the series, so no fits can be made ahead: choose a network as the summary")
	}
	return networks.Summary{Summary: manual}, err
}

// Prepare implements method.Sharer. For a model file it trains the network of round one.
func (r *ratio) Prepare(ctx context.Context, design series.Design) (key string, data []byte, err error) {
	var chosen networks.Summary
	if r.kind == summary.Manual {
		chosen, err = r.sharedManual(design.Rows)
	} else {
		chosen, err = r.Learned(ctx, design)
	}
	if err != nil {
		return "", nil, err
	}
	e, err := r.estimator(chosen, design.Rows, 0)
	if err != nil {
		return "", nil, err
	}
	return e.PrepareFor(ctx, design)
}
