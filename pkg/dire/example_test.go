package dire_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/dire"
	"github.com/dire-go/dire/pkg/series"
)

// returns is a problem whose series was simulated from ARCH at θ = (0.3, 0.7).
func returns() dire.Problem {
	m, err := dire.OpenModel("arch") // or a model file's path
	if err != nil {
		log.Fatal(err)
	}
	s, err := dire.ReadSeries("testdata/returns.csv", m)
	if err != nil {
		log.Fatal(err)
	}
	return dire.Problem{Model: m, Series: []series.Series{s}}
}

func ExampleInfer() {
	r, err := dire.Infer(context.Background(), returns(), dire.Options{})
	if err != nil {
		log.Fatal(err)
	}
	theta1 := r.Parameters[0]
	fmt.Println(theta1.Name, theta1.Lower < 0.3 && 0.3 < theta1.Upper)
	// Output: theta1 true
}

func ExampleCompare() {
	arch := returns()
	ma2, err := dire.OpenModel("ma2")
	if err != nil {
		log.Fatal(err)
	}
	c, err := dire.Compare(context.Background(), []dire.Problem{arch, {Model: ma2, Series: arch.Series}}, dire.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("by %s, %s has the probability %.1f\n", c.Route, c.Models[0].Model, c.Models[0].Probability)
	// Output: by evidence, arch has the probability 1.0
}

func ExampleCalibrate() {
	// The built-in models' calibrations ship with DIRE. Any other is computed.
	calibration, err := dire.Calibrate(context.Background(), returns(), 0, dire.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(calibration.Tasks, calibration.Passed)
	// Output: 500 true
}

func ExampleOptions_progress() {
	fitted := false
	options := dire.Options{
		Settings: dire.Settings{Grid: 4, Simulations: 100},
		Progress: func(p dire.Progress) {
			if p.Stage == analysis.Fitting && p.Done == p.Total && !fitted {
				fitted = true
				fmt.Printf("%s: %d of %d\n", p.Stage, p.Done, p.Total)
			}
		},
	}
	if _, err := dire.Infer(context.Background(), returns(), options); err != nil {
		log.Fatal(err)
	}
	// Output: fitting: 16 of 16
}

func ExampleFolder() {
	folder, err := os.MkdirTemp("", "fits")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	options := dire.Options{Settings: dire.Settings{Grid: 4, Simulations: 100}, Store: dire.Folder(folder)}
	for range 2 {
		r, err := dire.Infer(context.Background(), returns(), options)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(r.StoredFits, "of", r.Fits, "fits were stored")
	}
	// Output:
	// 0 of 16 fits were stored
	// 16 of 16 fits were stored
}

func ExampleResult_Draws() {
	r, err := dire.Infer(context.Background(), returns(), dire.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// Report, Table, States, Forecast, Figures and Project give the other exports.
	draws, err := r.Draws()
	if err != nil {
		log.Fatal(err)
	}
	heading, rows, _ := strings.Cut(string(draws), "\n")
	fmt.Println(heading, strings.Count(rows, "\n"))
	// Output: .chain,.iteration,.draw,theta1,theta2 4000
}
