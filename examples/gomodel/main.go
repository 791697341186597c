// Gomodel defines a model in Go, and infers the parameters
// of a series that it simulated itself.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/dire-go/dire/pkg/dire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// threshold is an autoregression with one slope below zero and another above.
func threshold() *model.Model {
	slope := model.Prior{Family: model.Uniform, A: -0.9, B: 0.9}
	return &model.Model{
		Name: "threshold",
		// Change Source with the simulator, so that no stored fit outlives it.
		Source: "version 1",
		Parameters: []model.Parameter{
			{Name: "below", Prior: slope, Example: -0.5},
			{Name: "above", Prior: slope, Example: 0.7},
		},
		Columns: []string{"x"},
		Rows:    200,
		// Each goroutine gets a simulator of its own, so scratch space may be made here.
		NewSimulator: func([]float64) model.Simulator { return simulate },
	}
}

// simulate fills a batch: 64 series, one in each lane, each at its own θ.
func simulate(b *model.Batch) error {
	b.Random.Normal(b.Values)
	for t := 1; t < b.Rows; t++ {
		for lane, last := range b.Values[t-1] {
			slope := b.Theta[0][lane]
			if last > 0 {
				slope = b.Theta[1][lane]
			}
			b.Values[t][lane] += slope * last
		}
	}
	return nil
}

func infer(ctx context.Context, m *model.Model, truth []float64) (*dire.Result, error) {
	// For your own data, use dire.ReadSeries.
	observed, err := m.Simulate(truth, m.Rows, 1)
	if err != nil {
		return nil, err
	}
	// With a Store, such as dire.Folder("cache"), the training would be kept for the next run.
	return dire.Infer(ctx, dire.Problem{Model: m, Series: []series.Series{observed}}, dire.Options{})
}

func main() {
	truth := []float64{-0.5, 0.7}
	result, err := infer(context.Background(), threshold(), truth)
	if err != nil {
		log.Fatal(err)
	}
	for i, p := range result.Parameters {
		fmt.Printf("%s = %.2f ± %.2f (true value %v)\n", p.Name, p.Mean, p.SD, truth[i])
	}
	fmt.Println(result.Checks.Verdict)
}
