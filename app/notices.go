//go:build js

package app

import (
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"
)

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
			app.Span().Body(prose(sentence(n.text))),
			row(
				when(n.act != nil, func() app.UI {
					return button(n.action, func() { p.dismiss(n.topic); n.act() })
				}),
				button("Dismiss", func() { p.dismiss(n.topic) }).Class("quiet"),
			),
		).ID("notice-"+n.topic).Class("message spread", n.tone).Role("alert")
	})).Class("notices")
}

// offerUndo replaces any earlier offer, whose change this one builds on.
func (p *page) offerUndo(text string, undo func()) {
	p.notify(notice{topic: "undo", text: text, action: "Undo", act: undo})
}
