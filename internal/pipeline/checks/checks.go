// Package checks tells whether to trust a method's answer, by simulating from the prior and the posterior.
package checks

import (
	"context"
	"slices"
	"strconv"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// The checks simulate about checkValues values from the posterior, in a
	// number of series between these bounds, and half as many from the prior.
	checkValues      = 1 << 20
	leastCheckSeries = 4 * k.Lanes
	mostCheckSeries  = 16 * k.Lanes

	plottedColumns  = 4
	plottedExamples = 3
	// A forecast goes on from the last recentRows for a fifth of the series' length.
	recentRows      = 4
	longestForecast = 50
)

type checker struct{ method.Setup }

// Add adds the checks to an answer's result, and a warning for each that fails.
func Add(ctx context.Context, setup method.Setup, run *method.Answer, all []series.Series) error {
	s, r, observed := checker{setup}, run.Result, all[0]
	o := diagnose.Observation{Series: observed, Counts: s.Model.Counts}
	if run.Source.Summary.Name != "" {
		summarised, err := run.Source.Observe(observed)
		if err != nil {
			return err
		}
		o.Summary = laneOf(summarised, 0)
	}
	prior, posterior, err := s.simulateForChecks(ctx, run, o)
	if err != nil {
		return err
	}

	mismatch, priors := diagnose.Mismatch(o, prior.Simulations, posterior.Simulations), priorsToCheck(s.Model)
	findings := []diagnose.Finding{mismatch, diagnose.PriorEdge(&r.Posterior, priors), diagnose.Uninformed(&r.Posterior, priors)}
	if finding, known := diagnose.Unresolved(&r.Posterior, !run.Unresolved); known {
		findings = append(findings, finding)
	}
	findings = append(findings, diagnose.FailedSimulations(s.Model.ParameterNames(), append(prior.Tallies, run.Tallies...)))
	findings = append(findings, run.Findings...)

	r.Checks = &analysis.Checks{Findings: findings, Predictive: predictive(posterior.Paths)}
	r.Checks.Trust, r.Checks.Verdict = diagnose.Verdict(findings)
	for _, f := range findings {
		if !f.Passed {
			r.Warnings = append(r.Warnings, analysis.Warning{Code: f.Code, Message: f.Found + " " + f.Advice})
		}
	}
	if mismatch.Passed && r.Checks.Predictive != nil {
		r.Checks.Predictive.Forecast, err = s.forecast(ctx, run, observed)
	}
	return err
}

func checkSeries(observed series.Series) int {
	affordable := checkValues / (observed.Rows() * len(observed.Values)) / k.Lanes * k.Lanes
	return min(max(affordable, leastCheckSeries), mostCheckSeries)
}

func (s checker) simulateForChecks(ctx context.Context, run *method.Answer, o diagnose.Observation) (prior, posterior *checkOutput, err error) {
	count, seed := checkSeries(o.Series), s.Settings.Seed
	source := run.Source
	source.Model, source.Rows = job.Model{Model: s.Model}, o.Series.Rows()

	fromPrior := checkJob{Source: source, Gaps: o.Gaps(), Key: k.Key(seed, "check the prior", 0)}
	fromPrior.Thetas = lattice.Draws(s.Model, k.Rand(fromPrior.Key), count/2)
	fromPosterior := fromPrior
	fromPosterior.Key, fromPosterior.Thetas, fromPosterior.PathRows = k.Key(seed, "check the posterior", 0), run.Result.Sample(count, seed), source.Rows
	outputs, err := s.runCheckJobs(ctx, fromPrior, fromPosterior)
	if err != nil {
		return nil, nil, err
	}
	return outputs[0], outputs[1], nil
}

// forecast gives none when the model cannot be simulated beyond the series.
func (s checker) forecast(ctx context.Context, run *method.Answer, observed series.Series) ([]diagnose.Band, error) {
	rows := observed.Rows()
	ahead, known := min(rows/5, longestForecast, model.MaxRows-rows), min(rows, recentRows)
	if ahead < 1 {
		return nil, nil
	}
	longer := checkJob{
		Key:      k.Key(s.Settings.Seed, "forecast", 0),
		Thetas:   run.Result.Sample(checkSeries(observed), s.Settings.Seed),
		PathRows: known + ahead,
	}
	longer.Source.Model, longer.Source.Rows = job.Model{Model: s.Model}, rows+ahead
	outputs, err := s.runCheckJobs(ctx, longer)
	if err != nil {
		// A user's simulator may refuse any other length, which is no reason to lose the result.
		return nil, ctx.Err()
	}
	var recent [][]float64
	for _, column := range observed.Values[:min(len(observed.Values), plottedColumns)] {
		recent = append(recent, column[rows-known:])
	}
	bands := diagnose.Forecast(recent, outputs[0].Paths)
	shortenBands(bands)
	return bands, nil
}

func predictive(paths [][][]float64) *diagnose.Predictive {
	if len(paths) < diagnose.LeastSimulations {
		return nil
	}
	p := &diagnose.Predictive{Examples: slices.Clone(paths[:plottedExamples])}
	for column := range paths[0] {
		ofColumn := make([][]float64, len(paths))
		for i, path := range paths {
			ofColumn[i] = path[column]
		}
		p.Bands = append(p.Bands, diagnose.NewBand(ofColumn))
	}
	shortenBands(p.Bands)
	for _, example := range p.Examples {
		Shorten(example...)
	}
	return p
}

func shortenBands(bands []diagnose.Band) {
	for _, b := range bands {
		Shorten(b.Lower, b.LowerQuartile, b.Median, b.UpperQuartile, b.Upper)
	}
}

// Shorten drops the digits that simulations in single precision do not have,
// which halves a result's JSON.
func Shorten(lists ...[]float64) {
	for _, list := range lists {
		for i, v := range list {
			list[i], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', -1, 32), 64)
		}
	}
}

func priorsToCheck(m *model.Model) []diagnose.Prior {
	priors := make([]diagnose.Prior, len(m.Parameters))
	for _, theta := range lattice.Prior(m, 512) {
		for i, value := range theta {
			priors[i].Draws = append(priors[i].Draws, value)
		}
	}
	for i, p := range m.Parameters {
		priors[i].CDF = p.Prior.CDF
		if family := p.Prior.Family; family == model.Uniform || family == model.LogUniform {
			// Beyond zero lies another sign, which a rate or an SD cannot have.
			priors[i].Bounds = slices.DeleteFunc([]float64{p.Prior.A, p.Prior.B}, func(bound float64) bool { return bound == 0 })
		}
	}
	return priors
}
