package lfire_test

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
	"github.com/dire-go/dire/pretrained"
)

func Example() {
	m, _ := model.Named("ma2")
	observed, _ := m.Simulate([]float64{0.6, 0.2}, 60, 1)

	weights, _ := pretrained.Read("ma2-pooled.network")
	n, _ := network.Read(weights)
	estimator, _ := lfire.New(m, summary.Learned(n), lfire.Options{Simulations: 200})
	result, err := estimator.Infer(context.Background(), observed)
	if err != nil {
		fmt.Println(err)
		return
	}
	first := result.Parameters[0]
	fmt.Println(first.Name, "covers the truth:", first.Lower < 0.6 && 0.6 < first.Upper)
	// Output: theta1 covers the truth: true
}
