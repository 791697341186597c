package exact

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var seed uint64 = 1

func setupFor(m *model.Model) method.Setup {
	return method.Setup{Model: m, Settings: analysis.Settings{Seed: seed}, Env: method.Environment{Executor: job.Local{Workers: 1}}.Complete()}
}

func infer(m *model.Model, observed ...series.Series) (*analysis.Result, error) {
	answer, err := From(context.Background(), setupFor(m), observed, nil)
	if err != nil {
		return nil, err
	}
	return answer.Result, nil
}

type reference struct {
	Parameters   map[string]struct{ Mean, SD float64 }
	Observations map[string]reference
	Flags        []string
	OrSays       string   `json:"or_says"`
	LogEvidence  *float64 `json:"log_evidence"`
}

func TestCasesWithKnownPosteriors(t *testing.T) {
	if os.Getenv("DIRE_CASES") == "" {
		t.Skip("DIRE_CASES is not set")
	}
	for _, path := range must(filepath.Glob(filepath.Join(os.Getenv("DIRE_CASES"), "*", "*", "reference.json"))) {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(filepath.Dir(folder))+"-"+filepath.Base(folder), func(t *testing.T) {
			var all reference
			if err := json.Unmarshal(must(os.ReadFile(path)), &all); err != nil {
				t.Fatal(err)
			}
			m, err := modelfile.Parse(string(must(os.ReadFile(filepath.Join(folder, "model.yaml")))))
			if err != nil && all.OrSays != "" && strings.Contains(err.Error(), all.OrSays) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			var options series.Options
			if i := slices.Index(all.Flags, "--by"); i >= 0 {
				options.By = all.Flags[i+1]
			}
			if all.Observations == nil {
				all.Observations = map[string]reference{"data.csv": all}
			}
			for file, want := range all.Observations {
				var observed []series.Series
				for _, reading := range must(series.ReadAll(must(os.ReadFile(filepath.Join(folder, file))), m.ReadOptions(options))) {
					observed = append(observed, reading.Series)
				}
				checkCase(t, m, observed, want)
			}
		})
	}
}

func checkCase(t *testing.T, m *model.Model, observed []series.Series, want reference) {
	result, err := infer(m, observed...)
	if err != nil {
		if want.OrSays == "" || !strings.Contains(err.Error(), want.OrSays) {
			t.Error(err)
		}
		return
	}
	result.Describe(m)
	found := slices.Concat(result.Parameters, result.Derived)
	worst, low, high := 0.0, math.Inf(1), 0.0
	for name, p := range want.Parameters {
		e := found[slices.IndexFunc(found, func(e posterior.Estimate) bool { return e.Name == name })]
		worst, low, high = max(worst, math.Abs(e.Mean-p.Mean)/p.SD), min(low, e.SD/p.SD), max(high, e.SD/p.SD)
	}
	t.Logf("error %.2f, SD ratios %.2f to %.2f, effective size %.0f, log evidence %.2f", worst, low, high, result.EffectiveSize, *result.LogEvidence)
	if !(worst <= 0.3 && low >= 0.8 && high <= 1.25) {
		t.Error("the posterior is not close to the reference")
	}
	if want.LogEvidence != nil && math.Abs(*want.LogEvidence-*result.LogEvidence) > 0.25 {
		t.Errorf("the log evidence should be %v", *want.LogEvidence)
	}
}
