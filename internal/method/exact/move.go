package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A walk is what a population's moves learn from stage to stage.
type walk struct {
	// stride is the usual length of a step within the mixture, from 0 to 1.
	stride float64
	// centres holds the population's mean at each stage.
	centres [][]float64
}

// The kinds of step.
const (
	// fresh is a draw from the mixture, and local a stride within it.
	fresh = iota
	local
	// leap follows the population's recent path, at any scale. Without it a
	// population on a slope draws together, and creeps.
	leap
)

// move takes Metropolis-Hastings steps until the points have mostly forgotten where they were.
func (s *sampler) move(ctx context.Context, points []point, q *mixture, power float64, w *walk) error {
	mostMoves, forgotten, shortest := 20, 0.5, 1e-3
	if s.noisy { // a shorter stride cannot make up for noise
		mostMoves, forgotten, shortest = 6, 0.65, 0.3
	}
	n, centre := len(points), make([]float64, len(points[0].z))
	memory, logQ := slices.Repeat([]float64{1}, n), make([]float64, n)
	for i, p := range points {
		logQ[i] = q.logDensity(p.z)
		floats.AddScaled(centre, 1/float64(n), p.z)
	}
	w.centres = append(w.centres, centre)
	kinds, strides, proposed := make([]int, n), make([]float64, n), make([]point, n)
	for move := 0; move < mostMoves && stat.Mean(memory, nil) > forgotten; move++ {
		for i, p := range points {
			proposed[i] = s.space.place(func(z []float64) { kinds[i], strides[i] = s.step(z, p.z, q, w) })
		}
		if err := s.estimate(ctx, proposed, 1); err != nil {
			return err
		}
		tried, accepted := 1.0, 0.0
		for i, p := range proposed {
			if kinds[i] == local {
				tried++
			}
			if p.LogLikelihood == impossible {
				continue
			}
			there, gain := q.logDensity(p.z), p.logPosterior(power)-points[i].logPosterior(power)
			if kinds[i] != leap {
				gain += logQ[i] - there
			}
			if gain+s.random.ExpFloat64() > 0 {
				points[i], logQ[i] = p, there
				if memory[i] *= math.Sqrt(1 - strides[i]*strides[i]); kinds[i] == local {
					accepted++
				}
			}
		}
		w.stride = min(max(w.stride*math.Exp(2*(accepted/tried-0.3)), shortest), 1)
	}
	return nil
}

// step proposes a place z for a point, and tells how much of its old place that forgets.
func (s *sampler) step(z, from []float64, q *mixture, w *walk) (kind int, stride float64) {
	switch last := len(w.centres) - 1; {
	case last > 0 && s.random.Float64() < 0.2:
		length := math.Copysign(0.5*math.Pow(16, s.random.Float64()), s.random.Float64()-0.5)
		floats.SubTo(z, w.centres[last], w.centres[last-1-s.random.IntN(min(last, 3))])
		floats.AddScaledTo(z, from, length, z)
		return leap, 0
	case s.random.Float64() < max(0.15, 0.7*w.stride*w.stride):
		q.draw(z, s.random)
		return fresh, 1
	}
	stride = min(w.stride*(0.3+1.4*s.random.Float64()), 0.999)
	q.wander(z, from, stride, s.random)
	return local, stride
}
