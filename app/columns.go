//go:build js

package app

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/series"
)

// How much of a file the page shows. A model with more columns than
// maxColumnSelects takes them as a typed list.
const (
	sampleRows       = 5
	sampleColumns    = 12
	maxColumnSelects = 4
	maxColumnOptions = 200
)

func candidates(preview series.Preview) []series.Column {
	return slices.DeleteFunc(slices.Clone(preview.Columns), func(c series.Column) bool { return c.Role != series.Candidate })
}

func (p *page) columnControls(entry *saved.Entry, preview series.Preview) app.UI {
	want := p.description().Columns
	if len(want) == 0 && len(preview.Columns) <= maxColumnOptions {
		return p.anyColumnControl(entry, preview)
	}
	if len(want) > maxColumnSelects || len(preview.Columns) > maxColumnOptions {
		f := field{id: "read-columns", label: "Columns", placeholder: "all", about: "Names or numbers, with commas between."}
		return p.textField(f, strings.Join(entry.Options.Columns, ", "), func(text string) error {
			p.changeOptions(entry, func(o *series.Options) { o.Columns = commaSeparated(text) })
			return nil
		})
	}
	// The reader is asked only once every column is chosen.
	chosen := make([]string, len(want))
	copy(chosen, entry.Options.Columns)
	if len(preview.Taken) == len(want) && p.reading.current {
		for i, number := range preview.Taken {
			chosen[i] = strconv.Itoa(number)
		}
	} else if p.chosenFor == entry && len(p.chosen) == len(want) {
		chosen = p.chosen
	}
	return each(want, func(i int, name string) app.UI {
		var options []option
		if chosen[i] == "" {
			options = append(options, option{"", "Choose…"})
		}
		options = append(options, numericColumns(preview)...)
		f := field{id: fmt.Sprint("read-column-", i+1), label: "Column for " + name}
		if len(want) == 1 {
			f.label = "Observed column"
		}
		return selectField(f, options, chosen[i], func(number string) {
			picked := slices.Clone(chosen)
			if other := slices.Index(picked, number); other >= 0 {
				picked[other] = picked[i]
			}
			picked[i] = number
			p.chosen, p.chosenFor = picked, entry
			if !slices.Contains(picked, "") {
				p.changeOptions(entry, func(o *series.Options) { o.Columns = picked })
			}
		})
	})
}

func columnOptions(columns []series.Column) (options []option) {
	for _, c := range columns[:min(len(columns), maxColumnOptions)] {
		options = append(options, option{strconv.Itoa(c.Number), shortened(c.Name)})
	}
	return options
}

func numericColumns(preview series.Preview) []option {
	return columnOptions(slices.DeleteFunc(slices.Clone(preview.Columns), func(c series.Column) bool { return c.Role == series.Text }))
}

// anyColumnControl narrows the file to one column while no model says how many it wants.
func (p *page) anyColumnControl(entry *saved.Entry, preview series.Preview) app.UI {
	return when(len(candidates(preview)) > 1, func() app.UI {
		chosen := ""
		if len(entry.Options.Columns) == 1 && len(preview.Taken) == 1 {
			chosen = strconv.Itoa(preview.Taken[0])
		}
		return selectField(field{id: "read-column-1", label: "Column"}, append([]option{{"", "All"}}, numericColumns(preview)...), chosen, func(number string) {
			p.changeOptions(entry, func(o *series.Options) { o.Columns = commaSeparated(number) })
		})
	})
}

// inputControls chooses a column for each of the model's inputs. Unasked it is the one of that name.
func (p *page) inputControls(entry *saved.Entry, preview series.Preview) app.UI {
	inputs := p.description().Inputs
	chosen := entry.Options.InputColumns
	if len(chosen) != len(inputs) {
		chosen = inputs
	}
	return each(inputs, func(i int, name string) app.UI {
		options := append([]option{{name, "The one named " + name}}, numericColumns(preview)...)
		return selectField(field{id: fmt.Sprint("read-input-", i+1), label: "Input " + name}, options, chosen[i], func(column string) {
			picked := slices.Clone(chosen)
			picked[i] = column
			p.changeOptions(entry, func(o *series.Options) { o.InputColumns = picked })
		})
	})
}

func (p *page) timeControl(entry *saved.Entry, preview series.Preview) app.UI {
	options := append([]option{{"", "From the file"}}, columnOptions(preview.Columns)...)
	return selectField(field{id: "read-time", label: "Time column"}, options, entry.Options.TimeColumn, func(column string) {
		p.changeOptions(entry, func(o *series.Options) { o.TimeColumn = column })
	})
}

func shortened(cell string) string { return wording.Shortened(cell, 28) }

// sample shows the first rows as the file spells them, with the columns taken marked.
func sample(preview series.Preview) app.UI {
	var shown []int
	for i, c := range preview.Columns {
		if i < sampleColumns/2 || len(shown) < sampleColumns && (len(preview.Columns) <= sampleColumns || slices.Contains(preview.Taken, c.Number)) {
			shown = append(shown, i)
		}
	}
	class := func(column int) string {
		if slices.Contains(preview.Taken, preview.Columns[column].Number) {
			return "taken"
		}
		return ""
	}
	return when(len(preview.Head) > 0, func() app.UI {
		return table("First rows of the file", "sample",
			[]app.UI{app.Th().Scope("col").Text("Row"), each(shown, func(_, column int) app.UI {
				return app.Th().Scope("col").Class(class(column)).Text(shortened(preview.Columns[column].Name))
			})},
			each(preview.Head[:min(sampleRows, len(preview.Head))], func(i int, line []string) app.UI {
				return app.Tr().Body(app.Td().Text(max(1, preview.Rows.From)+i), each(shown, func(_, column int) app.UI {
					return app.Td().Class(class(column)).Text(shortened(line[column]))
				}))
			}),
		)
	})
}
