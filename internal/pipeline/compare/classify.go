package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/pipeline/compare/classifier"
	"github.com/dire-go/dire/pkg/analysis"
)

// classify returns each model's log probability by a classifier, and adds to the comparison how far that can be trusted.
func classify(ctx context.Context, env method.Environment, settings analysis.Settings, candidates []Candidate, c *analysis.Comparison) ([]float64, error) {
	for i, candidate := range candidates {
		for _, s := range candidate.Series {
			if len(s.Values) != len(candidate.Model.Columns) {
				return nil, fmt.Errorf("the series has %d columns and %s takes %d: choose the columns", len(s.Values), c.Models[i].Model, len(candidate.Model.Columns))
			}
			if err := candidate.Model.CheckDesign(candidate.Model.DesignOf(s)); err != nil {
				return nil, err
			}
		}
	}
	l := layoutOf(candidates)
	features, count, err := simulate(ctx, env, settings, candidates, l)
	if err != nil {
		return nil, err
	}
	const leastSuccesses = 100
	for i, own := range features {
		if len(own) < leastSuccesses {
			return nil, fmt.Errorf("only %d of %d simulations of %s succeeded, too few to compare it: narrow its priors to values at which it can be simulated", len(own), count, c.Models[i].Model)
		}
	}
	j, err := newJudge(ctx, env, features, settings.Seed)
	if err != nil {
		return nil, err
	}
	observed := observedFeatures(l, candidates[0].Series)
	point := j.scale.apply(observed)

	c.Classifier = &analysis.Classifier{Simulations: count * len(candidates), Tests: len(j.test)}
	if flaw := j.assess(c.Classifier); flaw != "" {
		warn(c, CodeUncalibrated, "The classifier's probabilities are not to be taken at their word: "+flaw+". Raise the budget, or narrow the priors.")
	}
	if j.isStranger(point) {
		warn(c, CodeMisfit, "The data are unlike the simulations of every model, so the classifier can only guess. Infer with each model to see where it fails.")
	}
	for i, own := range features {
		const farWider = 30
		means := slices.Sorted(slices.Values(matrix.Column(own, 0)))
		if means[3*len(means)/4]-means[len(means)/4] > farWider*observed[1] && observed[1] > 0 {
			warn(c, CodeVaguePriors, fmt.Sprintf("The priors of %s are so vague that few of its simulations come near the data. That counts against it, and leaves the classifier little to learn from. "+
				"Give priors that say what you expected beforehand, and compare again.", c.Models[i].Model))
		}
	}
	return j.logProbabilities([]classifier.Example{{Point: point}})[0], nil
}

// A judge is a trained classifier with the simulations that it has not learned from.
type judge struct {
	network *classifier.Classifier
	scale   rankScale
	// sharpness multiplies the log odds, so that they suit simulations held back for that.
	sharpness   float64
	train, test []classifier.Example
}

func newJudge(ctx context.Context, env method.Environment, features [][][]float64, seed uint64) (*judge, error) {
	const hidden, epochs, rate, decay = 48, 24, 0.006, 0.1
	random, j := k.Rand(k.Key(seed, "classifier", 0)), &judge{scale: newRankScale(slices.Concat(features...))}
	var all []classifier.Example
	for class, own := range features {
		for _, f := range own {
			all = append(all, classifier.Example{Point: j.scale.apply(f), Class: class})
		}
	}
	random.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
	eighth := len(all) / 8
	held := all[:eighth]
	j.test, j.train = all[eighth:2*eighth], all[2*eighth:]

	j.network = classifier.New(len(all[0].Point), hidden, len(features), random)
	best, least := slices.Clone(j.network.Weights), math.Inf(1)
	for epoch := range epochs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		j.network.Learn(j.train, rate*(1-float64(epoch)/epochs), decay)
		if loss := meanLoss(j.network.LogProbabilities(held), held, 1); loss < least {
			least = loss
			copy(best, j.network.Weights)
		}
		env.Progress(analysis.Progress{Stage: analysis.Training, Done: epoch + 1, Total: epochs, Loss: least})
	}
	j.network.Weights, j.sharpness = best, 1
	logs := j.network.LogProbabilities(held)
	for sharpness := 0.1; sharpness < 1.5; sharpness *= 1.05 {
		if loss := meanLoss(logs, held, sharpness); loss < least {
			least, j.sharpness = loss, sharpness
		}
	}
	return j, nil
}

func meanLoss(logs [][]float64, examples []classifier.Example, sharpness float64) (loss float64) {
	scaled := make([]float64, len(logs[0]))
	for i, e := range examples {
		floats.ScaleTo(scaled, sharpness, logs[i])
		loss += floats.LogSumExp(scaled) - scaled[e.Class]
	}
	return loss / float64(len(examples))
}

// logProbabilities gives no model less than the tests could bear out.
func (j *judge) logProbabilities(examples []classifier.Example) [][]float64 {
	all := j.network.LogProbabilities(examples)
	for _, logs := range all {
		floats.Scale(j.sharpness, logs)
		floor := floats.Max(logs) + math.Log(3/float64(len(j.test)))
		for i := range logs {
			logs[i] = max(logs[i], floor)
		}
		floats.AddConst(-floats.LogSumExp(logs), logs)
	}
	return all
}

// assess scores the tests, and says where the probabilities are off by more than chance and by enough to matter.
func (j *judge) assess(report *analysis.Classifier) (flaw string) {
	type bin struct{ count, claimed, variance, right float64 }
	var bins [10]bin
	for i, logs := range j.logProbabilities(j.test) {
		p := math.Exp(floats.Max(logs))
		b := &bins[min(int(10*p), 9)]
		if b.count, b.claimed, b.variance = b.count+1, b.claimed+p, b.variance+p*(1-p); floats.MaxIdx(logs) == j.test[i].Class {
			b.right++
		}
	}
	for _, b := range bins {
		report.Accuracy, report.Confidence = report.Accuracy+b.right/float64(len(j.test)), report.Confidence+b.claimed/float64(len(j.test))
		if off := math.Abs(b.right - b.claimed); off > 0.05*b.count && off > 3*math.Sqrt(b.variance)+1 {
			flaw = fmt.Sprintf("where it said %.0f%% of fresh simulations, it was right %.0f%% of the time", 100*b.claimed/b.count, 100*b.right/b.count)
		}
	}
	return flaw
}

// isStranger tells whether a point lies further from its nearest simulation than any of some fresh ones does.
func (j *judge) isStranger(point []float64) bool {
	nearest := func(p []float64) float64 {
		least := math.Inf(1)
		for _, e := range j.train[:min(len(j.train), 1000)] {
			squares := 0.0
			for i, x := range p {
				squares += (x - e.Point[i]) * (x - e.Point[i])
			}
			least = min(least, squares)
		}
		return least
	}
	own := nearest(point)
	return !slices.ContainsFunc(j.test[:min(len(j.test), 500)], func(e classifier.Example) bool { return nearest(e.Point) >= own })
}
