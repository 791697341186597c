package model_test

import (
	"fmt"

	"github.com/dire-go/dire/pkg/model"
)

// A model of your own is a value: priors, columns and a simulator of batches.
func ExampleModel() {
	walk := &model.Model{
		Name:       "drifting-walk",
		Parameters: []model.Parameter{{Name: "drift", Prior: model.Prior{Family: model.Uniform, A: -1, B: 1}}},
		Columns:    []string{"position"},
		Rows:       50,
		NewSimulator: func([]float64) model.Simulator {
			return func(b *model.Batch) error {
				b.Random.Normal(b.Values)
				for lane, drift := range b.Theta[0] {
					var position float32
					for t := range b.Values {
						position += drift + b.Values[t][lane]
						b.Values[t][lane] = position
					}
				}
				return nil
			}
		},
	}
	path, err := walk.Simulate([]float64{0.5}, 10_000, 1)
	fmt.Printf("%.1f a step, %v\n", path.Values[0][9999]/10_000, err)
	// Output: 0.5 a step, <nil>
}
