//go:build js

package app

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/pkg/analysis"
)

func (p *page) header() app.UI {
	return app.Header().Class("row spread").Body(
		row(
			app.Img().Src(browser.AssetAddress("icon.svg")).Alt("").Width(30).Height(30),
			app.H1().Text("DIRE"),
			hint("From a time series to a model's parameters").Class("tagline"),
		),
		app.Nav().Class("row").Body(
			button("New", p.startNew).ID("new"),
			button("Analyses", p.toggleLibrary).ID("analyses").Aria("expanded", p.library.open),
			button("Manual", func() {
				if p.manual.topic != "" {
					p.closeManual()
				} else {
					p.openManual("", "")
				}
			}).ID("open-manual").Aria("expanded", p.manual.topic != ""),
		),
	)
}

func (p *page) opening() app.UI {
	offer, _ := p.offer(exampleModel)
	return app.Section().Class("opening").Body(
		stack(
			app.H2().Text("Which parameters could have produced your time series?"),
			app.P().Text("Drop a spreadsheet and pick a model, or write your own. DIRE fits it, says whether to trust the fit, "+
				"and forecasts. It all runs in this page, offline too: your data go nowhere."),
			row(button("Show an outbreak, fitted", p.showExample).ID("example").Class("primary").Disabled(p.loading > 0)),
		),
		thumbnail(offer),
	)
}

// evictionWarning says so when the browser has refused to keep the analyses for good.
func evictionWarning() string {
	if !browser.MayEvict() {
		return ""
	}
	return "This browser refused to keep your analyses for good, and may delete them when space runs short. A project file is the copy that lasts."
}

var offlineStates = map[string]string{
	"installing":  "Getting ready to work offline…",
	"ready":       "Ready to work offline.",
	"unavailable": "This browser does not keep the page for offline use here.",
}

func footer() app.UI {
	offline, _ := browser.Installation()
	return app.Footer().Class("hint").Body(
		app.P().ID("eviction").Text(evictionWarning()),
		app.Span().ID("offline").Text(offlineStates[offline]),
		app.Text(" DIRE "+analysis.Version+", after Dinev and Gutmann (2018), “Dynamic Likelihood-free Inference via Ratio Estimation”."),
	)
}

func (p *page) announceUpdate() {
	if _, update := browser.Installation(); update {
		p.notify(notice{
			topic: "update", text: "A new version of DIRE is ready. Reloading keeps your saved analyses and finished fits.",
			action: "Reload", act: browser.Reload,
		})
	}
}
