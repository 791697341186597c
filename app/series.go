//go:build js

package app

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// The panels that give a series without a file.
const (
	pastePanel    = "paste"
	simulatePanel = "simulate"
)

func (p *page) dataCard() app.UI {
	entry := p.analysis.Entry()
	return step("series-step", "Data",
		p.dropZone(entry),
		when(p.panel == pastePanel, p.pasteForm),
		when(p.panel == simulatePanel && p.hasModel(), p.simulateForm),
		message(failure, strings.Join(p.refusals, "\n")),
		when(len(p.analysis.Entries) > 1, p.entryChooser),
		when(entry != nil, func() app.UI { return p.readingView(entry) }),
	)
}

func (p *page) dropZone(entry *saved.Entry) app.UI {
	label := app.P().Body(app.Strong().Text("Drop one or more files here"), app.Br(),
		app.Span().Class("hint").Text("A spreadsheet, CSV, text, JSON or NumPy"))
	zone := app.Div().ID("drop").Class("row drop")
	if entry != nil {
		label = app.P().Body(app.Strong().ID("series-name").Text(entry.Name), app.Br(), app.Span().ID("extent").Class("hint").Body(
			when(p.reading.answer.Series.ID != "", func() app.UI { return app.Text(extent(p.reading.answer)) }),
			when(entry.Truth != nil, func() app.UI { return badge(accent, "Simulated") }),
		))
		zone.Class("filled")
	}
	if p.dragging {
		zone.Class("over")
	}
	return zone.
		OnDragEnter(on(func(js.Value) { p.dragging = true })).
		OnDragLeave(on(func(event js.Value) {
			p.dragging = element("drop").Call("contains", event.Get("relatedTarget")).Bool()
		})).
		OnDrop(on(func(event js.Value) {
			p.dragging = false
			p.takeFiles(listed(event.Get("dataTransfer").Get("files")))
		})).
		Body(label, row(
			picker("observed", "Observed series", "Choose files…", true, p.takeFiles),
			toggle(pastePanel, "Paste", p.panel, p.openPanel),
			when(p.hasModel(), func() app.UI { return toggle(simulatePanel, "Simulate", p.panel, p.openPanel) }),
		))
}

func (p *page) openPanel(panel string) {
	p.panel = panel
	p.forgetMistakes("simulate-")
}

func (p *page) pasteForm() app.UI {
	f := field{id: "pasted", label: "Pasted text", about: "Cells from a spreadsheet, output from a console, or one number a line."}
	return tight(
		f.around(app.Textarea().ID(f.id).Rows(6).Attr("spellcheck", "false").Aria("describedby", f.id+"-note"), ""),
		row(button("Use this text", func() {
			text := element(f.id).Get("value").String()
			p.take(nil, func() (*saved.Entry, error) {
				return &saved.Entry{Name: "pasted.txt", File: named([]byte(text)), Unfiled: true}, nil
			})
		}).ID("use-pasted")),
	).Class("well")
}

func (p *page) takeFiles(files []js.Value) {
	if len(files) > call.MaxSeries {
		p.refusals = []string{fmt.Sprintf("an analysis takes at most %d series, not %d: use dire infer for more", call.MaxSeries, len(files))}
		return
	}
	if slices.ContainsFunc(files, isProject) {
		p.openProjects(files)
		return
	}
	var sources []func() (*saved.Entry, error)
	for _, file := range files {
		sources = append(sources, func() (*saved.Entry, error) {
			data, err := contentOf(file, series.MaxBytes)
			return &saved.Entry{Name: file.Get("name").String(), File: named(data)}, err
		})
	}
	p.take(nil, sources...)
}

// take puts new series in place of the present ones, then calls then if it is
// set. What no option can make readable is refused, and replaces nothing.
func (p *page) take(then func(), sources ...func() (*saved.Entry, error)) {
	a, d := p.analysis, p.description()
	p.loading++
	go func() {
		var (
			entries  []*saved.Entry
			refusals []string
		)
		for _, source := range sources {
			entry, err := source()
			if err == nil {
				err = p.probe(entry, d)
			}
			if err != nil {
				refusals = append(refusals, entry.Name+": "+err.Error())
			} else {
				entries = append(entries, entry)
			}
		}
		p.later(func() {
			if p.analysis != a {
				return
			}
			p.loading--
			p.refusals = refusals
			if len(entries) > 0 {
				p.replaceEntries(entries)
				if then != nil {
					then()
				}
			}
		})
	}()
}

func (p *page) probe(entry *saved.Entry, d analysis.Description) error {
	reading, err := browser.Ask(p.files, call.Read, sourceOf(entry, d), nil)
	if err == nil && reading.Problem != "" && reading.Option == "" && (reading.Preview == nil || len(reading.Preview.Sheets) < 2) {
		return errors.New(reading.Problem)
	}
	return err
}

func (p *page) replaceEntries(entries []*saved.Entry) {
	a, old := p.analysis, p.analysis.Entries
	if len(old) == 1 && len(entries) == 1 && old[0].Truth == nil {
		entries[0].Run = old[0].Run // stays in sight, marked stale
	}
	// Simulating one series after another is no loss.
	if len(old) > 1 || len(old) == 1 && old[0].Truth == nil {
		text := old[0].Name + " was replaced."
		if len(old) > 1 {
			text = fmt.Sprintf("The %d earlier series and their results were replaced.", len(old))
		}
		p.offerEntriesBack(text)
	}
	p.cancel()
	a.Entries, a.Together, a.Joint, p.example = entries, entries[0].Options.By != "", nil, false
	if a.Together {
		a.SetTogether(true)
	}
	clear(p.failures)
	if p.panel == pastePanel {
		p.openPanel("")
	}
	p.show(0)
}

// offerEntriesBack lets the user undo the next change to the list of series.
func (p *page) offerEntriesBack(text string) {
	a, old := p.analysis, *p.analysis
	p.offerUndo(text, func() {
		p.cancel()
		a.Entries, a.Together, a.Joint = old.Entries, old.Together, old.Joint
		p.show(old.Shown)
	})
}

// show puts another entry on screen.
func (p *page) show(index int) {
	p.analysis.Shown = index
	p.reading = derived[call.Source, call.Reading]{}
	p.forgetMistakes("read-")
	p.closeCloud()
	p.save()
}
