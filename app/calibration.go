//go:build js

package app

import (
	"fmt"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/diagnose"
)

var calibrationFigures = []struct {
	figure  call.Figure
	caption string
}{
	{call.RanksFigure, "Where the true values fell in their posteriors, as the gap between the share found below each rank (the ECDF) and the share expected. The line should stay inside the grey band."},
	{call.CoverageFigure, "How often intervals held the true value. A line below the band means that they are too narrow."},
	{call.RecoveryFigure, "Each point is one simulated series. The closer they lie to the line, the more a series tells."},
}

func (p *page) calibrationView() app.UI {
	run := p.shownRun()
	return folded("Are the intervals honest?",
		hint("Calibration simulates many series like yours from known parameters, infers each with these settings, "+
			"and counts how often an interval holds the truth. It tests the method, not whether the model suits your series."),
		row(
			p.countField(field{id: "calibration-tasks", label: "Series to simulate", placeholder: "automatic"}, p.calibrationTasks, 20, 10_000,
				func(tasks int) { p.calibrationTasks = tasks }),
			p.taskButton(calibrating, "calibrate", "Check calibration", p.correction(startsWith("calibration-")), func() { p.calibrate(run) }),
		).Class("ends"),
		when(p.busyWith(calibrating), p.progressView),
		p.failureOf(calibrating),
		when(run.Calibration != nil && !p.busyWith(calibrating), func() app.UI { return p.calibrationResult(run.Calibration) }),
	)
}

func (p *page) calibrate(run *saved.Run) {
	question := call.Calibrating{Record: run.Record, Tasks: p.calibrationTasks, Workers: p.workers}
	p.start(calibrating, func(t *task) error {
		calibrated, err := lead(p, t, call.Calibrate, question)
		if err == nil {
			p.during(t, func() { run.Calibration = &calibrated; p.save() })
		}
		return err
	})
}

func (p *page) calibrationResult(c *call.Calibrated) app.UI {
	tone := warning
	if c.Brief.Passed {
		tone = good
	}
	percent := func(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
	titles := []string{"Parameter"}
	for _, coverage := range c.Brief.Parameters[0].Coverage {
		titles = append(titles, percent(coverage.Level)+" interval")
	}
	figures := make([]app.UI, len(calibrationFigures))
	for i, f := range calibrationFigures {
		figures[i] = p.figure("posterior-"+string(f.figure), whole, f.caption, call.Drawing{Figure: f.figure, Calibration: c.Whole})
	}
	return stack(
		message(tone, c.Brief.Verdict),
		table("Coverage", "numbers", heads(titles...), each(c.Brief.Parameters, func(_ int, parameter diagnose.ParameterCalibration) app.UI {
			return app.Tr().Body(app.Td().Text(parameter.Name), each(parameter.Coverage, func(_ int, coverage diagnose.Coverage) app.UI {
				return app.Td().Text(fmt.Sprintf("%s (%s to %s)", percent(coverage.Observed), percent(coverage.Lower), percent(coverage.Upper)))
			}))
		})),
		hint("The share of the "+wording.Grouped(c.Brief.Tasks)+" series whose interval held the truth, and in brackets what chance allows."),
		stack(figures...),
	).ID("calibration")
}
