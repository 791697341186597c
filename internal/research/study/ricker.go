package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/summary"
)

func init() {
	register("ricker-default", "DIRE alone against the exact Ricker posterior, and the default against the paper's rivals", rickerDefault)
}

// A verifiedAnswer is the default method's posterior, and the other that it held it against.
type verifiedAnswer struct {
	Status analysis.Status      `json:"status"`
	Answer []posterior.Estimate `json:"answer"`
	Other  []posterior.Estimate `json:"other,omitempty"`
}

func rickerDefault(ctx context.Context, l *lab) error {
	m, tasks, err := l.tasksOf("ricker", 0, l.count(2, 40, 500))
	if err != nil {
		return err
	}
	ours := method{Settings: analysis.Settings{Model: m.Name, Method: analysis.Verified, Seed: l.Seed}}
	answers, err := solve(ctx, l, "verified", ours, tasks, func(s *pipeline.Session, t task) (verifiedAnswer, error) {
		run, err := s.Estimate(ctx, t.Series)
		if err != nil {
			return verifiedAnswer{}, err
		}
		return verifiedAnswer{run.Result.Verification.Status, run.Result.Parameters, run.Result.Verification.Parameters}, nil
	})
	if err != nil {
		return err
	}
	t := &table{
		caption: fmt.Sprintf("ricker, relative error of the posterior mean; Δ is the default's minus the rival's, with 95%% bootstrap intervals: %d tasks, seed %d.", len(tasks), l.Seed),
		header:  []string{"rival", "parameter", "tasks", "default's error", "rival's error", "mean Δ", "mean's lower", "mean's upper"},
	}
	abc := method{analysis.Settings{Model: m.Name, Method: analysis.ABC, Summary: summary.Manual, Seed: l.Seed}, rival.Chains{Steps: l.size(100, 600, rival.ABCSteps)}}
	for _, how := range []method{l.againstSynthetic(summary.Manual).rival, abc} {
		theirs, err := l.answers(ctx, how, tasks)
		if err != nil {
			return err
		}
		for i, name := range m.ParameterNames() {
			var truths, ourMeans, theirMeans []float64
			for j, a := range theirs {
				if a.Mean != nil {
					truths, ourMeans, theirMeans = append(truths, tasks[j].Theta[i]), append(ourMeans, answers[j].Answer[i].Mean), append(theirMeans, a.Mean[i])
				}
			}
			if len(truths) == 0 {
				continue
			}
			ourErrors, theirErrors := relativeErrors(truths, ourMeans), relativeErrors(truths, theirMeans)
			differences := floats.SubTo(make([]float64, len(truths)), ourErrors, theirErrors)
			lower, upper := bootstrap(differences, mean, l.Seed)
			t.add(how.Method, name, fmt.Sprint(len(truths)), number(mean(ourErrors)), number(mean(theirErrors)), number(mean(differences)), number(lower), number(upper))
		}
	}
	return errors.Join(l.writeTable("against-exact", againstExact(m.ParameterNames(), answers)), l.writeTable("against-rivals", t))
}

func againstExact(names []string, answers []verifiedAnswer) *table {
	counts := map[analysis.Status]int{}
	misses, ratios := make([][]float64, len(names)), make([][]float64, len(names))
	for _, a := range answers {
		counts[a.Status]++
		dire, exact := a.Answer, a.Other
		if a.Status == analysis.Corrected {
			dire, exact = exact, dire
		}
		for i := range min(len(dire), len(exact)) {
			misses[i], ratios[i] = append(misses[i], math.Abs(dire[i].Mean-exact[i].Mean)/exact[i].SD), append(ratios[i], dire[i].SD/exact[i].SD)
		}
	}
	t := &table{
		caption: fmt.Sprintf("ricker, DIRE alone against the exact posterior: %d tasks confirmed, %d corrected and %d unresolved. An error is in exact SDs.",
			counts[analysis.Confirmed], counts[analysis.Corrected], counts[analysis.Unresolved]),
		header: []string{"parameter", "median error", "largest error", "median SD ratio", "least SD ratio", "largest SD ratio"},
	}
	for i, name := range names {
		if len(misses[i]) > 0 {
			t.add(name, number(median(misses[i])), number(slices.Max(misses[i])), number(median(ratios[i])), number(slices.Min(ratios[i])), number(slices.Max(ratios[i])))
		}
	}
	return t
}
