// Package workload is the work that `make bench` times, natively and in wasm.
package workload

import (
	"context"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/lasso"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
	"github.com/dire-go/dire/pkg/train"
	"github.com/dire-go/dire/pretrained"
)

// Repeats is the number of timings of each piece of work.
const Repeats = 5

const seriesCount = 1000

// A Clock returns the time since some fixed moment.
type Clock func() time.Duration

var started = time.Now()

// WallClock is the only Clock that a browser has.
func WallClock() time.Duration { return time.Since(started) }

// Time returns Repeats timings, in seconds, of one unit of the named work. A lasso's table or a model file's text is its input.
func Time(name, input string, clock Clock) ([]float64, error) {
	switch name {
	case "step":
		return timeSteps(clock)
	case "exact":
		return timeExact(input, clock)
	}
	work, units, err := prepare(name, input)
	if err == nil {
		err = work() // warms up
	}
	var times []float64
	for len(times) < Repeats && err == nil {
		start, calls := clock(), 0
		for ; err == nil && clock()-start < 60*time.Millisecond; calls++ {
			err = work()
		}
		times = append(times, (clock()-start).Seconds()/float64(calls*units))
	}
	return times, err
}

// prepare returns a piece of work and the number of units in it: nodes, or the operations of "matrix" and "peak".
func prepare(name, input string) (work func() error, units int, err error) {
	switch kind, detail, _ := strings.Cut(name, " "); kind {
	case "lasso":
		problem, err := readProblem(input)
		return func() error { _, err := lasso.CrossValidate(context.Background(), problem); return err }, 1, err
	case "nodes":
		workers, err := strconv.Atoi(detail)
		return func() error { return fitGrid(workers) }, gridSide * gridSide, err
	case "forward":
		work, err = forward(detail)
	case "simulate":
		work, err = simulate(detail)
	case "file":
		work, err = simulateFile(input)
	case "scalar":
		work, err = simulateScalar(detail)
	case "matrix":
		const calls = 100
		rows := make([]kernel.Row, 3*64)
		return func() error {
			for range calls {
				kernel.Mix(rows[:64], kernel.ByRows(kernel.Flat(rows[64:]), 64), nil, rows[128:])
			}
			return nil
		}, calls * 2 * 64 * 64 * kernel.Lanes, nil
	case "peak":
		const rounds = 100_000
		var row kernel.Row
		return func() error { kernel.Peak(rounds, &row); return nil }, kernel.Peak(rounds, &row), nil
	default:
		err = fmt.Errorf("unknown work %q", name)
	}
	return work, 1, err
}

func readProblem(text string) (p lasso.Problem, err error) {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) < 2 {
		return p, fmt.Errorf("reading the lasso's table: %w", err)
	}
	p.Features = make([][]float32, len(records[0])-2)
	for _, record := range records[1:] {
		for i, cell := range record {
			x, err := strconv.ParseFloat(cell, 32)
			switch {
			case err != nil:
				return p, err
			case i == 0:
				p.Positive = append(p.Positive, x == 1)
			case i == 1:
				p.Fold = append(p.Fold, int(x)-1)
			default:
				p.Features[i-2] = append(p.Features[i-2], float32(x))
			}
		}
	}
	return p, nil
}

func arch(kind string) (*model.Model, *network.Network, error) {
	m, err := model.Named("arch")
	if err != nil {
		return nil, nil, err
	}
	data, err := pretrained.Read("arch-" + kind + ".network")
	if err != nil {
		return nil, nil, err
	}
	n, err := network.Read(data)
	return m, n, err
}

const gridSide = lfire.DefaultGrid

// fitGrid makes the whole nodes of the paper's grid, with their share of the reference sample.
func fitGrid(workers int) error {
	m, n, err := arch(network.DireNet)
	if err != nil {
		return err
	}
	e, err := lfire.New(m, summary.Learned(n), lfire.Options{Grid: gridSide, Executor: job.Local{Workers: workers}})
	if err == nil {
		_, _, err = e.Prepare(context.Background(), m.Rows, nil)
	}
	return err
}

func forward(kind string) (func() error, error) {
	m, n, err := arch(kind)
	if err != nil {
		return nil, err
	}
	batch, input, run := m.NewBatch(m.Rows), make([]model.Row, m.Rows), n.NewForward(m, nil)
	return func() error {
		for range kernel.Blocks(seriesCount) {
			copy(input, batch.Values)
			run(input)
		}
		return nil
	}, batch.Run(1, 0, m.Example())
}

func simulate(name string) (func() error, error) {
	m, err := model.Named(name)
	if err != nil {
		return nil, err
	}
	batch, theta := m.NewBatch(m.Rows), m.Example()
	return func() (err error) {
		for first := 0; first < seriesCount && err == nil; first += model.Lanes {
			err = batch.Run(1, first, theta)
		}
		return err
	}, nil
}

// simulateFile draws θ from the prior, as training does, since the cost of reactions and derivatives depends on it.
func simulateFile(text string) (func() error, error) {
	m, err := modelfile.Parse(text)
	if err != nil {
		return nil, err
	}
	batch, thetas := m.NewBatch(m.Rows), lattice.Draws(m, kernel.Rand(1), kernel.Blocks(seriesCount)*model.Lanes)
	return func() (err error) {
		for first := 0; first < seriesCount && err == nil; first += model.Lanes {
			err = batch.Run(1, first, thetas[first:first+model.Lanes]...)
		}
		return err
	}, nil
}

// timeSteps divides whole epochs, validation included, by their steps.
func timeSteps(clock Clock) (times []float64, err error) {
	const steps = 60
	m, err := model.Named("arch")
	if err != nil {
		return nil, err
	}
	var last time.Duration
	_, err = train.Network(context.Background(), m, train.Options{
		Kind: network.DireNet, Simulations: steps * 256 * 5 / 4, Epochs: Repeats + 1,
		Progress: func(epoch, _ int, _ float64) {
			if epoch > 1 {
				times = append(times, (clock()-last).Seconds()/steps)
			}
			last = clock()
		},
	})
	return times, err
}
