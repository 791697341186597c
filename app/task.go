//go:build js

package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/browser"
	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/pkg/posterior"
)

const (
	// idleTime is how long the runner and its pool keep their memory after a task.
	idleTime = 2 * time.Minute
	// lossInterval spaces the points of the loss curve, each of which costs a drawing.
	lossInterval = 2 * time.Second
)

// The kinds of task.
const (
	inferring   = "inferring"
	overlaying  = "overlaying"
	calibrating = "calibrating"
)

// A task is the long work in progress. There is one at a time.
type task struct {
	kind   string
	ctx    context.Context
	cancel context.CancelFunc
	// title says which of several series it is at.
	title string

	progress call.Progress
	// since and doneSince are where the estimate of the time left starts from.
	since     time.Time
	doneSince int

	estimates     []posterior.Estimate
	preview       call.Packed[posterior.Posterior]
	steps, losses []float64
	lossAt        time.Time
	enough        bool
}

func newTask(kind string) *task {
	ctx, cancel := context.WithCancel(context.Background())
	return &task{kind: kind, ctx: ctx, cancel: cancel}
}

// start runs work in the background as the page's task.
func (p *page) start(kind string, work func(t *task) error) {
	if p.idle != nil {
		p.idle.Stop()
	}
	t := newTask(kind)
	p.task = t
	clear(p.failures)
	p.forgetFigures("loss")
	go func() {
		err := work(t)
		p.during(t, func() {
			if err != nil && !errors.Is(err, context.Canceled) {
				p.failures[kind] = err
			}
			t.cancel()
			p.task = nil
			p.idle = time.AfterFunc(idleTime, p.runner.Stop)
		})
	}()
}

// during makes a change unless the task was cancelled.
func (p *page) during(t *task, change func()) {
	p.later(func() {
		if p.task == t {
			change()
		}
	})
}

func (p *page) cancel() {
	if p.task != nil {
		p.task.cancel()
		p.task = nil
		p.runner.Stop()
	}
}

func (p *page) busyWith(kind string) bool { return p.task != nil && p.task.kind == kind }

// failureOf says why the last task of a kind gave nothing.
func (p *page) failureOf(kind string) app.UI { return message(failure, errorText(p.failures[kind])) }

// lead makes a task's call to the runner, and shows its progress.
func lead[Question, Answer any](p *page, t *task, c call.Call[Question, Answer], question Question) (Answer, error) {
	if err := t.ctx.Err(); err != nil {
		var none Answer
		return none, err
	}
	return browser.Ask(p.runner, c, question, func(progress call.Progress) {
		p.during(t, func() {
			if progress.StorageFailure != "" {
				p.storageFailed(progress.StorageFailure)
			} else {
				t.advance(progress)
			}
		})
	})
}

func (t *task) advance(progress call.Progress) {
	if progress.Stage != t.progress.Stage || progress.Done < t.progress.Done || t.doneSince == 0 {
		t.since, t.doneSince = time.Now(), progress.Done
	}
	if progress.Estimates != nil {
		t.estimates, t.preview = progress.Estimates, progress.Preview
	}
	if progress.Stage == analysis.Training && progress.Loss != 0 && time.Since(t.lossAt) >= lossInterval {
		t.steps, t.losses, t.lossAt = append(t.steps, float64(progress.Done)), append(t.losses, progress.Loss), time.Now()
	}
	t.progress = progress
}

var stageLabels = map[string]string{
	"":                  "Starting",
	analysis.Training:   "Training a network",
	analysis.Simulating: "Simulating",
	analysis.Fitting:    "Fitting",
	analysis.Sampling:   "Sampling",
	analysis.Checking:   "Checking",
}

func (t *task) status() string {
	progress := t.progress
	text := t.title + cmp.Or(stageLabels[progress.Stage], progress.Stage)
	if progress.Total == 0 {
		return text + "…"
	}
	text += fmt.Sprintf(": %s of %s", grouped(progress.Done), grouped(progress.Total))
	if done, spent := progress.Done-t.doneSince, time.Since(t.since); done > 0 && spent > time.Second/2 {
		left := time.Duration(float64(spent) * float64(progress.Total-progress.Done) / float64(done))
		text += ", about " + roughly(left) + " left"
	}
	return text
}

func roughly(d time.Duration) string {
	if d < 10*time.Second {
		return fmt.Sprintf("%d s", d/time.Second+1)
	}
	return duration(d)
}

func progressBar(t *task, name string) app.HTMLProgress {
	bar := app.Progress().Aria("label", name)
	if t.progress.Total > 0 {
		bar.Max(t.progress.Total).Value(t.progress.Done)
	}
	return bar
}

func (p *page) lossPlot(name string, t *task) app.UI {
	return when(len(t.losses) > 1, func() app.UI {
		return p.sketch(name, half, call.Drawing{Figure: call.LossFigure, Steps: t.steps, Losses: t.losses})
	})
}

func (p *page) progressView() app.UI {
	t := p.task
	return stack(
		tight(progressBar(t, "Progress").ID("progress"), hint(t.status()).ID("status")),
		when(t.progress.Stage == analysis.Training, func() app.UI {
			return columns(
				tight(
					app.P().Text("DIRE is learning which features of a series tell this model's parameters apart. "+
						"The network is kept in this browser, so it is trained once."),
					hint("A shorter training gives a wider posterior, not a wrong one. Once the loss levels off, little is left to gain. "+
						"To train again, set other training steps under Settings."),
					row(button("Stop and use what you have", func() {
						t.enough = true
						ask(p, p.runner, call.Enough, true, func(call.Nothing, error) {})
					}).ID("enough").Disabled(t.enough)),
				),
				p.lossPlot("loss", t),
			)
		}),
	)
}
