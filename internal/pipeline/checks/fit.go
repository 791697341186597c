package checks

import (
	"fmt"
	"slices"
	"strings"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

// fit returns the findings on whether the model fits the series, the mismatch
// first. Where the fault lies with the computation, it says that instead.
func (c *checker) fit(simulated simulations) ([]diagnose.Finding, error) {
	likeness, beyondPrior, err := c.likeness(simulated)
	if err != nil {
		return nil, err
	}
	coarse := c.tooCoarse()
	if c.exact {
		if coarse != nil {
			likeness = skipAll(likeness, "The series could not be compared with simulations: "+coarse.Error()+".")
			likeness[0].Advice = "The exact posterior does not suffer from this."
		}
		return append(likeness, c.residualFindings()...), nil
	}

	s := newScatter(c.observed, c.columns, simulated.repeats)
	// Noise that is too fine for single precision looks like none.
	if s.noiseless && c.Model.CheckPrecision(c.observed...) == nil {
		if none, err := c.noNoiseAnywhere(); err != nil || none {
			return append(likeness, noNoise), err
		}
	}
	findings := slices.Concat(likeness, s.findings(c))
	if coarse != nil {
		found, advice, _ := strings.Cut(coarse.Error(), ": ")
		return append(skipAll(findings, "It takes simulations that are precise enough."), diagnose.Finding{
			Code: diagnose.CodePrecision, Question: "Are the simulations precise enough?", Found: sentence(found), Advice: sentence(advice),
		}), nil
	}

	// A series that not even the prior produces is the model's fault, whatever became of the posterior.
	misfit := slices.IndexFunc(findings, diagnose.Finding.Failed)
	unsettled := c.collapsed() || c.answer.Unresolved || anyFailed(c.answer.Findings, diagnose.CodeSelfTest, diagnose.CodeNarrowing)
	wide := s.tooWide(len(c.Model.Parameters))
	if ours := wide || unsettled && misfit == 0; misfit < 0 || beyondPrior || !ours {
		if distance := &findings[len(findings)-1]; misfit == 0 && distance.Failed() {
			*distance = distance.Skip("It takes a model that produces series like the observed.", "")
		}
		return findings, nil
	}
	lost := diagnose.Finding{Code: diagnose.CodeNotFound, Question: "Did DIRE find the posterior?", Advice: c.howToFind()}
	lost.Found = "DIRE did not find the posterior: its answer had not settled, and simulations from it are unlike the series. " + findings[misfit].Found
	if wide {
		lost.Found = "DIRE did not find the posterior: simulations at its draws differ from one another, and from the series, by far more than the model's noise. The true posterior is narrower."
	}
	return append(skipAll(findings, "It takes a posterior that was found."), lost), nil
}

func skipAll(findings []diagnose.Finding, why string) (skipped []diagnose.Finding) {
	for _, f := range findings {
		skipped = append(skipped, f.Skip(why, ""))
	}
	return skipped
}

// likeness compares the series' features with the simulations'. BeyondPrior
// says that they are unlike the prior's simulations as well as the posterior's.
func (c *checker) likeness(simulated simulations) (findings []diagnose.Finding, beyondPrior bool, err error) {
	observed, posterior := make([]diagnose.Observation, len(c.observed)), make([]diagnose.Simulations, len(c.observed))
	for i, s := range c.observed {
		observed[i], posterior[i].Features = diagnose.Observation{Series: s, Counts: c.Model.Counts}, simulated.posterior.Series[i].Features
	}
	if len(c.all) > 1 {
		mismatch, odd := diagnose.Together(observed, posterior)
		if odd.Passed && len(c.observed) < len(c.all) {
			odd = odd.Skip(fmt.Sprintf("Only the first %d of the %d series were compared with simulations, and have a fit and a forecast.", len(c.observed), len(c.all)),
				"To check the others, infer from fewer series at a time.")
		}
		findings = []diagnose.Finding{mismatch, odd}
	} else {
		o, described := observed[0], func(out *checkOutput) diagnose.Simulations {
			return diagnose.Simulations{Features: succeeded(out.Series[0].Features), Summaries: out.Summaries}
		}
		if len(simulated.posterior.Summaries) > 0 {
			summarised, err := c.answer.Source.Observe(o.Series)
			if err != nil {
				return nil, false, err
			}
			o.Summary = laneOf(summarised, 0)
		}
		prior := described(simulated.prior)
		findings = []diagnose.Finding{diagnose.Mismatch(o, prior, described(simulated.posterior))}
		beyondPrior = findings[0].Failed() && diagnose.Mismatch(o, prior, prior).Failed()
	}
	if c.plan.posterior == 0 {
		findings = []diagnose.Finding{overBudget(findings[0])}
	}
	return findings, beyondPrior, nil
}

var noNoise = diagnose.Finding{
	Code: diagnose.CodeNoNoise, Question: "Does the model have noise?",
	Found:  "The model has no noise at all: the same parameters always give the same series. Its posterior is then one point or none, and the width shown is only that of the computation.",
	Advice: "Say how the series was observed, as in normal(x, sigma) or poisson(x).",
}

// noNoiseAnywhere tells a model without noise from one that is still only where the posterior lies, as after an extinction.
func (c *checker) noNoiseAnywhere() (bool, error) {
	if c.plan.around == 0 {
		return true, nil
	}
	c.plan.around, c.result.Simulations = c.plan.around-k.Lanes, c.result.Simulations+k.Lanes
	return c.Model.Noiseless(c.Model.DesignOf(c.observed[0]))
}

// howToFind gives the remedies that the settings leave open.
func (c *checker) howToFind() string {
	var advice []string
	if c.onGrid() {
		advice = append(advice, "Leave out the grid and the choice of summary, so that DIRE can zoom in, or use a finer grid.")
	}
	if c.Settings.Budget > 0 {
		advice = append(advice, "Raise the budget.")
	}
	if c.result.Verification == nil && c.result.Method != analysis.Exact && c.Model.NewProcess != nil {
		advice = append(advice, "Try the default method, which finds the exact posterior where the model allows it.")
	}
	return strings.Join(append(advice, "Narrow the priors to plausible values: wider ones make this worse."), " ")
}

func sentence(clause string) string {
	if clause == "" {
		return ""
	}
	return strings.ToUpper(clause[:1]) + clause[1:] + "."
}
