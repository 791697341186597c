//go:build js

package app

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

func (p *page) entryChooser() app.UI {
	a := p.analysis
	options := make([]option, len(a.Entries))
	for i, e := range a.Entries {
		options[i] = option{strconv.Itoa(i), e.Name}
	}
	f := field{id: "shown", label: fmt.Sprintf("Shown, of %d series", len(a.Entries))}
	return row(
		selectField(f, options, strconv.Itoa(a.Shown), func(value string) {
			index, _ := strconv.Atoi(value) // one of the options
			p.show(index)
		}),
		button("Read all like this one", func() {
			shown := a.Entry()
			for _, e := range a.Entries {
				own := e.Options.Columns
				e.Options = shown.Options
				if e.File.ID == shown.File.ID {
					e.Options.Columns = own // they are the columns of one file
				}
			}
			p.save()
		}).ID("read-alike"),
		button("Remove this one", func() {
			old, index := a.Entries, a.Shown
			p.notify(notice{topic: "undo", text: "Removed " + old[index].Name, action: "Undo", act: func() {
				a.Entries = old
				p.show(index)
			}})
			a.Entries = slices.Delete(slices.Clone(old), index, index+1)
			p.show(min(index, len(a.Entries)-1))
		}),
	).Class("ends")
}

func (p *page) splitColumns(entry *saved.Entry, columns []series.Column) {
	if len(columns) > maxEntries {
		p.refusals = []string{fmt.Sprintf("an analysis takes at most %d series, and this file has %d columns", maxEntries, len(columns))}
		return
	}
	entries := make([]*saved.Entry, len(columns))
	for i, c := range columns {
		entries[i] = &saved.Entry{Name: entry.Name + " · " + c.Name, File: entry.File, Unfiled: true, Options: entry.Options}
		entries[i].Options.Columns = []string{strconv.Itoa(c.Number)}
	}
	p.replaceEntries(entries)
}

// compared lists the entries whose results are up to date, and so of one model.
func (p *page) compared() []*saved.Entry {
	a := p.analysis
	return slices.DeleteFunc(slices.Clone(a.Entries), func(e *saved.Entry) bool { return e.Run == nil || a.Stale(e) })
}

func (p *page) comparison(entries []*saved.Entry) app.UI {
	titles := []string{"Series"}
	for _, estimate := range entries[0].Run.Result.Parameters {
		titles = append(titles, estimate.Name)
	}
	drawing := call.Drawing{Figure: call.IntervalsFigure}
	for _, e := range entries {
		drawing.Names = append(drawing.Names, e.Name)
		drawing.Records = append(drawing.Records, e.Run.Record)
	}
	return stack(
		app.H3().Text("All series"),
		table("Comparison", "numbers", heads(append(titles, "Warnings")...), each(entries, func(_ int, e *saved.Entry) app.UI {
			return app.Tr().Aria("current", e == p.analysis.Entry()).Body(
				app.Td().Body(button(e.Name, func() { p.show(slices.Index(p.analysis.Entries, e)) }).Class("quiet")),
				each(e.Run.Result.Parameters, func(_ int, estimate posterior.Estimate) app.UI {
					return app.Td().Text(rounded(estimate.Mean, estimate.SD) + " ± " + rounded(estimate.SD, estimate.SD))
				}),
				app.Td().Text(len(e.Run.Result.Warnings)),
			)
		})),
		hint("Mean ± SD of each parameter. Press a name to see that series below."),
		p.figure("intervals", whole, "Means and 95% intervals.", drawing),
		app.H3().Text(p.analysis.Entry().Name),
	)
}
