//go:build js

package app

import (
	"slices"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// A manual is the page's view of the documentation, which the build turns into HTML.
type manual struct {
	// topic is empty while the manual is closed.
	topic string
	// anchor is the heading to go to once the text is there.
	anchor string
	text   derived[string, string]
}

func (p *page) openManual(topic, anchor string) {
	if !slices.ContainsFunc(p.catalog.Manual, func(t call.Topic) bool { return t.Name == topic }) {
		topic = p.catalog.Manual[0].Name
	}
	p.manual.topic, p.manual.anchor = topic, anchor
	p.reveal("manual")
}

func (p *page) closeManual() { p.manual.topic = "" }

// followManualLink opens the place that a fragment names, if it is the manual's.
func (p *page) followManualLink(fragment string) {
	if place, found := strings.CutPrefix(fragment, call.ManualLink); found {
		topic, anchor, _ := strings.Cut(place, "/")
		p.openManual(topic, anchor)
	}
}

// catchManualLinks keeps go-app from treating a link within the manual as another page.
func (p *page) catchManualLinks() {
	browser.Listen(js.Global().Get("document"), "click", func(event js.Value) {
		if link := closest(event, `a[href^="`+call.ManualLink+`"]`); link.Truthy() {
			event.Call("preventDefault")
			event.Call("stopPropagation")
			fragment := link.Call("getAttribute", "href").String()
			p.later(func() { p.followManualLink(fragment) })
		}
	})
}

func (p *page) manualButton(label, topic, anchor string) app.HTMLButton {
	return button(label, func() { p.openManual(topic, anchor) }).Class("quiet")
}

func (p *page) manualCard() app.UI {
	m := &p.manual
	m.text.follow(p, m.topic, func(topic string) (string, error) {
		text, err := browser.Asset(call.TopicAsset(topic))
		return string(text), err
	})
	if m.text.current && m.anchor != "" {
		p.reveal(call.HeadingPrefix + m.anchor)
		m.anchor = ""
	}
	topics := make([]option, len(p.catalog.Manual))
	for i, t := range p.catalog.Manual {
		topics[i] = option{t.Name, t.Title}
	}
	return app.Section().ID("manual").TabIndex(-1).Class("card").Aria("label", "Manual").Body(
		row(
			selectField(field{id: "topic", label: "Manual"}, topics, m.topic, func(topic string) { m.topic = topic }).Class("inline"),
			button("Close the manual", func() { p.closeManual(); p.reveal("answers") }),
		).Class("spread pinned"),
		message(failure, errorText(m.text.err)),
		// The build made it from the project's own docs.
		app.Div().Class("manual").Aria("busy", !m.text.current).Body(app.Raw("<article>"+m.text.answer+"</article>")),
	)
}
