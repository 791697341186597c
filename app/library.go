//go:build js

package app

import (
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
)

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

// duplicate opens a copy of a saved analysis.
func (p *page) duplicate(heading saved.Heading) {
	background(p, func() (stored, error) { return load(heading.ID) }, func(s stored, err error) {
		if err != nil {
			p.complain("“"+heading.Title+"” could not be duplicated", err)
			return
		}
		s.analysis.Name, s.analysis.ServerJob = heading.Title+" (copy)", ""
		p.open(s.analysis, saved.Heading{ID: newID()})
		p.save()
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
			picker("open-project", "Open project files", "Open project files…", true, p.openProjects),
			button("Download the project", p.downloadProject).ID("library-project"),
			p.linkButton("library-share", "Make a link"),
		).Class("ends"),
		when(p.sharing == "library-share", p.linkForm),
		when(len(p.library.headings) > 0, func() app.UI {
			return table("Saved analyses", "", heads("Saved in this browser", "Last change", "Actions"), each(p.library.headings, func(_ int, h saved.Heading) app.UI {
				return app.Tr().Aria("current", h.ID == p.library.slot.heading.ID).Body(
					app.Td().Body(button(h.Title, func() { p.openSaved(h) }).Class("quiet")),
					app.Td().Text(h.Saved.Local().Format("2 Jan 2006, 15:04")),
					app.Td().Body(
						button("Duplicate", func() { p.duplicate(h) }).Class("quiet").Aria("label", "Duplicate "+h.Title),
						button("Delete", func() { p.deleteSaved(h) }).Class("quiet").Aria("label", "Delete "+h.Title),
					),
				)
			}))
		}),
		message(warning, evictionWarning()),
		row(
			hint("Analyses are saved as they change, in this browser only. So are the fits and networks that it computed."),
			button("Clear fits and networks", p.clearCache).Class("quiet"),
		),
	)
}

func (p *page) clearCache() {
	if !js.Global().Call("confirm", "Networks trained in this browser will have to be trained again. Clear them and the stored fits?").Bool() {
		return
	}
	background(p, func() (call.Nothing, error) { return true, eraseCache() }, func(_ call.Nothing, err error) {
		if err != nil {
			p.complain("They could not be cleared", err)
			return
		}
		p.notify(notice{topic: "cleared", tone: good, text: "The stored fits and networks were cleared."})
	})
}
