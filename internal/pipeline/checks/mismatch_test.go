package checks_test

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pretrained"
)

var (
	ownSeries       = flag.Int("mismatch.own", 0, "measure false alarms on this many of each model's own series")
	distortedSeries = flag.Int("mismatch.distorted", 0, "measure detection on this many series for each distortion")
	mismatchSeed    = flag.Uint64("mismatch.seed", 1, "the seed of those series")
	mismatchSummary = flag.String("mismatch.summary", "", "the summary to infer with")
)

// A distortion changes a series in place. Sizes are in SDs of the column that is changed.
type distortion struct {
	name  string
	apply func(columns [][]float64, random *rand.Rand)
}

func eachValue(change func(v, sd, elapsed float64, row int) float64) func([][]float64, *rand.Rand) {
	return func(columns [][]float64, _ *rand.Rand) {
		for _, column := range columns {
			sd := stat.StdDev(column, nil)
			for row, v := range column {
				column[row] = change(v, sd, float64(row)/float64(len(column)-1), row)
			}
		}
	}
}

var distortions = []distortion{
	{"tenfold", eachValue(func(v, _, _ float64, _ int) float64 { return 10 * v })},
	{"shift", eachValue(func(v, sd, _ float64, _ int) float64 { return v + 5*sd })},
	{"trend", eachValue(func(v, sd, elapsed float64, _ int) float64 { return v + 10*sd*elapsed })},
	{"season", eachValue(func(v, sd, _ float64, row int) float64 { return v + 3*sd*math.Sin(2*math.Pi*float64(row)/12) })},
	{"outlier", func(columns [][]float64, random *rand.Rand) {
		column := columns[random.IntN(len(columns))]
		column[random.IntN(len(column))] += 20 * stat.StdDev(column, nil)
	}},
	{"swap", func(columns [][]float64, random *rand.Rand) {
		order := random.Perm(len(columns))
		columns[order[0]], columns[order[1]] = columns[order[1]], columns[order[0]]
	}},
}

func (d distortion) of(m *model.Model, s series.Series, random *rand.Rand) series.Series {
	d.apply(s.Values, random)
	for _, column := range s.Values {
		for row, v := range column {
			if m.Counts {
				column[row] = max(math.Round(v), 0)
			}
		}
	}
	return s
}

func pretrainedSession(t testing.TB, settings analysis.Settings) *pipeline.Session {
	t.Helper()
	settings.Seed, settings.Method = analysis.DefaultSeed, cmp.Or(settings.Method, analysis.LFIRE)
	s, err := pipeline.NewSession(pipeline.Environment{Pretrained: pretrained.Read}, settings)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// bestFit returns the greatest exact log-likelihood of a series, or NaN for a model that has none.
func bestFit(m *model.Model, s series.Series) float64 {
	if m.LogLikelihood == nil {
		return math.NaN()
	}
	best := math.Inf(-1)
	for _, theta := range lattice.Grid(m, 21) {
		best = max(best, m.LogLikelihood(theta, m.ConstantValues(), s.Values[0]))
	}
	return best
}

// A count says on how many series of how many the warning fired.
type count struct{ fired, of int }

func (c *count) add(fired bool) {
	if c.of++; fired {
		c.fired++
	}
}

// mismatches counts over all series from the prior after a distortion, and over
// those that the model cannot produce. It can produce one whose exact likelihood
// the distortion hardly lowers, as when a trend makes ARCH look like a random walk.
func mismatches(t *testing.T, s *pipeline.Session, d distortion, tasks int) (all, impossible count) {
	t.Helper()
	const hardlyLower = 10 // the log-likelihood of 100 rows varies by 7 from series to series
	key := k.Key(*mismatchSeed, "mismatch "+d.name, 0)
	random := k.Rand(key + 1)
	if err := pipeline.EachTask(s.Model, s.Model.Rows, tasks, key, func(truth []float64, simulated series.Series) error {
		before := bestFit(s.Model, simulated)
		distorted := d.of(s.Model, simulated, random)
		result, err := s.Infer(t.Context(), distorted)
		if err != nil {
			return err
		}
		// Where a grid is too coarse for the posterior, the misfit is seen but not put down to the model.
		fired := warningOf(result, diagnose.CodeMismatch) != "" || d.name != undistorted.name && warningOf(result, diagnose.CodeNotFound) != ""
		all.add(fired)
		if possible := bestFit(s.Model, distorted) > before-hardlyLower; !possible {
			impossible.add(fired)
		}
		if fired == (d.name == undistorted.name) {
			t.Logf("θ = %.3g: %s", truth, result.Checks.Findings[0].Found)
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return all, impossible
}

var undistorted = distortion{"none", func([][]float64, *rand.Rand) {}}

// TestMismatchRates measures the rates in docs/accuracy.md.
func TestMismatchRates(t *testing.T) {
	if *ownSeries+*distortedSeries == 0 {
		t.Skip("takes minutes: ask for it with -mismatch.own and -mismatch.distorted")
	}
	for _, m := range model.BuiltIn() {
		t.Run(m.Name, func(t *testing.T) {
			s := pretrainedSession(t, analysis.Settings{Model: m.Name, Summary: *mismatchSummary})
			t.Run(undistorted.name, func(t *testing.T) {
				all, _ := mismatches(t, s, undistorted, *ownSeries)
				if t.Logf("fired on %d of %d", all.fired, all.of); all.fired*100 > all.of*2 {
					t.Error("over 2%")
				}
			})
			for _, d := range distortions {
				if d.name == "swap" && len(m.Columns) == 1 {
					continue
				}
				t.Run(d.name, func(t *testing.T) {
					all, impossible := mismatches(t, s, d, *distortedSeries)
					t.Logf("fired on %d of %d, and on %d of the %d that are impossible", all.fired, all.of, impossible.fired, impossible.of)
					if impossible.fired*100 < impossible.of*95 {
						t.Error("under 95%")
					}
				})
			}
		})
	}
}
