//go:build !js

package cli

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// The rounds usually take this many simulations, with their fits and checks.
	fewSimulations, manySimulations = 50_000, 200_000
	// A run that has lasted for foretellAfter has its simulator timed, for at least timedSample.
	foretellAfter = time.Second
	timedSample   = 60 * time.Millisecond
)

// foretell says how long an inference on a slow model file will take, unless the returned function is called first.
// The stages cannot: each knows only itself, and one job may outlast the user's patience.
func (f *environmentFlags) foretell(session *pipeline.Session, observed []series.Series) (ended func()) {
	if f.bar.display == notAtAll || f.simulator != "" || session.Model.Source == "" || session.Settings.Method == analysis.Exact {
		return func() {}
	}
	workers := min(cmp.Or(f.workers, maxWorkers), runtime.GOMAXPROCS(0))
	return f.bar.noteLater(foretellAfter, func() string {
		return describeWait(session.Settings, simulationTime(session.Model, observed), workers)
	})
}

// describeWait is empty for a wait that is not worth a word.
func describeWait(settings analysis.Settings, each time.Duration, workers int) string {
	few, many := fewSimulations, manySimulations
	if settings.Budget != 0 {
		few, many = min(few, settings.Budget), min(many, settings.Budget)
	}
	wait := func(simulations int) time.Duration { return each * time.Duration(simulations) / time.Duration(workers) }
	if wait(few) < longWork {
		return ""
	}
	text := fmt.Sprintf("this model takes %.3g ms for each simulation", 1000*each.Seconds())
	if method := settings.MethodName(); method != analysis.LFIRE && method != analysis.Verified || settings.Grid != 0 || settings.Summary != "" {
		return fmt.Sprintf("%s, or %s here for every %d", text, roughly(wait(fewSimulations)), fewSimulations)
	}
	if few == many {
		return fmt.Sprintf("%s, so expect about %s here", text, roughly(wait(many)))
	}
	return fmt.Sprintf("%s, so expect %s to %s here; --budget N shortens that", text, roughly(wait(few)), roughly(wait(many)))
}

// simulationTime estimates what one simulation of all the series takes, from the first rows of the longest.
func simulationTime(m *model.Model, observed []series.Series) time.Duration {
	var longest series.Series
	all := 0
	for _, s := range observed {
		if all += s.Rows(); s.Rows() > longest.Rows() {
			longest = s
		}
	}
	whole := m.DesignOf(longest)
	for rows := m.Given + 4; ; rows *= 2 {
		first := series.Design{Rows: min(rows, whole.Rows), Given: whole.Given}
		if whole.Times != nil {
			first.Times = whole.Times[:first.Rows]
		}
		for _, input := range whole.Inputs {
			first.Inputs = append(first.Inputs, input[:first.Rows])
		}
		if m.CheckDesign(first) != nil {
			return 0 // the run itself says why
		}
		batch := m.NewBatchOn(first)
		began := time.Now()
		if batch.Run(0, 0, m.Example()) != nil {
			return 0
		}
		if took := time.Since(began); took >= timedSample || rows >= whole.Rows {
			return took * time.Duration(all) / time.Duration(first.Rows*model.Lanes)
		}
	}
}

// noteLater prints a note that is not empty after a delay, unless the returned function has been called by then.
func (p *progress) noteLater(delay time.Duration, compose func() string) (cancel func()) {
	cancelled := false
	timer := time.AfterFunc(delay, func() {
		text := compose()
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if text != "" && !cancelled {
			p.hide()
			note(p.w, text)
		}
	})
	return func() {
		timer.Stop()
		p.mutex.Lock()
		defer p.mutex.Unlock()
		cancelled = true
	}
}
