package model

// A Process is a model that can be stopped at a row and weighed against it,
// which is all that a particle filter needs. It moves Lanes runs at once, and
// is for one goroutine.
//
// The caller keeps the state, as StateSize rows with one run in each lane. It
// may copy a state, reorder its lanes, and take many states through one row.
type Process interface {
	// Variables names the first rows of a state.
	Variables() []string
	// StateSize is the number of rows in a state: the variables, and whatever else a run remembers.
	StateSize() int
	// Work is the rough number of operations on rows so far, apart from draws. It
	// is what a method counts against its limit, and may be left at 0.
	Work() int
	// SetTheta gives each lane its θ, in one row for each parameter.
	SetTheta(theta []Row)
	// Advance takes a state from the row before to this row; for row 0, from the
	// start, whatever the state holds. observed has the row's value in each
	// column, or NaN for a gap.
	//
	// It sets logWeight so that the weights' mean is the density of the observed
	// values given the state before, and the weighted states follow their
	// distribution given those values. A run that fails gets −Inf or NaN.
	Advance(state []Row, row int, observed []float64, random Random, logWeight *Row)
	// Draw fills one row for each column with a fresh observation of a state
	// that has reached this row. It leaves the state as it is.
	Draw(state []Row, row int, random Random, values []Row)
}

// A GuidedProcess can steer its draws towards the observed values. Its weights
// then vary less where observations are sharp, and each Advance costs more.
type GuidedProcess interface {
	Process
	// Guide turns that on or off. It is off at first.
	Guide(on bool)
}
