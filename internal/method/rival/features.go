package rival

import (
	"context"
	"fmt"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/statistic"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/summary"
)

const (
	// Beyond this many summaries, their products are too many to regress on.
	widestExpanded = 20
	// Ricker's features are about ten for each row.
	longestRicker = 100
)

// A featureMaker makes the regression's features for one goroutine: set E2 of
// Fearnhead and Prangle with Wood's summaries, and else the quadratic expansion.
type featureMaker struct {
	batch     *model.Batch
	summarise summary.Func
	size      int
	e2        bool
	features  []k.Row
	scratch   []k.Row
}

func newFeatureMaker(t target) (*featureMaker, error) {
	s := t.Source
	f := &featureMaker{size: len(t.Observed), e2: isRicker(s.Model.Model) && s.Summary.Name == summary.Manual}
	if f.e2 && s.Rows > longestRicker {
		return nil, fmt.Errorf("the series has %d rows, and ABC on Ricker's manual summaries takes at most %d: choose fewer rows, or the pooled summary", s.Rows, longestRicker)
	}
	var err error
	f.summarise, err = s.NewFunc()
	f.batch = s.Model.NewBatch(s.Rows)
	return f, err
}

// simulate returns the features of one series at each θ, valid until the next call.
func (f *featureMaker) simulate(ctx context.Context, key uint64, first int, thetas [][]float64) ([]k.Row, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := f.batch.Run(key, first, thetas...); err != nil {
		return nil, err
	}
	return f.of(f.batch.Values), nil
}

// observe returns the features of an observed series.
func (f *featureMaker) observe(columns [][]float64) (features []float32) {
	for _, row := range f.of(simulate.InEveryLane(columns)) {
		features = append(features, row[0])
	}
	return features
}

func (f *featureMaker) of(values []k.Row) []k.Row {
	if f.features = f.features[:0]; f.e2 {
		f.addCounts(values)
	}
	if summaries := f.summarise(values)[:f.size]; f.e2 || f.size > widestExpanded {
		f.features = append(f.features, summaries...)
	} else {
		f.features = summary.Expand(f.features, summaries)
	}
	return f.features
}

// add returns n more rows of features, valid until the next call.
func (f *featureMaker) add(n int) []k.Row {
	f.features = append(f.features, make([]k.Row, n)...)
	return f.features[len(f.features)-n:]
}

// addCounts adds what set E2 holds besides Wood's summaries.
func (f *featureMaker) addCounts(y []k.Row) {
	n := len(y)
	f.scratch = k.Resize(f.scratch, 2*n)
	work, scratch := f.scratch[:n], f.scratch[n:]
	for value := range 4 {
		statistic.Count(&f.add(1)[0], y, scratch, float32(value+1))
	}
	var covariances [6]k.Row
	statistic.Centre(work, y)
	statistic.Autocovariances(covariances[:], work)
	statistic.Autocorrelations(f.add(5), covariances[:])

	moments := f.add(7)
	statistic.Mean(&moments[0], y)
	moments[1] = covariances[0]
	copy(work, y)
	for power := 2; power <= 6; power++ {
		k.Dot(&moments[power], work, y)
		k.Mul(work, work, y)
	}
	k.Log(moments, moments)

	copy(work, y)
	f.addOrdered(work, scratch, true)
	k.Sub(work[:n-1], y[1:], y)
	f.addOrdered(work[:n-1], scratch, false)
}

// addOrdered adds values in time order and then sorted, with their squares, and with log(1+x) if asked.
func (f *featureMaker) addOrdered(x, scratch []k.Row, logarithms bool) {
	add := func() {
		f.features = append(f.features, x...)
		k.Mul(f.add(len(x)), x, x)
		if logarithms {
			logs := f.add(len(x))
			k.Scale(logs, x, 1, 1)
			k.Log(logs, logs)
		}
	}
	add()
	statistic.Sort(x, scratch)
	add()
}

func isRicker(m *model.Model) bool { return m.Name == "ricker" && m.Source == "" }
