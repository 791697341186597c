//go:build js

package app

import (
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/browser/call"
)

// linkPrefix starts the fragment of an address that carries a project.
const linkPrefix = "#project="

func (p *page) linkForm() app.UI {
	whole := p.project()
	linked := call.Project{Settings: whole.Settings}
	linked.Settings.Network = nil
	if p.shareSeries {
		linked.Series, linked.Truth = whole.Series, whole.Truth
	}
	p.link.follow(p, linked, asking(p.models, call.MakeLink))
	address := ""
	if p.link.current && p.link.err == nil {
		location := js.Global().Get("location")
		address = location.Get("origin").String() + location.Get("pathname").String() + linkPrefix + p.link.answer
	}
	f := field{id: "link", label: "Address", about: "It carries the model and the settings in the part that is never sent to a server."}
	return tight(
		f.around(app.Input().ID(f.id).Type("text").ReadOnly(true).Value(address).Aria("describedby", f.id+"-note").
			OnFocus(on(func(js.Value) { element(f.id).Call("select") })), errorText(p.link.err)),
		row(
			button("Copy", func() {
				element(f.id).Call("select")
				// Unlike navigator.clipboard, this works on a plain http address too.
				js.Global().Get("document").Call("execCommand", "copy")
			}).Disabled(address == ""),
			checkbox("share-series", "Include the series", p.shareSeries, func(include bool) { p.shareSeries = include }),
		),
	).Class("well")
}

// followLink opens the project in the page's address, if there is one.
func (p *page) followLink() bool {
	location := js.Global().Get("location")
	link, found := strings.CutPrefix(location.Get("hash").String(), linkPrefix)
	if found {
		// A reload goes on with the analysis and does not open the link again.
		js.Global().Get("history").Call("replaceState", nil, "", location.Get("pathname"))
		ask(p, p.models, call.OpenLink, link, p.adopter("The link could not be opened"))
	}
	return found
}
