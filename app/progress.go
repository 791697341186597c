//go:build js

package app

import (
	"cmp"
	"fmt"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

// lossInterval spaces the points of the loss curve, each of which costs a drawing.
const lossInterval = time.Second

// A watch is what the page shows of a task's work on one series.
type watch struct {
	// title says which of several series it is.
	title string

	progress call.Progress
	// pass counts the batches of fits, each nearer the posterior than the last.
	pass int
	// order is the inference in progress, and early its exact result while DIRE is still at work.
	order *order
	early *saved.Run
	// since and doneSince are where the estimate of the time left starts from.
	since     time.Time
	doneSince int

	estimates     []posterior.Estimate
	preview       call.Packed[posterior.Posterior]
	steps, losses []float64
	lossAt        time.Time
	// trained counts the steps of all rounds.
	trained int
	enough  bool
}

func (t *task) advance(progress call.Progress) {
	anew := progress.Stage != t.progress.Stage || progress.Done < t.progress.Done
	if anew && progress.Stage == analysis.Fitting {
		t.pass++
	}
	if anew || t.doneSince == 0 {
		t.since, t.doneSince = time.Now(), progress.Done
	}
	if progress.Early != nil && t.order != nil {
		t.early = t.order.run(*progress.Early)
	}
	if progress.Estimates != nil {
		t.estimates, t.preview = progress.Estimates, progress.Preview
	}
	if progress.Stage == analysis.Training {
		if t.trained += progress.Done; !anew {
			t.trained -= t.progress.Done
		}
	}
	if progress.Stage == analysis.Training && progress.Loss != 0 && time.Since(t.lossAt) >= lossInterval {
		t.steps, t.losses, t.lossAt = append(t.steps, float64(t.trained)), append(t.losses, progress.Loss), time.Now()
	}
	t.progress = progress
}

var stageLabels = map[string]string{
	"":                  "Starting",
	analysis.Training:   "Training a network",
	analysis.Simulating: "Simulating",
	analysis.Fitting:    "Fitting",
	analysis.Sampling:   "Sampling",
	analysis.Verifying:  "Verifying by an exact method",
	analysis.Checking:   "Checking",
}

func (t *task) status() string {
	progress := t.progress
	text := t.title + cmp.Or(stageLabels[progress.Stage], progress.Stage)
	if progress.Round > 0 {
		text += fmt.Sprint(", round ", progress.Round)
	}
	if progress.Stage == analysis.Fitting && t.pass > 1 && t.kind != calibrating {
		text += fmt.Sprint(", pass ", t.pass)
	}
	if progress.Resumed > 0 {
		text += ", resumed at step " + wording.Grouped(progress.Resumed)
	}
	if progress.Total == 0 {
		return text + "…"
	}
	text += fmt.Sprintf(": %s of %s", wording.Grouped(progress.Done), wording.Grouped(progress.Total))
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

func (p *page) progressCard() app.UI {
	t := p.task
	return app.Section().Class("card slim working").Aria("label", "Work in progress").Body(
		when(t.early != nil, func() app.UI {
			return row(
				app.Span().Body(app.Strong().Text("The exact answer is below. "), app.Text("DIRE goes on, to find it a second way, from simulations alone.")),
				button("Keep this answer and stop", func() {
					p.cancel()
					p.settle(t.order, t.early)
				}).ID("keep-early"),
			).Class("spread")
		}),
		p.progressView(),
	)
}

func (p *page) progressView() app.UI {
	t, stopping := p.task, ""
	if t.enough {
		stopping = "Stopping…"
	}
	return tight(
		progressBar(t, "Progress").ID("progress"), hint(t.status()).ID("status"),
		when(t.trained > 0 && (t.progress.Stage == analysis.Training || t.progress.Stage == analysis.Simulating), func() app.UI {
			return p.lazilyFolded("training", "If you cancel or close the page, the training resumes where it stopped", func() app.UI {
				return columns(
					tight(
						app.P().Text("DIRE is learning which features of a series tell this model's parameters apart, where needed in rounds that close in on yours."),
						hint("A shorter training gives a wider posterior, not a wrong one."),
						guarded("enough", "Stop and use what you have", stopping, func() {
							t.enough = true
							ask(p, p.runner, call.Enough, true, func(call.Nothing, error) {})
						}),
					),
					p.lossPlot("loss", t),
				)
			})
		}),
	)
}

// noteTraining remembers that a run has begun to train, so that the page can say that Infer will resume it.
func (p *page) noteTraining(t *task) {
	if a := p.analysis; t.order != nil && t.progress.Stage == analysis.Training && a.Unfinished != t.order.inputs {
		a.Unfinished = t.order.inputs
		p.save()
	}
}
