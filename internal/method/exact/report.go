package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

const progressSteps = 200

// progress returns the function that reports a change in the share that is done.
func (s *sampler) progress() func() {
	last := 0
	return func() {
		if now := s.standing(); now.Done > last {
			last = now.Done
			s.Env.Progress(now)
		}
	}
}

func (s *sampler) standing() analysis.Progress {
	return analysis.Progress{Stage: analysis.Sampling, Done: int(progressSteps * max(s.done, min(s.work/s.limit, 0.95))), Total: progressSteps}
}

// preview shows the posterior so far, if the last one is a while back.
func (s *sampler) preview(points []point, weights []float64) {
	const while = 1e7
	if !s.Env.Previews || s.work < 1.3*s.previewed+while || effectiveSize(weights) < 30 {
		return
	}
	s.previewed = s.work
	if found, err := s.posteriorOf(thin(points, weights, weights, 2000, 0.5)); err == nil {
		now := s.standing()
		now.Preview = method.Preview(s.Model, found)
		s.Env.Progress(now)
	}
}

func (s *sampler) posteriorOf(points []point, weights []float64) (*posterior.Posterior, error) {
	nodes, logWeights := make([][]float64, len(points)), make([]float64, len(points))
	for j, p := range points {
		nodes[j], logWeights[j] = slices.Clone(p.theta), math.Log(weights[j])
	}
	return posterior.New(s.Model.ParameterNames(), nodes, logWeights)
}

// describe fills in the posterior and the evidence.
func (s *sampler) describe(result *analysis.Result, x *sample) error {
	const mostNodes = 4000
	if err := s.checkPrecision(x.points, x.weights); err != nil {
		return err
	}
	steps := mostNodes
	if len(x.points) <= mostNodes { // then only the negligible go
		steps *= 16
	}
	points, weights := thin(x.points, x.weights, x.leverages(x.weights), steps, s.random.Float64())
	found, err := s.posteriorOf(points, weights)
	if err != nil {
		return err
	}
	for i := range found.Parameters {
		estimate, squares := &found.Parameters[i], 0.0
		for j, w := range x.weights {
			if w > 0 {
				away := w * (x.points[j].theta[i] - estimate.Mean)
				squares += away * away
			}
		}
		estimate.MonteCarloError = math.Sqrt(squares)
	}
	size, draws := effectiveSize(x.weights), floats.Sum(x.counts)
	share, shareError := s.space.allowedShare(s.random)
	evidence := x.logMeanWeight() - math.Log(share)
	result.Posterior, result.EffectiveSize = *found, min(size, found.EffectiveSize())
	result.LogEvidence, result.LogEvidenceError = &evidence, math.Hypot(math.Sqrt(max(1/size-1/draws, 0)), shareError)
	return nil
}
