//go:build js

package app

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func (p *page) exportCard() app.UI {
	entry, covered := p.analysis.Problem(), p.currentEntries()
	if len(covered) == 0 {
		covered = []*saved.Entry{entry}
	}
	shown := slices.Contains(covered, entry)
	return card("export-step", "Take it away",
		row(
			p.documentButton("Report (HTML)", call.Report, covered...),
			p.documentButton("Table (CSV)", call.Table, covered...),
			when(shown, func() app.UI { return p.documentButton("Draws (CSV)", call.Draws, entry) }),
			when(shown && len(entry.Run.Forecast) > 0, func() app.UI { return p.documentButton("Forecast (CSV)", call.Forecast, entry) }),
			when(shown && entry.Run.States, func() app.UI { return p.documentButton("Hidden states (CSV)", call.States, entry) }),
			p.documentButton("Result (JSON)", call.JSON, covered...),
			button(p.projectLabel(), p.downloadProject).ID("export-project"),
			p.linkButton("share", "Link"),
		),
		app.Div().ID("export-scope").Body(p.exportScope(covered)),
		when(p.sharing == "share", p.linkForm),
		hint("The report holds the data, figures, checks, a methods paragraph and the command that repeats the run. "+
			"R's posterior package reads the draws. A project file opens here and in the dire command."),
	)
}

// exportScope says what the exports leave out.
func (p *page) exportScope(covered []*saved.Entry) app.UI {
	const others = " The other files are those of the series shown, and the ZIP has a project file for every series."
	switch a := p.analysis; {
	case a.Stale(covered[0]):
		return message(warning, "The report, the table, the draws and the JSON are of the stale result above. "+
			"A project file has the present settings and series, without a stale result.")
	case len(covered) < len(a.Problems()):
		return message(warning, fmt.Sprintf("The report, the table and the JSON cover %d of the %d series: those whose results are up to date.",
			len(covered), len(a.Entries))+others)
	case len(covered) > 1:
		return hint(fmt.Sprintf("The report, the table and the JSON cover all %d series.", len(covered)) + others)
	}
	return app.Text("")
}

func (p *page) documentButton(label string, d call.Document, entries ...*saved.Entry) app.UI {
	return button(label, func() {
		question := call.Exported{Document: d, Name: p.analysis.Name, Methods: p.description().MethodInfos}
		for _, e := range entries {
			question.Records = append(question.Records, e.Run.Record)
			question.Calibrations = append(question.Calibrations, cmp.Or(e.Run.Calibration, &call.Calibrated{}).Whole)
		}
		download(p, entries[0].Run.Result.Model+"-"+string(d), p.files, call.Export, question)
	}).ID("export-" + strings.TrimSuffix(string(d), path.Ext(string(d))))
}

// download hands the user a worker's answer as a file.
func download[Question any](p *page, name string, w *browser.Worker, c call.Call[Question, []byte], question Question) {
	p.deliver(name, func() ([]byte, error) { return browser.Ask(w, c, question, nil) })
}

func (p *page) deliver(name string, content func() ([]byte, error)) {
	background(p, content, func(data []byte, err error) {
		if err != nil {
			p.complain(name+" could not be made", err)
			return
		}
		browser.Download(name, data)
	})
}

// projectLabel names what downloadProject gives.
func (p *page) projectLabel() string {
	if len(p.analysis.Problems()) > 1 {
		return "Project files (ZIP)"
	}
	return "Project file"
}
