package figure_test

import (
	"fmt"
	"log"

	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/series"
)

func Example() {
	counts := series.Series{Columns: []string{"hares"}, Values: [][]float64{{30, 47, 70, 77, 36, 21}}}
	file, err := figure.Series(counts).Render(figure.SVG, 600)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.51s\n", file)
	// Output: <svg xmlns="http://www.w3.org/2000/svg" width="600"
}
