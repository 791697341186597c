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
			app.Img().Src(browser.AssetAddress("icon.svg")).Alt("").Width(34).Height(34),
			app.H1().Text("DIRE"),
			hint("Likelihood-free inference for time series").Class("tagline"),
		),
		row(
			button("New", p.startNew).ID("new"),
			button("Analyses", p.toggleLibrary).ID("analyses").Aria("expanded", p.library.open),
		),
	)
}

func (p *page) opening() app.UI {
	return app.Section().Class("card opening").Body(
		app.H2().Text("Which parameters could have produced your time series?"),
		app.P().Text("Choose a simulator or write your own, give it an observed series, and DIRE finds the posterior of "+
			"its parameters. It needs no likelihood and runs in this page, offline too: your series goes nowhere."),
		button("Show a worked example", p.showExample).ID("example").Class("primary").Disabled(p.loading > 0),
	)
}

var offlineStates = map[string]string{
	"installing":  "Getting ready to work offline…",
	"ready":       "Ready to work offline.",
	"unavailable": "This browser does not keep the page for offline use here.",
}

func footer() app.UI {
	offline, _ := browser.Installation()
	return app.Footer().Class("hint").Body(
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
