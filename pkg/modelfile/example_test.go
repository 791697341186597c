package modelfile_test

import (
	"fmt"
	"log"

	"github.com/dire-go/dire/pkg/modelfile"
)

func ExampleParse() {
	m, err := modelfile.Parse(`
parameters:
  growth: uniform(1, 3)
state:
  size: 5
step:
  - size = growth * size
observe:
  size: size
`)
	if err != nil {
		log.Fatal(err)
	}
	simulated, err := m.Simulate([]float64{2}, 4, 1)
	fmt.Println(simulated.Values[0], err)
	// Output: [10 20 40 80] <nil>
}

func ExampleError() {
	_, err := modelfile.Parse(`parameters:
  gamma: uniform(0, 1)
observe:
  y: poisson(gama)`)
	fmt.Println(err)
	// Output: line 4, column 14: unknown name `gama`: did you mean `gamma`?
}
