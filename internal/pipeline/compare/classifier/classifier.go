// Package classifier is a small neural network that tells classes of points apart.
package classifier

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/internal/neural/optimise"
)

// An Example is a point, with coordinates of about unit size, and its class from 0.
type Example struct {
	Point []float64
	Class int
}

// A Classifier has two hidden layers of ReLUs, and learns by Adam. It serves one goroutine.
type Classifier struct {
	// Weights may be saved and put back.
	Weights []float32

	pass               layer.Pass
	adam               *optimise.Adam
	input, slope, step []k.Row
	steps              int
	random             *rand.Rand
}

// New returns a classifier that has learned nothing.
func New(coordinates, hidden, classes int, random *rand.Rand) *Classifier {
	dense := func(size int, activation layer.Activation) layer.Layer {
		return layer.Layer{Kind: layer.Dense, Size: size, Kernel: 1, Stride: 1, Activation: activation}
	}
	stack := layer.Stack{Channels: coordinates, Layers: []layer.Layer{dense(hidden, layer.ReLU), dense(hidden, layer.ReLU), dense(classes, layer.Linear)}}
	size := stack.Weights()
	c := &Classifier{
		Weights: make([]float32, size), adam: optimise.NewAdam(size, 0.1, 0.001), step: make([]k.Row, k.Blocks(size)), random: random,
		pass: layer.Builtin(stack), input: make([]k.Row, coordinates), slope: make([]k.Row, classes),
	}
	stack.Initialise(c.Weights, random)
	return c
}

// Learn makes one pass over the examples, which it shuffles, and returns their mean loss.
// Each step also shrinks the weights by the share rate × decay.
func (c *Classifier) Learn(examples []Example, rate, decay float64) (loss float64) {
	const batch = 3 * k.Lanes
	c.random.Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
	for some := range slices.Chunk(examples, batch) {
		clear(c.step)
		for block := range slices.Chunk(some, k.Lanes) {
			clear(c.slope)
			for lane, logs := range c.forward(block, layer.Learn) {
				loss -= logs[block[lane].Class]
				for class, l := range logs {
					c.slope[class][lane] = float32(math.Exp(l))
				}
				c.slope[block[lane].Class][lane]--
			}
			c.pass.Backward(c.slope, k.Flat(c.step), false)
		}
		c.steps++
		c.adam.Direction(c.step, c.steps)
		for i, direction := range k.Flat(c.step)[:len(c.Weights)] {
			c.Weights[i] -= float32(rate) * (direction + float32(decay)*c.Weights[i])
		}
	}
	return loss / float64(len(examples))
}

// LogProbabilities returns, for each example, those of the classes.
func (c *Classifier) LogProbabilities(examples []Example) (all [][]float64) {
	for block := range slices.Chunk(examples, k.Lanes) {
		all = append(all, c.forward(block, layer.Predict)...)
	}
	return all
}

func (c *Classifier) forward(block []Example, mode layer.Mode) [][]float64 {
	for lane, e := range block {
		for i, x := range e.Point {
			c.input[i][lane] = float32(x)
		}
	}
	scores := c.pass.Forward(c.Weights, c.input, mode, nil)
	all := slices.Collect(slices.Chunk(make([]float64, len(block)*len(scores)), len(scores)))
	for lane, logs := range all {
		for class := range logs {
			logs[class] = float64(scores[class][lane])
		}
		floats.AddConst(-floats.LogSumExp(logs), logs)
	}
	return all
}
