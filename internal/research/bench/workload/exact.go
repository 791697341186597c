package workload

import (
	"context"
	"encoding/json"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// Inferences is the number of timings of a whole inference.
const Inferences = 3

// A Problem, as JSON, is the input of the work "exact".
type Problem struct {
	ModelFile, Table string
	// By names the column that tells the table's series apart.
	By string
}

// timeExact times all that `dire infer --method exact` does, from the files' text to the checked result. Nothing warms up.
func timeExact(input string, clock Clock) (times []float64, err error) {
	var p Problem
	for err = json.Unmarshal([]byte(input), &p); err == nil && len(times) < Inferences; {
		start := clock()
		err = p.infer()
		times = append(times, (clock() - start).Seconds())
	}
	return times, err
}

func (p Problem) infer() error {
	session, err := pipeline.NewSession(pipeline.Environment{}, analysis.Settings{ModelFile: p.ModelFile, Method: analysis.Exact, Seed: analysis.DefaultSeed})
	if err != nil {
		return err
	}
	readings, err := series.ReadAll([]byte(p.Table), session.Model.ReadOptions(series.Options{By: p.By}))
	if err != nil {
		return err
	}
	var observed []series.Series
	for _, reading := range readings {
		observed = append(observed, reading.Series)
	}
	_, err = session.Infer(context.Background(), observed...)
	return err
}
