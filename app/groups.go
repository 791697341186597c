//go:build js

package app

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/series"
)

// allSeries is the value of the option that takes every series of a long table. The others are indices.
const allSeries = "all"

// isColumn tells whether an option's column, given by name or by number, is a group's.
func (p *page) isColumn(column string, group series.Group) bool {
	return column == group.Column || slices.ContainsFunc(p.preview().Columns, func(c series.Column) bool {
		return c.Name == group.Column && strconv.Itoa(c.Number) == column
	})
}

// groupControls lets the user take one series of a long table, or all of them.
func (p *page) groupControls(entry *saved.Entry, groups []series.Group) app.UI {
	whole := entry
	if entry.Table != "" {
		whole = entry.Whole()
	}
	return each(groups, func(index int, group series.Group) app.UI {
		isOn := func(c series.Condition) bool { return p.isColumn(c.Column, group) }
		options, chosen := []option{{"", "Choose…"}, {allSeries, "All " + wording.Grouped(group.Count)}}, ""
		for i, value := range group.Values {
			options = append(options, option{strconv.Itoa(i), shortened(value)})
		}
		if p.isColumn(whole.Options.By, group) {
			chosen = allSeries
		} else if i := slices.IndexFunc(whole.Options.Where, isOn); i >= 0 {
			chosen = strconv.Itoa(slices.Index(group.Values, whole.Options.Where[i].Value))
		}
		return selectField(field{id: fmt.Sprint("read-group-", index+1), label: "Which " + shortened(group.Column)}, options, chosen, func(value string) {
			changed := *whole
			changed.Options.Where = slices.DeleteFunc(slices.Clone(whole.Options.Where), isOn)
			if p.isColumn(changed.Options.By, group) {
				changed.Options.By = ""
			}
			if i, err := strconv.Atoi(value); err == nil {
				changed.Options.Where = append(changed.Options.Where, series.Condition{Column: group.Column, Value: group.Values[i]})
			} else if value == allSeries {
				changed.Options.By = group.Column
			}
			p.arrange(&changed, groups)
		})
	})
}

// arrange puts a long table in the analysis: whole when its series share their
// parameters, and else with an entry for each.
func (p *page) arrange(table *saved.Entry, groups []series.Group) {
	a, shown := p.analysis, p.analysis.Entry()
	entries := []*saved.Entry{table}
	i := slices.IndexFunc(groups, func(g series.Group) bool { return p.isColumn(table.Options.By, g) })
	switch {
	case i < 0:
		a.Together = a.Together && len(a.Entries) > 1 && shown.Table == ""
	case groups[i].Count > call.MaxSeries-len(a.Entries)+1 && shown.Table == "":
		a.SetTogether(true)
	case !a.Together:
		entries = table.Split(groups[i])
	}
	ofTable := func(e *saved.Entry) bool { return e == shown || shown.Table != "" && e.File.ID == shown.File.ID }
	at := slices.IndexFunc(a.Entries, ofTable)
	if shown.Table != "" && slices.ContainsFunc(a.Entries, func(e *saved.Entry) bool { return ofTable(e) && e.Run != nil }) {
		together := a.Together
		a.Together = false // as it was while they were single
		p.offerEntriesBack("The results of the single series were put aside.")
		a.Together = together
	}
	a.Entries = slices.Insert(slices.DeleteFunc(slices.Clone(a.Entries), ofTable), at, entries...)
	p.cancel()
	p.show(at)
}

// togetherSwitch makes several series replicates of one experiment.
func (p *page) togetherSwitch() app.UI {
	a, entry := p.analysis, p.analysis.Entry()
	count := max(len(a.Entries), p.reading.answer.Count)
	about := "Each series gets its own posterior."
	if a.Together {
		about = "All give one posterior. Each keeps its own random effects."
	}
	tooMany := a.Together && count > call.MaxSeries
	if tooMany {
		about += fmt.Sprintf(" The page takes at most %d series one by one.", call.MaxSeries)
	}
	return tight(
		toggleSwitch("together", "Replicates: the series share their parameters", a.Together, tooMany || !p.reading.current, func(together bool) {
			groups := p.preview().Groups
			p.cancel()
			a.SetTogether(together)
			switch {
			// A table from which the user has removed series stays split.
			case together && entry.Table != "" && slices.ContainsFunc(groups, func(g series.Group) bool { return g.Column == entry.Whole().Options.By && g.Count == len(a.Entries) }):
				p.arrange(entry.Whole(), groups)
			case !together && entry.Options.By != "":
				p.arrange(entry, groups)
			}
			for _, e := range a.Entries {
				if !a.Together {
					e.Options.By = "" // another long table asks again, and is not pooled unasked
				}
			}
			p.save()
		}),
		hint(about),
	)
}
