//go:build js

package app

import (
	"cmp"
	"fmt"
	"slices"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
)

// tabKey names, in sessionStorage, the analysis that a reload of this tab opens.
const tabKey = "dire-analysis"

// A library is the page's view of the saved analyses.
type library struct {
	open bool
	// resumed is set once the page knows which analysis to start with.
	resumed  bool
	headings []saved.Heading
	slot     *slot
	// failed is set while the browser refuses to store.
	failed bool
}

// A slot is the place of an analysis in storage. Its saves go one at a time.
type slot struct {
	heading saved.Heading
	saving  bool
	// next is the newest snapshot that waits to be saved.
	next *snapshot
}

func (p *page) title() string {
	a := p.analysis
	title := cmp.Or(p.description().Name, "own model")
	switch len(a.Entries) {
	case 0:
	case 1:
		title += " on " + a.Entries[0].Name
	default:
		title += fmt.Sprintf(" on %d series", len(a.Entries))
	}
	return cmp.Or(a.Name, title)
}

// save stores the analysis. Whatever changes it calls save.
func (p *page) save() {
	s, err := snapshotOf(p.analysis, p.title())
	if err != nil {
		p.storageFailed(err.Error())
		return
	}
	p.library.slot.next = &s
	p.flush(p.library.slot)
}

func (p *page) flush(at *slot) {
	if at.saving || at.next == nil {
		return
	}
	s, last := *at.next, at.heading
	at.saving, at.next = true, nil
	background(p, func() (saved.Heading, error) { return store(s, last) }, func(heading saved.Heading, err error) {
		at.saving = false
		defer p.flush(at)
		if err != nil {
			p.storageFailed(err.Error())
			return
		}
		at.heading, p.library.failed = heading, false
		if heading.ID != last.ID {
			p.notify(notice{topic: "copy", text: "Another tab changed this analysis, so this tab goes on with a copy. Both are under Analyses."})
		}
		p.rememberInTab()
		if p.library.open {
			p.listAnalyses()
		}
	})
}

func (p *page) storageFailed(cause string) {
	if !p.library.failed {
		p.notify(notice{topic: "storage", tone: warning, text: "This browser's storage is full or blocked, so your work is not being saved (" + cause +
			"). Everything else still works. Download the project file under Analyses before you leave, or make room there."})
	}
	p.library.failed = true
}

func (p *page) rememberInTab() { site().Call("remember", tabKey, p.library.slot.heading.ID) }

// resume opens the analysis that this tab had, or else the newest.
func (p *page) resume() {
	had := js.Global().Get("sessionStorage").Call("getItem", tabKey)
	background(p, headings, func(all []saved.Heading, err error) {
		if err != nil {
			p.storageFailed(err.Error())
		}
		if had.Truthy() {
			all = slices.DeleteFunc(all, func(h saved.Heading) bool { return h.ID != had.String() })
		}
		if len(all) == 0 {
			p.library.resumed = true
			return
		}
		p.openSaved(all[0])
	})
}

func (p *page) openSaved(heading saved.Heading) {
	background(p, func() (stored, error) { return load(heading.ID) }, func(s stored, err error) {
		p.library.resumed = true
		if err != nil {
			p.complain("“"+heading.Title+"” could not be opened", err)
			return
		}
		p.open(s.analysis, s.heading)
	})
}

// open puts another analysis on screen.
func (p *page) open(a *saved.Analysis, heading saved.Heading) {
	p.cancel()
	p.leaveServer()
	p.dismiss("undo")
	p.dismiss("failure")
	p.analysis, p.view = a, newView()
	p.library.slot, p.library.resumed = &slot{heading: heading}, true
	p.rememberInTab()
	p.rejoin()
}

func (p *page) startNew() {
	p.open(saved.New(p.catalog.Models[0].Name), saved.Heading{ID: newID()})
}

func (p *page) toggleLibrary() {
	if p.library.open = !p.library.open; p.library.open {
		p.listAnalyses()
	}
}

func (p *page) listAnalyses() {
	background(p, headings, func(all []saved.Heading, _ error) { p.library.headings = all }) // saving reports a failure
}

func (p *page) deleteSaved(heading saved.Heading) {
	if heading.ID == p.library.slot.heading.ID {
		p.library.slot.next = nil
		p.startNew()
	}
	background(p, func() (stored, error) {
		s, _ := load(heading.ID) // a damaged one can be deleted too
		return s, erase(heading.ID)
	}, func(s stored, err error) {
		defer p.listAnalyses()
		switch {
		case err != nil:
			p.complain("“"+heading.Title+"” could not be deleted", err)
		case s.analysis != nil:
			p.notify(notice{topic: "deleted", text: "Deleted “" + heading.Title + "”", action: "Undo", act: func() {
				p.open(s.analysis, s.heading)
				p.save()
			}})
		}
	})
}

func (p *page) libraryCard() app.UI {
	a := p.analysis
	return app.Section().ID("library").Class("card").Body(
		app.H2().Text("Analyses"),
		row(
			p.textField(field{id: "name", label: "Name of this analysis", placeholder: p.title()}, a.Name, func(name string) error {
				a.Name = name
				p.save()
				return nil
			}).Class("wide"),
			picker("open-project", "Open a project file", "Open a project file…", false, p.openProject),
			button("Download the project file", p.downloadProject).ID("library-project"),
		).Class("ends"),
		when(len(p.library.headings) > 0, func() app.UI {
			return table("Saved analyses", "", heads("Saved in this browser", "Last change", "Remove"), each(p.library.headings, func(_ int, h saved.Heading) app.UI {
				return app.Tr().Aria("current", h.ID == p.library.slot.heading.ID).Body(
					app.Td().Body(button(h.Title, func() { p.openSaved(h) }).Class("quiet")),
					app.Td().Text(h.Saved.Local().Format("2 Jan 2006, 15:04")),
					app.Td().Body(button("Delete", func() { p.deleteSaved(h) }).Class("quiet").Aria("label", "Delete "+h.Title)),
				)
			}))
		}),
		row(
			hint("Analyses are saved as they change, in this browser only. So are the fits and networks that it computed."),
			button("Clear fits and networks", func() {
				if js.Global().Call("confirm", "Networks trained in this browser will have to be trained again. Clear them and the stored fits?").Bool() {
					background(p, func() (bool, error) { return true, eraseCache() }, func(_ bool, err error) {
						if err != nil {
							p.complain("They could not be cleared", err)
						} else {
							p.notify(notice{topic: "cleared", tone: good, text: "The stored fits and networks were cleared."})
						}
					})
				}
			}).Class("quiet"),
		),
	)
}
