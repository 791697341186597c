//go:build js

package app

import (
	"fmt"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// linkPrefix starts the fragment of an address that carries a project.
const linkPrefix = "#project="

// A linking is what a link is made of. Inputs identifies its series, if it has any.
type linking struct {
	Project call.Project
	Inputs  string
}

func (p *page) linkButton(id, label string) app.UI {
	return toggle(id, label, p.sharing, func(open string) { p.sharing = open })
}

func (p *page) linkForm() app.UI {
	a, entry := p.analysis, p.analysis.Entry()
	withSeries := p.shareSeries && entry != nil
	linked := linking{Project: call.Project{Name: a.Name, Settings: a.Complete()}}
	linked.Project.Settings.Network = nil
	var parts []part
	if withSeries {
		problem := a.Problem()
		parts, linked.Inputs = p.partsOf(problem), a.Inputs(problem)
		linked.Project.SeriesName, linked.Project.Truth = entry.Name, p.truthOf(entry)
	}
	p.link.follow(p, linked, func(l linking) (text string, err error) {
		if l.Project.Data, _, err = p.read(parts); err != nil {
			return "", fmt.Errorf("the series cannot be read yet (%w): settle that first, or leave it out", err)
		}
		return browser.Ask(p.models, call.MakeLink, l.Project, nil)
	})
	refusal, address := errorText(p.link.err), ""
	if p.link.current && refusal == "" {
		location := js.Global().Get("location")
		address = location.Get("origin").String() + location.Get("pathname").String() + linkPrefix + p.link.answer
	}
	f := field{id: "link", label: "Address", about: "It carries the model and the settings in the part that is never sent to a server."}
	if a.Network.ID != "" || p.wantsTraining() {
		f.about += " The network is too large for it: to pass that on, send the project file."
	}
	include := "Include the series"
	if len(a.Problems()) > 1 {
		include = fmt.Sprintf("Include the series shown (a link holds one of the %d)", len(a.Entries))
	}
	return tight(
		f.around(app.Input().ID(f.id).Type("text").ReadOnly(true).Value(address).Aria("describedby", f.id+"-note").
			OnFocus(on(func(js.Value) { element(f.id).Call("select") })), refusal),
		row(
			button("Copy", func() {
				element(f.id).Call("select")
				// Unlike navigator.clipboard, this works on a plain http address too.
				if js.Global().Get("document").Call("execCommand", "copy").Bool() {
					p.copied = address
				}
			}).Disabled(address == "").Aria("describedby", f.id+"-note"),
			when(entry != nil, func() app.UI {
				return checkbox("share-series", include, p.shareSeries, func(checked bool) { p.shareSeries = checked })
			}),
			when(address != "" && p.copied == address, func() app.UI { return app.Span().Class("badge", good).Role("status").Text("Copied") }),
		),
	).Class("well")
}

// followLink opens the project in the page's address, if there is one.
func (p *page) followLink() bool {
	location := js.Global().Get("location")
	p.followManualLink(location.Get("hash").String())
	link, found := strings.CutPrefix(location.Get("hash").String(), linkPrefix)
	if found {
		// A reload goes on with the analysis and does not open the link again.
		js.Global().Get("history").Call("replaceState", nil, "", location.Get("pathname"))
		ask(p, p.models, call.OpenLink, link, p.adopter("The link could not be opened"))
	}
	return found
}
