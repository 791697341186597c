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

func (p *page) inferBar() app.UI {
	a, label, obstacle := p.analysis, "Infer", p.obstacle()
	note := obstacle
	switch {
	case p.task != nil: // Any task can be cancelled here, since its own controls may be out of sight.
		label, obstacle, note = "Cancel", "", stageLabels[p.task.progress.Stage]+"…"
	case obstacle == "" && a.Unfinished == a.Inputs(a.Problem()):
		note = "An interrupted training resumes from its last checkpoint."
	}
	return row(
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
		hint(note).ID("obstacle"),
		when(p.task == nil && p.currentRun() != nil && !slices.Contains(a.Problem().Kept, p.currentRun()), func() app.UI {
			return button("Keep this result to compare", func() {
				a.Keep(a.Problem())
				p.save()
				p.notify(notice{topic: "kept", text: "Kept. Change the model or its priors and press Infer: both results will stand side by side."})
			}).ID("keep").Class("quiet")
		}),
	).Class("bar")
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
	case len(p.analysis.Entries) == 0 && !p.hasModel():
		return "Give a series first, and choose a model."
	case p.modelObstacle() != "":
		return p.modelObstacle()
	case len(p.analysis.Entries) == 0:
		return "Give a series first, or simulate one."
	case p.refusal() != "":
		return "These settings cannot take this series: see under Data."
	case p.readingProblem() != "" && len(p.analysis.Entries) == 1:
		return "Settle how the series is read first."
	}
	return p.correction(func(id string) bool { return !startsWith("simulate-", "theta-", "calibration-", "horizon")(id) })
}

// An order is one problem's inference, as things stood when the user asked for it.
type order struct {
	entry    *saved.Entry
	parts    []part
	question call.Inference
	inputs   string
	origin   *saved.Origin
	started  time.Time
}

// A part is a file to read for a problem.
type part struct {
	name   string
	source call.Source
}

func (p *page) partsOf(problem *saved.Entry) (parts []part) {
	for _, e := range p.analysis.Parts(problem) {
		parts = append(parts, part{e.Name, sourceOf(e, p.description())})
	}
	return parts
}

// read returns the parts' series and notes, or the first problem with one.
func (p *page) read(parts []part) (data []call.Data, notes []string, err error) {
	for _, part := range parts {
		reading, err := browser.Ask(p.files, call.Read, part.source, nil)
		if err == nil && reading.Problem != "" {
			err = errors.New(reading.Problem)
		}
		if err != nil && len(parts) > 1 {
			err = fmt.Errorf("%s: %w", part.name, err)
		}
		if err != nil {
			return nil, nil, err
		}
		reading.Name = part.name
		data = append(data, reading.Data)
		for _, note := range reading.Notes {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return data, notes, nil
}

func (p *page) order(e *saved.Entry, settings analysis.Settings) *order {
	a := p.analysis
	o := &order{entry: e, parts: p.partsOf(e), inputs: a.Inputs(e), origin: a.OriginOf(e)}
	o.question = call.Inference{Settings: settings, Name: fmt.Sprint(len(o.parts), " series"), Workers: p.workers}
	if parts := a.Parts(e); len(parts) == 1 {
		o.question.Name, o.question.Source, o.question.Truth = parts[0].Name, parts[0].Source(), p.truthOf(parts[0])
	} else if readAlikeFromFiles(parts) {
		o.question.Source = parts[0].Source()
		for _, other := range parts[1:] {
			o.question.Source.Others = append(o.question.Source.Others, other.Name)
		}
	}
	return o
}

// readAlikeFromFiles tells whether one command could read the entries again.
func readAlikeFromFiles(entries []*saved.Entry) bool {
	return !slices.ContainsFunc(entries, func(e *saved.Entry) bool {
		return e.Unfiled || e.Table != "" || keyOf(e.Options) != keyOf(entries[0].Options)
	})
}

func (o *order) run(outcome call.Outcome) *saved.Run {
	return &saved.Run{Outcome: outcome, Inputs: o.inputs, Origin: o.origin, Seconds: time.Since(o.started).Seconds()}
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
	var orders []*order
	for _, e := range a.Problems() {
		if a.Settings.Fresh || len(done) == len(a.Problems()) || !slices.Contains(done, e) {
			orders = append(orders, p.order(e, a.Complete()))
		}
	}
	p.closeCloud()
	p.closeManual()
	p.dismiss("kept")
	p.browsing, p.trying = false, false
	p.forgetFigures("preview", "posterior", "intervals")
	p.afterRender(func() { scrollTo(element("answers")) })
	p.start(inferring, func(t *task) error {
		var failures []error
		for i, o := range orders {
			p.during(t, func() {
				if t.watch = (watch{order: o}); len(orders) > 1 {
					t.watch = watch{title: fmt.Sprintf("Series %d of %d. ", i+1, len(orders))}
				}
			})
			run, err := p.fulfil(t, o)
			switch {
			case t.ctx.Err() != nil:
				return t.ctx.Err()
			case err != nil && len(a.Problems()) > 1:
				failures = append(failures, fmt.Errorf("%s: %w", o.entry.Name, err))
			case err != nil:
				return err
			default:
				p.during(t, func() { a.Unfinished = ""; p.settle(o, run) })
			}
		}
		return errors.Join(failures...)
	})
}

func (p *page) settle(o *order, run *saved.Run) {
	p.analysis.Settle(o.entry, run)
	p.save()
}

func (p *page) fulfil(t *task, o *order) (run *saved.Run, err error) {
	o.started = time.Now()
	if o.question.Data, o.question.Source.Notes, err = p.read(o.parts); err != nil {
		return nil, err
	}
	outcome, err := lead(p, t, call.Infer, o.question)
	return o.run(outcome), err
}
