// Package posterior turns log densities into what a user reads: moments,
// intervals, marginals and samples.
package posterior

// A Posterior is a distribution over a model's parameters. It is a plain value
// that can be stored as JSON.
type Posterior struct {
	Parameters []Estimate `json:"parameters"`
	// Derived describes the model's derived quantities, but for any that has no
	// value anywhere in the posterior. Describe fills it in, and Modes.
	Derived []Estimate `json:"derived,omitempty"`
	// Modes lists the separate modes, the heaviest first, when there are several.
	Modes []Mode `json:"modes,omitempty"`
	// Nodes are the θ, all inside the prior's support, at which the posterior
	// was evaluated. The exponentials of LogWeights sum to 1.
	Nodes      [][]float64 `json:"nodes"`
	LogWeights []float64   `json:"log_weights"`
	// DerivedNodes[j] holds the quantities of Derived at Nodes[j].
	DerivedNodes []Quantities `json:"derived_nodes,omitempty"`
	// Marginals has one entry for each parameter. Pairs has one for each two of
	// up to eight parameters, and beyond that for the most dependent ones.
	// They are for drawing, and empty until Smooth is called.
	Marginals []Marginal `json:"marginals,omitempty"`
	Pairs     []Pair     `json:"pairs,omitempty"`
	// DerivedMarginals has one entry for each of Derived, once Smooth is called.
	DerivedMarginals []Marginal `json:"derived_marginals,omitempty"`
}

// A Mode is a separate part of a posterior.
type Mode struct {
	// Mass is its share of the probability.
	Mass       float64    `json:"mass"`
	Parameters []Estimate `json:"parameters"`
}

// An Estimate describes one parameter. Lower and Upper bound the central 95%.
type Estimate struct {
	Name   string  `json:"name"`
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
	Median float64 `json:"median"`
	Lower  float64 `json:"lower"`
	Upper  float64 `json:"upper"`
	// MonteCarloError is the standard error of Mean over repeated runs with
	// other seeds, or 0 when the method gives none.
	MonteCarloError float64 `json:"monte_carlo_error,omitempty"`
	// Undefined is the share of the posterior in which a derived quantity has no
	// finite value. The other fields describe the rest.
	Undefined float64 `json:"undefined,omitempty"`
}

// Scale is what to round the estimate's numbers to. A long tail can make
// the SD far larger than the interval, whose digits must still show.
func (e Estimate) Scale() float64 {
	if span := e.Upper - e.Lower; span > 0 && !(e.SD <= span) {
		return span / 4
	}
	return e.SD
}

// A Marginal is one parameter's density at equally spaced values.
type Marginal struct {
	Values  []float64 `json:"values"`
	Density []float64 `json:"density"`
	// Prior is a parameter's own prior density at Values, before any constraints.
	Prior []float64 `json:"prior,omitempty"`
	// Whole says that Values are consecutive whole numbers, and Density their probabilities.
	Whole bool `json:"whole,omitempty"`
}

// A Pair is the joint density of two parameters, First < Second.
// Density[i][j] belongs to (X[i], Y[j]), both equally spaced.
type Pair struct {
	First   int         `json:"first"`
	Second  int         `json:"second"`
	X       []float64   `json:"x"`
	Y       []float64   `json:"y"`
	Density [][]float64 `json:"density"`
}
