package main

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// A distribution is that of one row. Its log density leaves out the terms that θ does not change.
type distribution struct {
	family family
	a, b   float64
}

type family int

const (
	gaussian  family = iota // mean and SD
	counts                  // Poisson's mean
	survivors               // the binomial's trials and chance
	student2                // the centre and scale of Student's t with 2 degrees of freedom
	root                    // the square root of a normal with this mean and SD
	rounded                 // a value without noise, and the SD of its rounding
)

func (d distribution) draw(random *rand.Rand) float64 {
	switch d.family {
	case counts:
		return distuv.Poisson{Lambda: d.a, Src: random}.Rand()
	case survivors:
		return distuv.Binomial{N: d.a, P: d.b, Src: random}.Rand()
	case student2:
		return distuv.StudentsT{Mu: d.a, Sigma: d.b, Nu: 2, Src: random}.Rand()
	case root:
		for {
			if x := d.a + d.b*random.NormFloat64(); x > 0 {
				return math.Sqrt(x)
			}
		}
	case rounded:
		return d.a
	default:
		return d.a + d.b*random.NormFloat64()
	}
}

func (d distribution) logDensity(y float64) float64 {
	switch d.family {
	case counts:
		return y*math.Log(d.a) - d.a
	case survivors:
		return y*math.Log(d.b) + (d.a-y)*math.Log1p(-d.b)
	case student2:
		return -math.Log(d.b) - 1.5*math.Log1p(square((y-d.a)/d.b)/2)
	case root:
		return -math.Log(d.b) - square((y*y-d.a)/d.b)/2
	default:
		return -math.Log(d.b) - square((y-d.a)/d.b)/2
	}
}

func square(x float64) float64 { return x * x }

func previous(before []float64, start float64) float64 {
	if len(before) == 0 {
		return start
	}
	return before[len(before)-1]
}
