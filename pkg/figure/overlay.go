package figure

import (
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/posterior"
)

// A Labelled is a posterior with its name in a legend.
type Labelled struct {
	Label     string
	Posterior *posterior.Posterior
}

// An Overlay is one or more posteriors of the same parameters. They need their
// Marginals and Pairs; without them only the means are drawn.
type Overlay struct {
	Posteriors []Labelled
	// Exact and Truth may be nil.
	Exact *posterior.Posterior
	Truth []float64
}

// A layer is a posterior with the pen that draws it.
type layer struct {
	Labelled
	pen pen
}

// layers returns the posteriors that have the first one's number of
// parameters, with the exact one last.
func (o Overlay) layers() []layer {
	var all []layer
	for i, l := range o.Posteriors {
		if l.Label == "" {
			l.Label = "posterior"
		}
		all = append(all, layer{l, penFor(i)})
	}
	all = append(all, layer{Labelled{"exact posterior", o.Exact}, exactPen})
	all = slices.DeleteFunc(all, func(l layer) bool { return l.Posterior == nil })
	if len(all) == 0 {
		return nil
	}
	count := len(all[0].Posterior.Parameters)
	return slices.DeleteFunc(all, func(l layer) bool { return len(l.Posterior.Parameters) != count })
}

// A quantity is a parameter or a derived quantity.
type quantity struct {
	name string
	// parameter is its index, or -1 if it is derived.
	parameter int
}

// parameters returns those of the first posterior.
func (o Overlay) parameters() (all []quantity) {
	if layers := o.layers(); len(layers) > 0 {
		for i, e := range layers[0].Posterior.Parameters {
			all = append(all, quantity{e.Name, i})
		}
	}
	return all
}

// quantities returns the first posterior's parameters, then its derived quantities.
func (o Overlay) quantities() []quantity {
	all := o.parameters()
	if layers := o.layers(); len(layers) > 0 {
		for _, e := range layers[0].Posterior.Derived {
			all = append(all, quantity{e.Name, -1})
		}
	}
	return all
}

func (q quantity) axis() axis {
	a := newAxis(q.name)
	if a.parameter = q.parameter; q.parameter < 0 {
		a.label += " (derived)"
	}
	return a
}

func (o Overlay) truth(q quantity) float64 { return valueAt(o.Truth, q.parameter) }

// of returns what a layer knows of a quantity. An estimate that it lacks is NaN.
func (l layer) of(q quantity) (posterior.Estimate, posterior.Marginal) {
	i, estimates, marginals := q.parameter, l.Posterior.Parameters, l.Posterior.Marginals
	if i < 0 {
		estimates, marginals = l.Posterior.Derived, l.Posterior.DerivedMarginals
		i = slices.IndexFunc(estimates, func(e posterior.Estimate) bool { return e.Name == q.name })
	}
	switch {
	case i < 0:
		return posterior.Estimate{Mean: math.NaN(), Lower: math.NaN(), Upper: math.NaN()}, posterior.Marginal{}
	case i < len(marginals):
		return estimates[i], marginals[i]
	}
	return estimates[i], posterior.Marginal{}
}

// estimateLines words each layer's mean and interval of a quantity.
func (o Overlay) estimateLines(q quantity) []string {
	lines := []string{q.name}
	for _, l := range o.layers() {
		if e, _ := l.of(q); finite(e.Mean) {
			lines = append(lines, l.Label+" "+rangedEstimate(e))
		}
	}
	return lines
}

// axis spans the first posterior's density, the others' intervals and the truth.
func (o Overlay) axis(q quantity) axis {
	a, others := q.axis(), newAxis("", []float64{o.truth(q)})
	for i, l := range o.layers() {
		e, m := l.of(q)
		if i > 0 || len(m.Values) < 2 && !m.Whole {
			others.include(e.Lower, e.Mean, e.Upper)
			continue
		}
		a.include(m.Values...)
		if m.Whole {
			a.whole = true
			a.include(a.low-1, a.high+1)
		}
	}
	if others.low <= a.low || others.high >= a.high {
		a.include(others.low, others.high)
		return a.padded()
	}
	return a
}
