//go:build js

package app

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
)

// tabKey names, in sessionStorage, the analysis that a reload of this tab opens.
const tabKey = "dire-analysis"

// A slot is the place of an analysis in storage. Its saves go one at a time.
type slot struct {
	heading saved.Heading
	saving  bool
	// next is the newest snapshot that waits to be saved.
	next *snapshot
}

func (p *page) title() string {
	a := p.analysis
	title := cmp.Or(a.ModelName(), "analysis")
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
		browser.Persist()
		p.rememberInTab()
		if p.library.open {
			p.listAnalyses()
		}
	})
}

func (p *page) storageFailed(cause string) {
	if !p.library.failed {
		p.notify(notice{topic: "storage", tone: warning, text: "This browser's storage is full or blocked, so your work is not being saved (" + cause +
			"). Everything else still works. Download the project under Analyses before you leave, or make room there."})
	}
	p.library.failed = true
}

func (p *page) rememberInTab() { browser.Remember(tabKey, p.library.slot.heading.ID) }

// resume opens the analysis that this tab had, or else the newest.
func (p *page) resume() {
	had := browser.Recall(tabKey)
	background(p, headings, func(all []saved.Heading, err error) {
		if err != nil {
			p.storageFailed(err.Error())
		}
		if had != "" {
			all = slices.DeleteFunc(all, func(h saved.Heading) bool { return h.ID != had })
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
		p.showAnswer()
	})
}

// showAnswer scrolls to the result, which a narrow screen has below the model.
func (p *page) showAnswer() {
	if p.shownRun() != nil && !p.library.open {
		p.afterRender(func() { scrollTo(element("answers")) })
	}
}

// open puts another analysis on screen.
func (p *page) open(a *saved.Analysis, heading saved.Heading) {
	p.cancel()
	p.leaveServer()
	for _, topic := range []string{"undo", "failure", "copy", "kept"} { // they were about the last one
		p.dismiss(topic)
	}
	p.analysis, p.view = a, newView()
	p.library.slot, p.library.resumed = &slot{heading: heading}, true
	p.rememberInTab()
	p.rejoin()
}

func (p *page) startNew() {
	p.closeManual()
	p.open(saved.New(""), saved.Heading{ID: newID()})
}
