//go:build js

package app

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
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
	return tight(
		selectField(f, options, strconv.Itoa(a.Shown), func(value string) {
			index, _ := strconv.Atoi(value) // one of the options
			p.show(index)
		}),
		row(when(a.Entry().Table == "", func() app.UI {
			return button("Read all like this one", func() { a.ReadAlike(a.Entry()); p.save() }).ID("read-alike").Class("quiet")
		}),
			button("Remove this one", func() {
				p.offerEntriesBack(a.Entry().Name + " was removed.")
				a.Entries = slices.Delete(slices.Clone(a.Entries), a.Shown, a.Shown+1)
				a.Together = a.Together && (len(a.Entries) > 1 || a.Entries[0].Options.By != "")
				p.show(min(a.Shown, len(a.Entries)-1))
			}).Class("quiet")),
	)
}

func (p *page) splitColumns(entry *saved.Entry, columns []series.Column) {
	if len(columns) > call.MaxSeries {
		p.refusals = []string{fmt.Sprintf("an analysis takes at most %d series, and this file has %d columns", call.MaxSeries, len(columns))}
		return
	}
	entries := make([]*saved.Entry, len(columns))
	for i, c := range columns {
		entries[i] = &saved.Entry{Name: entry.Name + " · " + c.Name, File: entry.File, Unfiled: true, Options: entry.Options}
		entries[i].Options.Columns = []string{strconv.Itoa(c.Number)}
	}
	p.replaceEntries(entries)
}

// currentEntries lists those whose results are up to date, and so of one model.
func (p *page) currentEntries() []*saved.Entry {
	a := p.analysis
	return slices.DeleteFunc(slices.Clone(a.Problems()), func(e *saved.Entry) bool { return !a.Current(e) })
}

// manyCard has a row for every series, and figures for the current ones.
func (p *page) manyCard(current []*saved.Entry) app.UI {
	// The verdict comes first, where a narrow screen shows it too.
	a, titles := p.analysis, []string{"Series", "Checks"}
	for _, estimate := range reported(current[0].Run.Result) {
		titles = append(titles, estimate.Name)
	}
	drawing := call.Drawing{Figure: call.IntervalsFigure}
	for _, e := range current {
		drawing.Records = append(drawing.Records, e.Run.Record)
	}
	return card("many", "All series",
		table("Comparison", "numbers", heads(titles...), each(a.Entries, func(i int, e *saved.Entry) app.UI {
			line := app.Tr().Aria("current", i == a.Shown)
			name := app.Td().Body(button(e.Name, func() { p.show(i) }).Class("quiet"))
			if !slices.Contains(current, e) {
				return line.Body(name, app.Td().ColSpan(len(titles)-1).Class("hint").Text("No result for these settings yet"))
			}
			return line.Body(name, app.Td().Body(trustBadge(e.Run.Result.Checks)), each(reported(e.Run.Result), func(_ int, estimate posterior.Estimate) app.UI {
				return app.Td().Text(meanAndSD(estimate, estimate))
			}))
		})),
		hint("The verdict of the checks, and the mean ± SD of each parameter. Press a name to see that series below."),
		p.figure("intervals", whole, "Means and 95% intervals.", drawing),
	)
}
