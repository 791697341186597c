package pipeline

import (
	"context"
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pretrained"
)

var quickToCalibrate = analysis.Settings{Model: "arch", Summary: "direnet", Seed: analysis.DefaultSeed}

func TestCalibrationIsKeptForItsOwnSettingsOnly(t *testing.T) {
	env, options := Environment{Pretrained: pretrained.Read, Store: disk.Store(t.TempDir())}, CalibrationOptions{Tasks: 60}
	computed, err := Calibrate(t.Context(), env, quickToCalibrate, options)
	if err != nil || !computed.Passed || computed.Tasks != 60 {
		t.Fatalf("%+v, %v", computed, err)
	}
	if stored, err := StoredCalibration(env, quickToCalibrate, options); err != nil || !reflect.DeepEqual(stored, computed) {
		t.Errorf("stored %+v, %v", stored, err)
	}
	for name, change := range map[string]func(*analysis.Settings){
		"summary":  func(s *analysis.Settings) { s.Summary = "pooled" },
		"prior":    func(s *analysis.Settings) { s.Priors = map[string][2]float64{"theta1": {0, 1}} },
		"constant": func(s *analysis.Settings) { s.Constants = map[string]float64{"alpha": 1} },
		"grid":     func(s *analysis.Settings) { s.Grid = 5 },
	} {
		other := quickToCalibrate
		change(&other)
		if stored, err := StoredCalibration(env, other, options); stored != nil || err != nil {
			t.Errorf("another %s: found %t, %v", name, stored != nil, err)
		}
	}
}

// The stored fits are for the true ARCH, while the tasks come from one whose
// series are twice as large.
func TestCalibrationCatchesFitsOfAnotherModel(t *testing.T) {
	env := Environment{Pretrained: pretrained.Read, Adapt: func(m *model.Model) (*model.Model, error) {
		louder := *m
		louder.NewSimulator = func(constants []float64) model.Simulator { return m.NewSimulator([]float64{4 * constants[0]}) }
		return &louder, nil
	}}
	got, err := Calibrate(t.Context(), env, quickToCalibrate, CalibrationOptions{Tasks: 60})
	if err != nil {
		t.Fatal(err)
	}
	if got.Passed || !strings.Contains(got.Parameters[1].Problem, "too high") {
		t.Error(got.Verdict)
	}
}

func TestCalibrationStopsAndRefuses(t *testing.T) {
	env := Environment{Pretrained: pretrained.Read}
	ctx, cancel := context.WithCancel(t.Context())
	env.Progress = func(analysis.Progress) { cancel() }
	if _, err := Calibrate(ctx, env, quickToCalibrate, CalibrationOptions{Tasks: MaxTasks}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	exploding := quickToCalibrate
	exploding.Priors = map[string][2]float64{"theta1": {5, 6}}
	if _, err := Calibrate(t.Context(), env, exploding, CalibrationOptions{}); err == nil || !strings.Contains(err.Error(), "overflow") {
		t.Errorf("with a prior that always overflows: %v", err)
	}
	for _, options := range []CalibrationOptions{{Tasks: 3}, {Tasks: MaxTasks + 1}, {Rows: -1}} {
		if _, err := Calibrate(t.Context(), env, quickToCalibrate, options); err == nil {
			t.Errorf("%+v: no error", options)
		}
	}
}

func TestCalibrationLeavesOutAFewSeriesThatAreRefused(t *testing.T) {
	// Beyond a million, the posterior is too narrow for single precision.
	const file = "parameters:\n  level: loguniform(BOUNDS)\nrows: 5\nobserve:\n  y: normal(level, 1)\n"
	calibrate := func(bounds string) (*diagnose.Calibration, error) {
		settings := analysis.Settings{Method: analysis.Exact, Seed: 1, ModelFile: strings.Replace(file, "BOUNDS", bounds, 1)}
		return Calibrate(t.Context(), Environment{}, settings, CalibrationOptions{Tasks: 40})
	}
	if got, err := calibrate("1, 2e6"); err != nil || got.Tasks == 40 || !strings.Contains(got.Verdict, "of the 40 series, which are left out") {
		t.Errorf("%+v, %v", got, err)
	}
	if _, err := calibrate("1e5, 1e7"); err == nil || !strings.Contains(err.Error(), "precision") {
		t.Error("with half of them refused:", err)
	}
}

func TestCalibrationOfFormat1Opens(t *testing.T) {
	data, err := os.ReadFile("testdata/format1.calibration")
	if err != nil {
		t.Fatal(err)
	}
	got, err := readCalibration(data)
	if err != nil || got.Tasks != 100 || got.Parameters[1].Name != "theta2" || got.Parameters[1].Tested()[1].Observed != 0.77 {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestShippedCalibrationsAreCurrentAndPass(t *testing.T) {
	for _, m := range model.BuiltIn() {
		name := m.Name
		got, err := StoredCalibration(Environment{Pretrained: pretrained.Read}, analysis.Settings{Model: name, Seed: analysis.DefaultSeed}, CalibrationOptions{})
		if err != nil || got == nil {
			t.Errorf("%s has no calibration for its network (%v): run make calibrations", name, err)
		} else if !got.Passed {
			t.Errorf("%s: %s", name, got.Verdict)
		}
	}
}

func TestPaceTellsOfALongWaitOnce(t *testing.T) {
	for each, want := range map[time.Duration][]time.Duration{
		100 * time.Millisecond: nil,
		2 * time.Second:        {494 * 2 * time.Second},
		time.Minute:            {498 * time.Minute},
	} {
		var told []time.Duration
		p, start := pace{tasks: 500, tell: func(left time.Duration) { told = append(told, left) }}, time.Now()
		for done := 1; done <= p.tasks; done++ {
			p.reach(float64(done), start.Add(time.Duration(done)*each))
		}
		if !slices.Equal(told, want) {
			t.Errorf("at %v a task it told %v, want %v", each, told, want)
		}
	}
}

func TestOnlyAFirstTaskThatIsLikeTheOthersIsTimed(t *testing.T) {
	for _, c := range []struct {
		settings analysis.Settings
		timed    bool
	}{
		{analysis.Settings{Model: "arch", Method: analysis.ABC}, true},
		{analysis.Settings{Model: "ricker", Summary: "manual"}, true},
		{analysis.Settings{Model: "arch", Summary: "manual"}, false},
		{analysis.Settings{Model: "ricker"}, false},
	} {
		var told, shown bool
		env := Environment{Pretrained: withPretrained.Pretrained, Progress: func(analysis.Progress) { shown = true }}
		calibrator := must(newCalibrator(env, c.settings, CalibrationOptions{Expect: func(time.Duration) { told = true }}))
		calibrator.pace.started = time.Now().Add(-time.Minute)
		if calibrator.relay(analysis.Progress{Stage: analysis.Fitting, Done: 1, Total: 2}); told != c.timed || !shown {
			t.Errorf("%+v: told %t, shown %t", c.settings, told, shown)
		}
	}
}
