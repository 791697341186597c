//go:build js

package app

import (
	"cmp"
	"path"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/browser"
	"github.com/dire-go/dire/internal/browser/call"
)

func (p *page) exportStep() app.UI {
	entry := p.analysis.Entry()
	shown := []*saved.Entry{entry}
	all, scope := shown, ""
	if compared := p.compared(); len(compared) > 1 && !p.analysis.Stale(entry) {
		all, scope = compared, " The report, the table and the JSON cover all series; the others, the one shown."
	}
	document := func(label string, d call.Document, entries []*saved.Entry) app.UI {
		return button(label, func() {
			question := call.Exported{Document: d, Name: p.analysis.Name}
			for _, e := range entries {
				question.Records = append(question.Records, e.Run.Record)
				question.Calibrations = append(question.Calibrations, cmp.Or(e.Run.Calibration, &call.Calibrated{}).Whole)
			}
			download(p, entry.Run.Result.Model+"-"+string(d), p.files, call.Export, question)
		}).ID("export-" + strings.TrimSuffix(string(d), path.Ext(string(d))))
	}
	return step("export-step", "Take it away",
		row(
			document("Report (HTML)", call.Report, all),
			document("Table (CSV)", call.Table, all),
			document("Draws (CSV)", call.Draws, shown),
			document("Result (JSON)", call.JSON, all),
			button("Project file", p.downloadProject).ID("export-project"),
			when(hasNetwork(entry.Run), func() app.UI {
				return button("Network", func() {
					download(p, entry.Run.Result.Model+"-"+entry.Run.Result.Summary+".network", p.runner, call.Network, entry.Run.Record)
				}).ID("export-network")
			}),
			button("Link", func() { p.sharing = !p.sharing }).ID("share").Aria("expanded", p.sharing),
		),
		hint("The report holds the data, figures, checks, a methods paragraph and the command that repeats the run. "+
			"R's posterior package reads the draws. The project file opens here and in the dire command, and so does the network."+scope),
		when(p.sharing, p.linkForm),
	)
}

// download hands the user a worker's answer as a file.
func download[Question any](p *page, name string, w *browser.Worker, c call.Call[Question, []byte], question Question) {
	ask(p, w, c, question, func(data []byte, err error) {
		if err != nil {
			p.complain(name+" could not be made", err)
			return
		}
		browser.Download(name, data)
	})
}
