//go:build js

package app

import (
	"errors"
	"fmt"
	"slices"
	"syscall/js"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

func (p *page) posteriorStep() app.UI {
	s, obstacle := &p.analysis.Settings, p.obstacle()
	label := "Infer"
	// Any task can be cancelled here, since its own controls may be out of sight.
	if p.task != nil {
		label, obstacle = "Cancel", ""
	}
	current := p.currentEntries()
	return step("posterior-step", "Get the posterior",
		hint("The posterior says how plausible each value of the parameters is, given the model and the series."),
		row(
			// One button serves both ends, so the keyboard's focus stays on it.
			app.Button().Type("button").ID("infer").Class("primary").Text(label).Disabled(obstacle != "").Aria("describedby", "obstacle").
				OnClick(on(func(event js.Value) {
					switch {
					case event.Get("detail").Int() > 1: // the second half of a double click
					case p.task != nil:
						p.cancel()
					default:
						p.infer()
					}
				})),
			hint(obstacle).ID("obstacle"),
			when(p.task != nil && !p.busyWith(inferring), func() app.UI { return hint(p.task.status()) }),
			checkbox("fresh", "Fit afresh, ignoring stored fits", s.Fresh, func(fresh bool) { s.Fresh = fresh; p.save() }),
		),
		when(p.analysis.Network.ID != "", p.networkInUse),
		when(p.wantsTraining() && p.task == nil || p.remote.training != nil, p.remoteView),
		p.settingsForm(),
		when(p.busyWith(inferring), p.progressView),
		p.failureOf(inferring),
		app.P().Class("unseen").Role("status").Text(p.announcement()),
		when(len(p.analysis.Entries) > 1 && len(current) > 0 && !p.busyWith(inferring), func() app.UI { return p.comparison(current) }),
		when(p.busyWith(inferring) && p.task.estimates != nil, p.previewView),
		when(p.shownRun() != nil, p.resultView),
	)
}

// announcement is what a screen reader says as a run goes on.
func (p *page) announcement() string {
	switch {
	case p.task != nil:
		return stageLabels[p.task.progress.Stage]
	case p.shownRun() != nil:
		return "The result is ready."
	}
	return ""
}

// obstacle says why no run can start.
func (p *page) obstacle() string {
	switch {
	case p.loading > 0:
		return "Reading the series…"
	case p.modelObstacle() != "":
		return p.modelObstacle()
	case len(p.analysis.Entries) == 0:
		return "Give a series first, or simulate one."
	case p.readingProblem() != "" && len(p.analysis.Entries) == 1:
		return "Settle how the series is read first."
	}
	return p.correction(func(id string) bool { return !startsWith("simulate-", "theta-", "calibration-")(id) })
}

// An order is one entry's inference, as things stood when the user asked for it.
type order struct {
	entry    *saved.Entry
	source   call.Source
	question call.Inference
	inputs   string
}

func (p *page) order(e *saved.Entry, settings analysis.Settings) order {
	d := p.description()
	o := order{entry: e, source: sourceOf(e, d), inputs: p.analysis.Inputs(e)}
	o.question = call.Inference{Settings: settings, Name: e.Name, Source: e.Source(), Truth: p.truthOf(e), Workers: p.workers}
	return o
}

// truthOf returns an entry's true θ, if the present model simulated it.
func (p *page) truthOf(e *saved.Entry) []float64 {
	if d := p.description(); e.TruthOf == d.Name && len(e.Truth) == len(d.Parameters) {
		return e.Truth
	}
	return nil
}

func (p *page) infer() {
	if p.task != nil || p.obstacle() != "" {
		return
	}
	a := p.analysis
	// Those that are up to date are skipped, unless all are.
	done := p.currentEntries()
	var orders []order
	for _, e := range a.Entries {
		if a.Settings.Fresh || len(done) == len(a.Entries) || !slices.Contains(done, e) {
			orders = append(orders, p.order(e, a.Complete()))
		}
	}
	p.closeCloud()
	example := p.example && a.Entry().Run == nil
	p.forgetFigures("preview", "posterior", "intervals")
	p.start(inferring, func(t *task) error {
		var failures []error
		for i, o := range orders {
			if len(orders) > 1 {
				p.during(t, func() { t.watch = watch{title: fmt.Sprintf("Series %d of %d. ", i+1, len(orders))} })
			}
			run, err := p.fulfil(t, o)
			switch {
			case t.ctx.Err() != nil:
				return t.ctx.Err()
			case err != nil && len(a.Entries) > 1:
				failures = append(failures, fmt.Errorf("%s: %w", o.entry.Name, err))
			case err != nil:
				return err
			default:
				p.during(t, func() { o.entry.Run = run; p.save() })
			}
		}
		if example {
			p.during(t, func() { p.reveal("posterior-step") }) // until now the page was too short to scroll there
		}
		return errors.Join(failures...)
	})
}

func (p *page) fulfil(t *task, o order) (*saved.Run, error) {
	started := time.Now()
	reading, err := browser.Ask(p.files, call.Read, o.source, nil)
	if err != nil {
		return nil, err
	}
	if reading.Problem != "" {
		return nil, errors.New(reading.Problem)
	}
	o.question.Series, o.question.Source.Notes = reading.Series, reading.Notes
	outcome, err := lead(p, t, call.Infer, o.question)
	return &saved.Run{Outcome: outcome, Inputs: o.inputs, Seconds: time.Since(started).Seconds()}, err
}
