package model

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// gonum inverts the gamma and beta distributions by searches that take 10 to
// 100 evaluations, and underflow for small shapes. On the scale of the logarithm
// or the logit both have log-concave densities, and two or three steps do.

// logGammaValue returns the logarithm of the gamma variate with rate 1 that has some tails.
func logGammaValue(shape float64, t tails) float64 {
	normaliser := logGamma(shape)
	// Near zero the lower tail is x^shape / Γ(shape + 1).
	guess := (t.logBelow() + normaliser + math.Log(shape)) / shape
	if guess < -40 {
		return guess
	}
	if root := 1 - 1/(9*shape) + t.normal()/(3*math.Sqrt(shape)); shape > 0.3 && root > 0 { // Wilson and Hilferty
		guess = max(guess, math.Log(shape*root*root*root))
	} else if x := -math.Log(t.above) - normaliser; x > 1 {
		guess = math.Log(x)
	}
	return solveTails(t, guess, func(y float64) (tails, float64, float64) {
		x := math.Exp(y)
		return gammaTails(shape, x), math.Exp(shape*y - x - normaliser), shape - x
	})
}

// logitBetaValue returns the logit of the beta variate that has some tails.
func logitBetaValue(a, b float64, t tails) float64 {
	normaliser := mathext.Lbeta(a, b)
	// The tails' forms near 0 and near 1 bound the answer.
	least, most := (t.logBelow()+normaliser+math.Log(a))/a, -(t.mirrored().logBelow()+normaliser+math.Log(b))/b
	switch {
	case least < -50:
		return least
	case most > 50:
		return most
	}
	guess := min(max(math.Log(a/b)+t.normal()*math.Sqrt(1/a+1/b), least), most)
	return solveTails(t, guess, func(y float64) (tails, float64, float64) {
		odds := math.Exp(y)
		x, rest := 1/(1+1/odds), 1/(1+odds)
		return betaTails(a, b, x, rest), math.Exp(a*y + (a+b)*math.Log(rest) - normaliser), a*rest - b*x
	})
}

func (t tails) logBelow() float64 {
	if t.above < 0.5 {
		return math.Log1p(-t.above)
	}
	return math.Log(t.below)
}

// solveTails returns the y that has the wanted tails, by Halley's method on the
// logarithm of the smaller, with bisection where that strays. At each y, at
// returns the tails, the density and the slope of the log density.
func solveTails(want tails, y float64, at func(y float64) (t tails, density, slope float64)) float64 {
	low, high := -100.0, 100.0
	for range 200 {
		t, density, slope := at(y)
		miss, hazard := math.Log(t.below/want.below), density/t.below
		under := miss < 0
		if want.above < want.below {
			miss, hazard = math.Log(t.above/want.above), -density/t.above
			under = miss > 0
		}
		if under {
			low = y
		} else {
			high = y
		}
		step := -miss / hazard
		if bend := step * (slope - hazard) / 2; math.Abs(bend) < 0.5 {
			step /= 1 + bend
		}
		if math.Abs(miss) < 1e-4 && math.Abs(step) < 1e-4 {
			return y + step
		}
		if y += step; !(y > low && y < high) {
			y = (low + high) / 2
		}
	}
	return y
}
