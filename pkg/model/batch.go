package model

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

// Lanes is the number of series that are simulated at once.
const Lanes = 64

// A Row holds one value for each series of a batch.
type Row = [Lanes]float32

// Random is a simulator's only source of chance: one stream for each lane.
type Random interface {
	// Uniform fills dst with draws from (0, 1).
	Uniform(dst []Row)
	// Normal fills dst with standard normal draws.
	Normal(dst []Row)
	// Poisson fills dst, which must not be means, with Poisson draws; a
	// negative or infinite mean gives NaN.
	Poisson(dst, means *Row)
	// Lane returns one lane's stream, for any other distribution.
	Lane(lane int) rand.Source
}

// A Simulator fills a batch's Values from its Theta and Random, and nothing
// else. An error ends the whole run; to fail one series, set its Failed.
type Simulator func(*Batch) error

// A Batch is Lanes series, each with its own θ.
type Batch struct {
	Rows int
	// Design has the times and inputs of the rows, for a model that takes them.
	Design series.Design
	// Theta has one row for each parameter.
	Theta []Row
	// Values[t*columns+c] is column c at time t.
	Values []Row
	// Failed marks the series that hit a limit. Run also marks those that are
	// not finite or exceed about 1e18, and zeroes the values of all of them.
	Failed [Lanes]bool
	// Causes says why each failed series did. A simulator may set it with Failed; Run does the rest.
	Causes [Lanes]Failure
	Random Random

	simulate Simulator
	streams  kernel.Random
}

// NewBatch returns a reusable batch for series of the given length, on the
// model's SampleDesign. Simulations to compare with a series need NewBatchOn.
func (m *Model) NewBatch(rows int) *Batch { return m.NewBatchOn(m.SampleDesign(rows)) }

// NewBatchOn returns a reusable batch for series of a design. Its gaps are simulated like any other cell.
func (m *Model) NewBatchOn(design series.Design) *Batch {
	rows := design.Rows
	if m.Given == 0 {
		design.Given = nil
	}
	b := &Batch{
		Rows:     rows,
		Design:   design,
		Theta:    make([]Row, len(m.Parameters)),
		Values:   make([]Row, rows*len(m.Columns)),
		simulate: m.NewSimulator(m.ConstantValues()),
	}
	if m.NeedsDesign() {
		if err := m.checkShape(design); err != nil {
			b.simulate = func(*Batch) error { return err }
		}
	}
	b.Random = &b.streams
	return b
}

// Run simulates lane l at thetas[l] on stream first + l of the family that key
// names. Lanes beyond the list take its last θ. Given rows get their given values.
func (b *Batch) Run(key uint64, first int, thetas ...[]float64) error {
	for l := range Lanes {
		for i, value := range thetas[min(l, len(thetas)-1)] {
			b.Theta[i][l] = float32(value)
		}
	}
	b.Failed, b.Causes = [Lanes]bool{}, [Lanes]Failure{}
	b.streams.Seed(key, first)
	if err := b.simulate(b); err != nil {
		return err
	}
	for c, column := range b.Design.Given {
		for row, value := range column {
			kernel.Fill(b.Values[row*len(b.Design.Given)+c:][:1], float32(value))
		}
	}
	// One magnified sum finds the lanes that hold NaN or a huge value.
	var sum [1]Row
	kernel.Mix(sum[:], kernel.Matrix{Values: []float32{1e20}}, nil, b.Values)
	for l, total := range sum[0] {
		if b.Failed[l] || !(math.Abs(float64(total)) <= math.MaxFloat32) {
			b.fail(l)
		}
	}
	return nil
}

// fail zeroes a lane's values. The first that is amiss shows the cause.
func (b *Batch) fail(lane int) {
	cause := b.Causes[lane]
	if b.Failed[lane] {
		cause = cmp.Or(cause, Refused)
	}
	for i := range b.Values {
		if x := float64(b.Values[i][lane]); cause == 0 && math.IsNaN(x) {
			cause = Undefined
		} else if cause == 0 && math.Abs(x) > 1e18 {
			cause = TooLarge
		}
		b.Values[i][lane] = 0
	}
	b.Failed[lane], b.Causes[lane] = true, cmp.Or(cause, TooLarge)
}

// Column returns one column of one lane's series.
func (b *Batch) Column(lane, column int) []float64 {
	values, columns := make([]float64, b.Rows), len(b.Values)/b.Rows
	for t := range values {
		values[t] = float64(b.Values[t*columns+column][lane])
	}
	return values
}

// Series returns one lane's series under the model's column names.
func (b *Batch) Series(lane int, columns []string) series.Series {
	s := series.Series{Columns: columns}
	for c := range columns {
		s.Values = append(s.Values, b.Column(lane, c))
	}
	return s
}

// register returns one scratch row.
func register() []Row { return make([]Row, 1) }
