//go:build js

package app

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/browser/call"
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

// readingProblem says why the series on screen cannot be used, once that is known.
func (p *page) readingProblem() string {
	if !p.reading.current {
		return ""
	}
	return cmp.Or(errorText(p.reading.err), p.reading.answer.Problem)
}

func (p *page) readingView(entry *saved.Entry) app.UI {
	p.reading.follow(p, sourceOf(entry, p.description()), asking(p.files, call.Read))
	reading := p.reading.answer
	preview := series.Preview{}
	if reading.Preview != nil {
		preview = *reading.Preview
	}
	narrow := len(preview.Columns) <= 3
	tone := failure
	if reading.Option == "columns" {
		tone = warning // a question, not a fault
	}
	return stack(
		message(tone, p.readingProblem()),
		when(len(preview.Suggested) > 0, func() app.UI {
			return row(
				app.Span().Text("This series seems to need a transform before it fits the model."),
				button("Apply "+strings.Join(preview.Suggested, ", "), func() {
					p.setTransforms(entry, slices.Concat(entry.Options.Transforms, preview.Suggested))
				}).ID("suggested").Disabled(!p.reading.current),
			).Class("message warning spread")
		}),
		columns(
			stack(p.readingControls(entry, preview), p.transformControls(entry), when(narrow, func() app.UI { return sample(preview) })),
			tight(
				when(reading.Series.ID != "", func() app.UI {
					caption := counted(reading.Rows, "row")
					if reading.Gaps > 0 {
						caption += ", " + counted(reading.Gaps, "gap")
					}
					return p.figure("series", half, caption+".", call.Drawing{Figure: call.SeriesFigure, Series: reading.Series})
				}),
				when(len(reading.Notes) > 0, func() app.UI {
					return app.Ul().ID("notes").Class("notes hint").Body(each(reading.Notes, func(_ int, note string) app.UI {
						return app.Li().Text(sentence(note))
					}))
				}),
			),
		),
		when(!narrow, func() app.UI { return sample(preview) }),
		when(len(p.description().Columns) == 1 && len(p.analysis.Entries) == 1 && len(candidates(preview)) > 1, func() app.UI {
			return row(button("Compare the columns, each as a series", func() { p.splitColumns(entry, candidates(preview)) }).ID("split").Class("quiet"))
		}),
	)
}

func candidates(preview series.Preview) []series.Column {
	return slices.DeleteFunc(slices.Clone(preview.Columns), func(c series.Column) bool { return c.Role != series.Candidate })
}

func (p *page) readingControls(entry *saved.Entry, preview series.Preview) app.UI {
	options := &entry.Options
	asked := p.reading.answer.Option
	rowField := func(id, label string, end *int, usual int) app.UI {
		f := field{id: id, label: label}
		if usual > 0 {
			f.placeholder = strconv.Itoa(usual)
		}
		return p.countField(f, *end, 1, series.MaxCells, func(number int) { *end = number; p.save() })
	}
	return tight(
		row(
			when(len(preview.Sheets) > 1, func() app.UI {
				sheets := make([]option, len(preview.Sheets))
				for i, name := range preview.Sheets {
					sheets[i] = option{name, name}
				}
				return selectField(field{id: "read-sheet", label: "Sheet"}, sheets, cmp.Or(options.Sheet, preview.Sheet), func(sheet string) {
					options.Sheet, options.Columns = sheet, nil
					p.save()
				})
			}),
			row(p.columnControls(entry, preview)).Class("fields"),
			row(
				rowField("read-from", "First row", &options.Rows.From, 1),
				rowField("read-to", "Last row", &options.Rows.To, preview.RowCount),
			).Class("fields"),
		).Class("fields"),
		folded("Layout and decimal mark", row(
			selectField(field{id: "read-layout", label: "Layout"}, []option{
				{"", "Find it from the file"},
				{string(series.InColumns), "A column for each variable"},
				{string(series.InRows), "A row for each variable"},
				{string(series.Wrapped), "One series, wrapped over lines"},
			}, string(options.Layout), func(layout string) {
				options.Layout, options.Columns = series.Layout(layout), nil
				p.save()
			}),
			selectField(field{id: "read-decimal", label: "Decimal mark"},
				[]option{{"", "Find it from the file"}, {".", "Point: 1.5"}, {",", "Comma: 1,5"}},
				options.Decimal, func(mark string) { options.Decimal = mark; p.save() }),
		).Class("fields")).Open(asked == "layout" || asked == "decimal" || options.Layout != "" || options.Decimal != ""),
	)
}

func (p *page) columnControls(entry *saved.Entry, preview series.Preview) app.UI {
	want := p.description().Columns
	if len(want) > maxColumnSelects || len(preview.Columns) > maxColumnOptions {
		f := field{id: "read-columns", label: "Columns", placeholder: "all", about: "Names or numbers, with commas between."}
		return p.textField(f, strings.Join(entry.Options.Columns, ", "), func(text string) error {
			entry.Options.Columns = commaSeparated(text)
			p.save()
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
		for _, c := range preview.Columns {
			if c.Role != series.Text {
				options = append(options, option{strconv.Itoa(c.Number), shortened(c.Name)})
			}
		}
		f := field{id: fmt.Sprint("read-column-", i+1), label: "Column"}
		if len(want) > 1 {
			f.label = "Column for " + name
		}
		return selectField(f, options, chosen[i], func(number string) {
			picked := slices.Clone(chosen)
			if other := slices.Index(picked, number); other >= 0 {
				picked[other] = picked[i]
			}
			picked[i] = number
			p.chosen, p.chosenFor = picked, entry
			if !slices.Contains(picked, "") {
				entry.Options.Columns = picked
				p.save()
			}
		})
	})
}

func commaSeparated(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func shortened(name string) string {
	const most = 28
	if runes := []rune(name); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return name
}

var transforms = []option{
	{"log", "log: natural logarithm"},
	{"diff", "diff: change from the row before"},
	{"returns", "returns: 100 × change of the log"},
	{"center", "center: subtract the mean"},
	{"standardize", "standardize: mean 0, SD 1"},
	{"scale=100", "scale=K: multiply by K"},
	{"round", "round: to whole numbers"},
}

func (p *page) transformControls(entry *saved.Entry) app.UI {
	chain := entry.Options.Transforms
	return row(
		p.textField(field{id: "read-transforms", label: "Transforms, in order", placeholder: "none"}, strings.Join(chain, ", "), func(text string) error {
			p.setTransforms(entry, commaSeparated(text))
			return nil
		}).Class("medium"),
		selectField(field{id: "read-add-transform", label: "Add a transform", placeholder: "Choose…"}, transforms, "", func(name string) {
			p.setTransforms(entry, slices.Concat(entry.Options.Transforms, []string{name}))
		}),
	).Class("fields")
}

func (p *page) setTransforms(entry *saved.Entry, chain []string) {
	entry.Options.Transforms = chain
	p.save()
}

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
