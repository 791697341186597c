//go:build js

package app

import (
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
)

func (p *page) forecastView(run *saved.Run) app.UI {
	return tight(
		row(
			app.H3().Text("Forecast"),
			when(p.currentRun() != nil && (p.task == nil || p.busyWith(forecasting)), func() app.UI { return p.horizonField(run) }),
		).Class("spread"),
		when(p.busyWith(forecasting), p.progressView),
		p.failureOf(forecasting),
		when(len(run.Forecast) > 0, func() app.UI { return forecastTable(run) }),
		hint(aboutForecast(run)).ID("forecast-note"),
	)
}

func aboutForecast(run *saved.Run) string {
	approximate, checks := run.Result.Course.Approximate, run.Result.Checks
	about := "What the next observations would be, given your series."
	switch {
	case len(run.Forecast) == 0 && approximate && checks != nil && checks.Trust == diagnose.Unsound:
		return "Simulations give no forecast from a posterior that is not to be trusted."
	case len(run.Forecast) == 0:
		return "There is none: the model could not be simulated beyond your series."
	case approximate:
		about = "This forecast is approximate: it comes from simulations alone, which do not follow your series row by row as the exact method does."
	}
	if len(run.InputNames) > 0 {
		about += " Beyond the file's last row it holds " + wording.Listed(run.InputNames) +
			" unchanged. For another scenario, end the file with rows that have inputs and no observation."
	}
	if run.ForecastCut {
		about += " The table has its start, and the download all of it."
	}
	return about
}

func (p *page) horizonField(run *saved.Run) app.UI {
	setting := declared("horizon")
	f := field{id: setting.Flag, label: setting.Label + ", in rows", placeholder: "automatic"}
	return p.textField(f, setting.Text(p.analysis.Settings), func(text string) error {
		if err := setting.Set(&p.analysis.Settings, text); err != nil {
			return err
		}
		p.save()
		p.cancel()
		question := call.Extension{Record: run.Record, Horizon: p.analysis.Settings.Horizon, Workers: p.workers}
		p.start(forecasting, func(t *task) error {
			outcome, err := lead(p, t, call.Extend, question)
			if err == nil {
				p.during(t, func() { run.Outcome = outcome; p.save() })
			}
			return err
		})
		return nil
	}).Class("inline")
}

// forecastTable has a row for each time. Several tracks follow each other, and are named by what sets them apart.
func forecastTable(run *saved.Run) app.UI {
	first, titles := run.Forecast[0], []string{"Time", "Mean", "SD", "95% interval"}
	byColumn := slices.ContainsFunc(run.Forecast, func(t posterior.Track) bool { return t.Name != first.Name })
	bySeries := len(run.Result.Series) > 1
	if byColumn {
		titles = append(titles, "Column")
	}
	if bySeries {
		titles = append(titles, "Series")
	}
	var rows []app.UI
	for _, track := range run.Forecast {
		for i, time := range track.Times {
			const digits = 2
			scale := posterior.Estimate{SD: track.SD[i], Lower: track.Lower[i], Upper: track.Upper[i]}.Scale()
			bounds := wording.RoundedAlike(scale, digits, track.Lower[i], track.Upper[i])
			cells := []string{time, wording.Rounded(track.Mean[i], scale, digits), wording.Rounded(track.SD[i], scale, digits), bounds[0] + " to " + bounds[1]}
			if byColumn {
				cells = append(cells, track.Name)
			}
			if bySeries && track.Series < len(run.Result.Series) {
				cells = append(cells, run.Result.Series[track.Series])
			}
			rows = append(rows, app.Tr().Body(each(cells, func(_ int, cell string) app.UI { return app.Td().Text(cell) })))
		}
	}
	return table("Forecast", "numbers", heads(titles...), rows...).Class("short")
}
