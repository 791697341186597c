//go:build js

package app

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/posterior"
)

func (p *page) forecastView(run *saved.Run) app.UI {
	about := "What the next observations would be, given your series."
	if run.Result.Course.Approximate {
		about = "This forecast is approximate: it comes from simulations alone, which do not follow your series row by row as the exact method does."
	}
	if run.ForecastCut {
		about += " The table has its start, and the download all of it."
	}
	return tight(
		row(
			app.H3().Text("Forecast"),
			when(p.currentRun() != nil && (p.task == nil || p.busyWith(forecasting)), func() app.UI { return p.horizonField(run) }),
		).Class("spread"),
		when(p.busyWith(forecasting), p.progressView),
		p.failureOf(forecasting),
		when(len(run.Forecast) > 0, func() app.UI { return forecastTable(run) }),
		when(len(run.Forecast) > 0, func() app.UI { return hint(about) }),
	)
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

// forecastTable has a row for each time. Several tracks follow each other, and are named.
func forecastTable(run *saved.Run) app.UI {
	several := len(run.Forecast) > 1
	titles := []string{"Time", "Mean", "SD", "95% interval"}
	if several {
		titles = append(titles, "Of")
	}
	var rows []app.UI
	for _, track := range run.Forecast {
		for i, time := range track.Times {
			text := func(value float64) string { return wording.Rounded(value, track.SD[i], 2) }
			cells := []string{time, text(track.Mean[i]), text(track.SD[i]), text(track.Lower[i]) + " to " + text(track.Upper[i])}
			if several {
				cells = append(cells, trackName(run, track))
			}
			rows = append(rows, app.Tr().Body(each(cells, func(_ int, cell string) app.UI { return app.Td().Text(cell) })))
		}
	}
	return table("Forecast", "numbers", heads(titles...), rows...).Class("short")
}

func trackName(run *saved.Run, track posterior.Track) string {
	if names := run.Result.Series; track.Series < len(names) {
		return track.Name + ", " + names[track.Series]
	}
	return track.Name
}
