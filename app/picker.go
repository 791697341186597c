//go:build js

package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// ownModel is the value of the select's option for a file of the user's own.
const ownModel = "own"

func (p *page) offer(name string) (call.Offer, bool) {
	if i := slices.IndexFunc(p.catalog.Models, func(o call.Offer) bool { return o.Name == name }); i >= 0 {
		return p.catalog.Models[i], true
	}
	return call.Offer{}, false
}

// fields groups the catalog's models.
func (p *page) fields() (groups [][]call.Offer) {
	for i, o := range p.catalog.Models {
		if i == 0 || o.Field != p.catalog.Models[i-1].Field {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], o)
	}
	return groups
}

// chosenModel returns the select's value. A gallery's file stays that model, however edited, until it gets another name.
func (p *page) chosenModel() string {
	name := p.analysis.ModelName()
	if offer, known := p.offer(name); p.analysis.Own && (!known || offer.BuiltIn) {
		return ownModel
	}
	return name
}

func (p *page) modelSelect() app.UI {
	chosen := p.chosenModel()
	item := func(value, label string) app.HTMLOption {
		return app.Option().Value(value).Selected(value == chosen).Text(label)
	}
	return row(
		app.Select().ID("model").Aria("label", "Model").
			OnChange(on(func(event js.Value) { p.chooseModel(event.Get("target").Get("value").String()) })).
			Body(
				when(chosen == "", func() app.UI { return item("", "Choose a model…").Disabled(true) }),
				each(p.fields(), func(_ int, offers []call.Offer) app.UI {
					return app.OptGroup().Label(offers[0].Field).Body(each(offers, func(_ int, o call.Offer) app.UI { return item(o.Name, o.Title) }))
				}),
				item(ownModel, "Your own model…"),
			),
		button("Browse", func() {
			if p.browsing = !p.browsing; p.browsing {
				p.closeManual()
				p.reveal("gallery")
			}
		}).ID("browse").Aria("expanded", p.browsing),
	).Class("joined")
}

func (p *page) chooseModel(name string) {
	p.browsing = false
	switch offer, known := p.offer(name); {
	case name == p.chosenModel():
	case offer.BuiltIn:
		p.changeModel(func(a *saved.Analysis) { a.Own, a.Settings.Model = false, name })
	case known:
		p.useFile(offer.Text)
	default:
		p.useFile(cmp.Or(p.analysis.Draft, starter))
	}
	p.edit(name == ownModel)
}

// galleryCard shows every model with a picture.
func (p *page) galleryCard() app.UI {
	return card("gallery", "Models to start from",
		hint("Each picture is a simulated series. Choose a model to try it on that sample, or on your own data."),
		app.Div().Class("shelves").Body(each(p.fields(), func(_ int, offers []call.Offer) app.UI {
			return tight(
				app.H3().Class("label").Text(offers[0].Field),
				app.Div().Class("tiles").Body(each(offers, func(_ int, o call.Offer) app.UI {
					return p.tile(o, o.About, func() { p.chooseModel(o.Name); p.reveal("model-step") })
				})),
			)
		})),
		row(
			button("Write your own model", func() { p.chooseModel(ownModel); p.reveal("model-step") }),
			when(p.browsing, func() app.UI { return button("Close", func() { p.browsing = false }).Class("quiet") }),
		),
	)
}

func (p *page) tile(o call.Offer, text string, choose func()) app.UI {
	return app.Button().Type("button").Class("tile").DataSet("model", o.Name).Aria("current", o.Name == p.chosenModel()).
		OnClick(on(func(js.Value) { choose() })).
		Body(thumbnail(o), app.Strong().Text(o.Title), app.Span().Class("hint").Body(prose(text)))
}

func thumbnail(o call.Offer) app.UI {
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg viewBox="0 0 %d %d" preserveAspectRatio="none" aria-hidden="true">`, call.PictureWidth, call.PictureHeight)
	for _, path := range o.Picture {
		svg.WriteString(`<path d="` + path + `"/>`) // the build wrote it, of numbers alone
	}
	return app.Raw(svg.String() + "</svg>")
}
