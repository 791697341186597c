package checks_test

import (
	"errors"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/jobtest"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/pipeline/checks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

func simulatedAt(t testing.TB, s *pipeline.Session, theta ...float64) series.Series {
	t.Helper()
	simulated, err := s.Model.Simulate(theta, s.Model.Rows, 3)
	if err != nil {
		t.Fatal(err)
	}
	return simulated
}

func checked(t *testing.T, s *pipeline.Session, observed series.Series) *analysis.Result {
	t.Helper()
	result, err := s.Infer(t.Context(), observed)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func warningOf(r *analysis.Result, code string) string {
	if i := slices.IndexFunc(r.Warnings, func(w analysis.Warning) bool { return w.Code == code }); i >= 0 {
		return r.Warnings[i].Message
	}
	return ""
}

func TestAModelsOwnSeriesIsSound(t *testing.T) {
	s := pretrainedSession(t, analysis.Settings{Model: "ma2"})
	result := checked(t, s, simulatedAt(t, s, 0.6, 0.2))
	checks := result.Checks
	if checks.Trust != diagnose.Sound || len(result.Warnings) != 0 || len(checks.Findings) < 7 {
		t.Fatalf("%s: %+v", checks.Trust, checks.Findings)
	}
	// The series' SD is √(1 + θ1² + θ2²), which is also that of a forecast beyond two rows.
	want := 1.96 * math.Sqrt(1.4)
	for _, upper := range []float64{checks.Predictive.Bands[0].Upper[50], checks.Predictive.Forecast[0].Upper[19]} {
		if math.Abs(upper/want-1) > 0.25 {
			t.Errorf("a band ends at %g, want about %g", upper, want)
		}
	}
}

func TestDistortedSeriesAreUnsound(t *testing.T) {
	s := pretrainedSession(t, analysis.Settings{Model: "arch", Summary: "direnet"})
	for _, d := range distortions[:len(distortions)-1] {
		result := checked(t, s, d.of(s.Model, simulatedAt(t, s, 0.3, 0.4), rand.New(rand.NewPCG(1, 1))))
		if warningOf(result, diagnose.CodeMismatch) == "" || result.Checks.Trust != diagnose.Unsound || result.Checks.Predictive.Forecast != nil {
			t.Errorf("%s: %+v", d.name, result.Checks.Findings[0])
		}
	}
}

func TestPricesGivenToARCHAreAMismatch(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(os.Getenv("DIRE_SERIES"), "DEXUSEU.csv"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("needs the folder that DIRE_SERIES names")
	}
	reading, err := series.Read(data, series.Options{Want: []string{"x"}, Rows: series.Range{To: 100}})
	if err != nil {
		t.Fatal(err)
	}
	if warningOf(checked(t, pretrainedSession(t, analysis.Settings{Model: "arch"}), reading.Series), diagnose.CodeMismatch) == "" {
		t.Error("no warning")
	}
}

func TestATruthBeyondThePriorGivesPriorEdge(t *testing.T) {
	s := pretrainedSession(t, analysis.Settings{Model: "arch", Priors: map[string][2]float64{"theta1": {0, 0.5}, "theta2": {0.39, 0.41}}})
	result := checked(t, s, simulatedAt(t, s, 0.7, 0.4))
	if got := warningOf(result, diagnose.CodePriorEdge); !strings.Contains(got, "theta1 piles up against the prior's bound at 0.5") {
		t.Errorf("prior-edge: %q", got)
	}
	if got := warningOf(result, diagnose.CodeUninformed); !strings.Contains(got, "theta2") || strings.Contains(got, "theta1") {
		t.Errorf("uninformed: %q", got)
	}
}

func TestACoarseGridIsUnresolved(t *testing.T) {
	s := pretrainedSession(t, analysis.Settings{Model: "ma2", Summary: "direnet", Grid: 3, Simulations: 200})
	if result := checked(t, s, simulatedAt(t, s, 0, 0)); warningOf(result, diagnose.CodeUnresolved) == "" {
		t.Errorf("%+v", result.Checks.Findings)
	}
}

// checkCertain checks a posterior that is certain of θ, with no summary.
func checkCertain(t testing.TB, s *pipeline.Session, observed series.Series, theta ...float64) *analysis.Result {
	t.Helper()
	p, err := posterior.New(s.Model.ParameterNames(), [][]float64{theta}, []float64{0})
	if err != nil {
		t.Fatal(err)
	}
	run := &method.Answer{Result: &analysis.Result{Posterior: *p}}
	if err := checks.Add(t.Context(), s.Setup, run, []series.Series{observed}); err != nil {
		t.Fatal(err)
	}
	return run.Result
}

func TestFailedSimulationsAreLocated(t *testing.T) {
	// Beyond θ1 = 1.5, a hundred steps overflow.
	s := pretrainedSession(t, analysis.Settings{Model: "arch", Priors: map[string][2]float64{"theta1": {0, 2}}})
	got := warningOf(checkCertain(t, s, simulatedAt(t, s, 0.3, 0.4), 0.3, 0.4), diagnose.CodeFailedSimulations)
	if !strings.Contains(got, "mostly where theta1 is from 1.5") {
		t.Errorf("got %q", got)
	}
}

func TestChecksDoNotDependOnTheExecutor(t *testing.T) {
	s := pretrainedSession(t, analysis.Settings{Model: "lotka-volterra"})
	observed := simulatedAt(t, s, 0.9, 0.01, 0.7)
	observed.Values[0][5], observed.Values[1][49] = math.NaN(), math.NaN()
	local := checkCertain(t, s, observed, 0.9, 0.01, 0.7).Checks
	s.Env.Executor = jobtest.OverTheWire{}
	remote := checkCertain(t, s, observed, 0.9, 0.01, 0.7).Checks
	if !reflect.DeepEqual(local, remote) || len(local.Predictive.Forecast) != 2 {
		t.Errorf("local %+v, remote %+v", local.Findings, remote.Findings)
	}
}

func BenchmarkChecks(b *testing.B) {
	for _, m := range model.BuiltIn() {
		b.Run(m.Name, func(b *testing.B) {
			s := pretrainedSession(b, analysis.Settings{Model: m.Name})
			s.Env.Executor = job.Local{Workers: 1}
			observed := simulatedAt(b, s, m.Example()...)
			run, err := s.Estimate(b.Context(), observed)
			for err == nil && b.Loop() {
				err = checks.Add(b.Context(), s.Setup, run, []series.Series{observed})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
