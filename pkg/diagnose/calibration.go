package diagnose

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/posterior"
)

// A Calibration compares posteriors with the true θ of many simulated series.
type Calibration struct {
	Tasks int `json:"tasks"`
	// Passed tells whether every parameter did, and Verdict says so in words.
	Passed     bool                   `json:"passed"`
	Verdict    string                 `json:"verdict"`
	Parameters []ParameterCalibration `json:"parameters"`
	Envelope   Envelope               `json:"envelope"`
}

// A ParameterCalibration is one parameter's part of a Calibration.
type ParameterCalibration struct {
	Name string `json:"name"`
	// Problem says what is wrong with the posteriors, and is empty if nothing is.
	Problem string `json:"problem,omitempty"`
	// Truths, Means and Ranks have one entry for each task.
	Truths []float64 `json:"truths"`
	Means  []float64 `json:"means"`
	Ranks  []float64 `json:"ranks"`
	// ECDF is the share of ranks up to each of Envelope.At.
	ECDF []float64 `json:"ecdf"`
	// Coverage has an entry for each level from 0 to 1 in steps of 5%.
	Coverage []Coverage `json:"coverage"`
}

// A Coverage is the share of tasks whose central interval held the truth.
// Lower and Upper bound what sampling error alone would give.
type Coverage struct {
	Level    float64 `json:"level"`
	Observed float64 `json:"observed"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
}

const (
	coverageSteps = 20
	// calibrationAlarms is the share of calibrations that faultless posteriors
	// fail, at most. Ranks and coverage get half each.
	calibrationAlarms = 0.05
)

var testedLevels = []float64{0.5, 0.8, 0.95}

// Tested returns the coverage of the 50%, 80% and 95% intervals, by which the
// parameter passes or fails.
func (p ParameterCalibration) Tested() []Coverage {
	return slices.DeleteFunc(slices.Clone(p.Coverage), func(c Coverage) bool { return !slices.Contains(testedLevels, c.Level) })
}

// A Task is a θ from the prior and what the posterior of a series simulated
// there made of it. Each list has one entry for each parameter.
type Task struct {
	Truths, Means []float64
	// Ranks holds the posterior probability below the truth, which is uniform
	// over tasks if the posteriors are right.
	Ranks []float64
}

// NewTask ranks the truth in a posterior, breaking ties at random.
func NewTask(p *posterior.Posterior, truth []float64, random *rand.Rand) Task {
	task := Task{Truths: truth}
	for i, estimate := range p.Parameters {
		below, upTo := p.CDF(i, math.Nextafter(truth[i], math.Inf(-1))), p.CDF(i, math.Nextafter(truth[i], math.Inf(1)))
		task.Means = append(task.Means, estimate.Mean)
		task.Ranks = append(task.Ranks, below+random.Float64()*(upTo-below))
	}
	return task
}

// Calibrate tests whether the tasks' ranks are uniform and their intervals
// cover as often as they claim.
func Calibrate(names []string, tasks []Task) (*Calibration, error) {
	misfit := func(t Task) bool {
		return len(t.Truths) != len(names) || len(t.Means) != len(names) || len(t.Ranks) != len(names)
	}
	if len(tasks) == 0 || len(names) == 0 || slices.ContainsFunc(tasks, misfit) {
		return nil, errors.New("a calibration needs at least one task, each with a truth, a mean and a rank for every parameter")
	}
	alarms := calibrationAlarms / 2 / float64(len(names))
	c := &Calibration{Tasks: len(tasks), Envelope: newEnvelope(len(tasks), alarms)}
	var problems []string
	for i, name := range names {
		p := ParameterCalibration{Name: name}
		for _, t := range tasks {
			p.Truths, p.Means, p.Ranks = append(p.Truths, t.Truths[i]), append(p.Means, t.Means[i]), append(p.Ranks, t.Ranks[i])
		}
		for _, at := range c.Envelope.At {
			p.ECDF = append(p.ECDF, shareOf(p.Ranks, func(rank float64) bool { return at > 0 && rank <= at || at == 1 }))
		}
		p.Coverage = coverages(p.Ranks, alarms/float64(len(testedLevels)))
		if p.Problem = p.problem(c.Envelope); p.Problem != "" {
			problems = append(problems, "For "+name+", "+p.Problem+".")
		}
		c.Parameters = append(c.Parameters, p)
	}
	c.Passed = len(problems) == 0
	if c.Passed {
		c.Verdict = fmt.Sprintf("Over %d simulated series, the intervals held the true values as often as they claim, within sampling error.", c.Tasks)
	} else {
		c.Verdict = fmt.Sprintf("Over %d simulated series, the posteriors were off by more than sampling error. %s "+
			"A faultless method fails one check in twenty, so try another seed. If that fails too, narrow the priors, raise the budget or train longer.", c.Tasks, strings.Join(problems, " "))
	}
	return c, nil
}

func shareOf(values []float64, counts func(float64) bool) float64 {
	count := 0
	for _, v := range values {
		if counts(v) {
			count++
		}
	}
	return float64(count) / float64(len(values))
}

func coverages(ranks []float64, alarms float64) []Coverage {
	all := make([]Coverage, coverageSteps+1)
	for step := range all {
		c := Coverage{Level: float64(step) / coverageSteps}
		c.Observed = shareOf(ranks, func(rank float64) bool { return math.Abs(rank-0.5) < c.Level/2 || c.Level == 1 })
		c.Lower, c.Upper = likelyShares(binomialTails(len(ranks), c.Level), alarms/2)
		all[step] = c
	}
	return all
}

func (p ParameterCalibration) problem(e Envelope) string {
	var problems []string
	const uniformVariance = 1.0 / 12
	meanRank := stat.Mean(p.Ranks, nil)
	if outside := !e.holds(p.ECDF); outside && math.Abs(meanRank-0.5) > 2.5*math.Sqrt(uniformVariance/float64(len(p.Ranks))) {
		side := "high"
		if meanRank > 0.5 {
			side = "low"
		}
		problems = append(problems, "the posteriors lie too "+side)
	}
	for _, c := range slices.Backward(p.Tested()) {
		if c.Observed < c.Lower || c.Observed > c.Upper {
			width := "narrow"
			if c.Observed > c.Upper {
				width = "wide"
			}
			problems = append(problems, fmt.Sprintf("the intervals are too %s: the %.0f%% interval held the truth in %.1f%% of the series",
				width, 100*c.Level, 100*c.Observed))
			break
		}
	}
	if len(problems) == 0 && !e.holds(p.ECDF) {
		return "the true values are not spread evenly over the posteriors"
	}
	return strings.Join(problems, ", and ")
}
