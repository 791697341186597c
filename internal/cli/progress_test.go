//go:build !js

package cli

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// shown plays a stage whose steps each take a while, on a false clock. It returns what was shown within two seconds, and in all.
func shown(t *testing.T, how display, report analysis.Progress, step time.Duration) (early, all string) {
	synctest.Test(t, func(*testing.T) {
		var text strings.Builder
		p := &progress{w: &text, display: how}
		read := func(into *string) {
			p.mutex.Lock()
			defer p.mutex.Unlock()
			*into = text.String()
		}
		time.AfterFunc(2*time.Second, func() { read(&early) })
		for ; report.Done < report.Total; report.Done++ {
			p.show(report)
			time.Sleep(step)
		}
		p.show(report)
		time.Sleep(time.Hour)
		synctest.Wait()
		read(&all)
	})
	return early, all
}

func TestLongWorkIsAnnouncedWithinTwoSeconds(t *testing.T) {
	for _, how := range []display{asBar, asLines} {
		early, all := shown(t, how, analysis.Progress{Stage: analysis.Training, Round: 3, Total: 2400}, 500*time.Millisecond)
		if !strings.Contains(early, "round 3, training: 2 of 2400, about 20 min left") {
			t.Errorf("after two seconds: %q", early)
		}
		if lines := strings.Count(all, "\n"); how == asLines && lines != 40 {
			t.Errorf("twenty minutes gave %d lines", lines)
		}
	}
}

func TestSlowFirstStepIsNotSilent(t *testing.T) {
	early, all := shown(t, asLines, analysis.Progress{Stage: analysis.Simulating, Total: 2}, 20*time.Second)
	if want := "simulating: 0 of 2\n"; early != want || all != want+"simulating: 1 of 2, about 20 s left\n" {
		t.Errorf("%q, then %q", early, all)
	}
}

func TestResumedStepsDoNotCountInThePace(t *testing.T) {
	_, all := shown(t, asLines, analysis.Progress{Stage: analysis.Training, Resumed: 900, Done: 900, Total: 1000}, 100*time.Millisecond)
	if want := []string{"note: resuming the training from step 900", "training: 910 of 1000, about 9 s left", ""}; !slices.Equal(strings.Split(all, "\n"), want) {
		t.Errorf("%q", all)
	}
}

func TestBriefWorkLeavesNoLine(t *testing.T) {
	if _, all := shown(t, asLines, analysis.Progress{Stage: analysis.Fitting, Total: 300}, 10*time.Millisecond); all != "" {
		t.Errorf("%q", all)
	}
}

func TestSlowModelsWaitIsForetoldWithinTwoSeconds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const rows = 10_000
		slow := &model.Model{Source: "a file", Columns: []string{"y"}, NewSimulator: func([]float64) model.Simulator {
			return func(b *model.Batch) error {
				time.Sleep(time.Duration(b.Rows) * 30 * time.Millisecond * model.Lanes / rows)
				return nil
			}
		}}
		var text strings.Builder
		f := environmentFlags{workers: 1, bar: &progress{w: &text, display: asLines}}
		for _, lasting := range []time.Duration{foretellAfter / 2, 2 * time.Second} {
			ended := f.foretell(&pipeline.Session{Setup: method.Setup{Model: slow}}, []series.Series{{Values: [][]float64{make([]float64, rows)}}})
			time.Sleep(lasting)
			ended()
		}
		if want := "note: this model takes 30 ms for each simulation, so expect 25 min to 1.7 h here; --budget N shortens that\n"; text.String() != want {
			t.Errorf("%q", &text)
		}
	})
}
