//go:build js

package app

import (
	"slices"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/analysis"
)

// site is the object that boot.js keeps for the page.
func site() js.Value { return js.Global().Get("dire") }

func (p *page) header() app.UI {
	return app.Header().Class("row spread").Body(
		row(
			app.Img().Src(site().Get("assets").Get("icon.svg").String()).Alt("").Width(34).Height(34),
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
	return app.Footer().Class("hint").Body(
		app.Span().ID("offline").Text(offlineStates[site().Get("offline").String()]),
		app.Text(" DIRE "+analysis.Version+", after Dinev and Gutmann (2018), “Dynamic Likelihood-free Inference via Ratio Estimation”."),
	)
}

// A notice is a message that stays in sight until it is dismissed.
type notice struct {
	// topic lets a notice replace an earlier one.
	topic, tone, text string
	// action labels a button that calls act, if it is set.
	action string
	act    func()
}

func (p *page) notify(n notice) {
	p.dismiss(n.topic)
	p.notices = append(p.notices, n)
}

func (p *page) dismiss(topic string) {
	p.notices = slices.DeleteFunc(p.notices, func(n notice) bool { return n.topic == topic })
}

// complain tells the user that something they asked for failed.
func (p *page) complain(what string, err error) {
	p.notify(notice{topic: "failure", tone: failure, text: what + ": " + err.Error()})
}

func (p *page) noticeList() app.UI {
	return tight(each(p.notices, func(_ int, n notice) app.UI {
		return row(
			app.Span().Text(sentence(n.text)),
			row(
				when(n.act != nil, func() app.UI {
					return button(n.action, func() { p.dismiss(n.topic); n.act() })
				}),
				button("Dismiss", func() { p.dismiss(n.topic) }).Class("quiet"),
			),
		).ID("notice-"+n.topic).Class("message spread", n.tone).Role("alert")
	})).Class("notices")
}

func (p *page) announceUpdate() {
	if site().Get("update").Bool() {
		p.notify(notice{
			topic: "update", text: "A new version of DIRE is ready. Reloading keeps your saved analyses and finished fits.",
			action: "Reload", act: func() { site().Call("reload") },
		})
	}
}
