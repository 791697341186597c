//go:build js

package app

import (
	"cmp"
	"fmt"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

// lossInterval spaces the points of the loss curve, each of which costs a drawing.
const lossInterval = 2 * time.Second

// A watch is what the page shows of a task's work on one series.
type watch struct {
	// title says which of several series it is.
	title string

	progress call.Progress
	// round counts the batches of fits, each nearer the posterior than the last.
	round int
	// since and doneSince are where the estimate of the time left starts from.
	since     time.Time
	doneSince int

	estimates     []posterior.Estimate
	preview       call.Packed[posterior.Posterior]
	steps, losses []float64
	lossAt        time.Time
	enough        bool
}

func (t *task) advance(progress call.Progress) {
	anew := progress.Stage != t.progress.Stage || progress.Done < t.progress.Done
	if anew && progress.Stage == analysis.Fitting {
		t.round++
	}
	if anew || t.doneSince == 0 {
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
	if progress.Stage == analysis.Fitting && t.round > 1 && t.kind != calibrating {
		text += fmt.Sprint(", round ", t.round)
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

func (p *page) progressView() app.UI {
	t, stopping := p.task, ""
	if t.enough {
		stopping = "Stopping…"
	}
	return stack(
		tight(progressBar(t, "Progress").ID("progress"), hint(t.status()).ID("status")),
		when(t.progress.Stage == analysis.Training, func() app.UI {
			return columns(
				tight(
					app.P().Text("DIRE is learning which features of a series tell this model's parameters apart. "+
						"The network is kept in this browser. If you cancel or close the page, Infer goes on from about where this stopped."),
					hint("A shorter training gives a wider posterior, not a wrong one. Once the loss levels off, little is left to gain. "+
						"To train again, set other training steps under Settings."),
					guarded("enough", "Stop and use what you have", stopping, func() {
						t.enough = true
						ask(p, p.runner, call.Enough, true, func(call.Nothing, error) {})
					}),
				),
				p.lossPlot("loss", t),
			)
		}),
	)
}
