package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	k "github.com/dire-go/dire/internal/kernel"
)

// A prediction sums up weighted draws of one cell, each as its distance from the observed value.
type prediction struct {
	// Mass is the sum of the weights, and Squares that of their squares.
	Mass, Squares float32
	Below, Equal  float32
	Sum           float32
	// Lowest and Highest hold only when there is mass.
	Lowest, Highest float32
}

func (p *prediction) add(observed float64, draws, weights *k.Row) {
	y := float32(observed)
	part, slack := prediction{Lowest: math.MaxFloat32, Highest: -math.MaxFloat32}, float32(min(1e-6*math.Abs(observed), 0.25))
	for l, w := range weights {
		away := draws[l] - y
		if !(w > 1e-9 && away-away == 0) {
			continue
		}
		// Signs stand in for comparisons, whose branches would be mispredicted half the time.
		below, notAbove := float32(math.Float32bits(away+slack)>>31), float32(1-math.Float32bits(slack-away)>>31)
		part.Mass, part.Squares, part.Sum = part.Mass+w, part.Squares+w*w, part.Sum+w*away
		part.Below, part.Equal = part.Below+w*below, part.Equal+w*(notAbove-below)
		if away < part.Lowest {
			part.Lowest = away
		}
		if away > part.Highest {
			part.Highest = away
		}
	}
	p.merge(part)
}

func (p *prediction) merge(other prediction) {
	switch {
	case other.Mass == 0:
	case p.Mass == 0:
		*p = other
	default:
		*p = prediction{
			p.Mass + other.Mass, p.Squares + other.Squares, p.Below + other.Below, p.Equal + other.Equal, p.Sum + other.Sum,
			min(p.Lowest, other.Lowest), max(p.Highest, other.Highest),
		}
	}
}

// residual returns the normal quantile of the observed value's rank among the
// draws, with ties broken by u from [0, 1). A value that was certain has none.
func (p prediction) residual(u float64) (z float64, ok bool) {
	const most = 8
	if p.Mass == 0 || p.Equal == p.Mass && p.Lowest == p.Highest {
		return 0, false
	}
	mass := float64(p.Mass)
	edge := min(0.5*float64(p.Squares)/(mass*mass), 0.5)
	z = distuv.UnitNormal.Quantile(min(max((float64(p.Below)+u*float64(p.Equal))/mass, edge), 1-edge))
	// Beyond all the draws only the distance tells, and it is trusted less than a normal tail would be.
	nearest := max(p.Lowest, 0) + min(p.Highest, 0)
	if mean := float64(p.Sum) / mass; p.Equal == 0 && nearest != 0 && mean/(mean-float64(nearest)) > 1 {
		z *= math.Sqrt(1 + 2*math.Log(mean/(mean-float64(nearest))))
	}
	return min(max(z, -most), most), !math.IsNaN(z)
}

// heldOutScore turns a row's log densities at θ from the posterior into its log
// density under a posterior that has not seen it, by truncated importance sampling.
func heldOutScore(scores []float32) (score float64, ok bool) {
	var logWeights []float64
	for _, s := range scores {
		if isFinite(float64(s)) {
			logWeights = append(logWeights, -float64(s))
		}
	}
	if len(logWeights) == 0 {
		return 0, false
	}
	weights, most := normalised(logWeights, 1), 1/math.Sqrt(float64(len(logWeights)))
	var mass, kept float64 // each weight times its density is the same until it is cut
	for _, w := range weights {
		mass, kept = mass+min(w, most), kept+most/max(w, most)
	}
	top := floats.MaxIdx(logWeights)
	return math.Log(kept*weights[top]/mass) - logWeights[top], true
}
