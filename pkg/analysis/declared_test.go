package analysis_test

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/train"
)

func TestEveryFieldIsDeclaredAndReadsWhatItWrites(t *testing.T) {
	var s analysis.Settings
	for _, d := range analysis.Declared() {
		text := map[analysis.Form]string{analysis.Count: strconv.Itoa(d.Most), analysis.Choice: "x", analysis.Number: "7", analysis.Switch: "true"}[d.Form]
		if err := d.Set(&s, text); err != nil || d.Text(s) != text {
			t.Errorf("%s: set %q, got %q, %v", d.Flag, text, d.Text(s), err)
		}
		if d.Form == analysis.Count && (d.Set(&s, strconv.Itoa(d.Most+1)) == nil || d.Text(s) != text) {
			t.Errorf("%s takes more than its limit, or loses its value", d.Flag)
		}
	}
	for field, value := range reflect.ValueOf(s).Fields() {
		if value.IsZero() != slices.Contains([]string{"Model", "ModelFile", "Priors", "Constants", "Network"}, field.Name) {
			t.Errorf("%s has no declaration", field.Name)
		}
	}
}

func TestTheLimitsAreThoseOfTheLibraries(t *testing.T) {
	for _, d := range analysis.Declared() {
		want, known := map[string][2]int{
			"simulations": {lfire.MinSimulations, lfire.MaxSimulations}, "training-steps": {1, train.MaxSteps}, "grid": {2, lfire.MaxNodes},
		}[d.Flag]
		if known && want != [2]int{d.Least, d.Most} {
			t.Errorf("%s takes %d to %d, and the library %v", d.Flag, d.Least, d.Most, want)
		}
	}
}

func TestAKeyShowsALaterSettingOnlyWhenItIsSetAndMatters(t *testing.T) {
	s := analysis.Settings{Method: analysis.LFIRE, Summary: "pooled", Seed: 1, Horizon: 9}
	if got := s.Key(analysis.Calibrations); got != "lfire pooled 0 0 1 false" {
		t.Errorf("the released key has moved to %q", got)
	}
	if s.Budget = 5000; s.Key(analysis.Calibrations) != "lfire pooled 0 0 1 false budget=5000" {
		t.Error(s.Key(analysis.Calibrations))
	}
}
