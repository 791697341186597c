//go:build js

package app

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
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
					caption := wording.Counted(reading.Rows, "row")
					if reading.Gaps > 0 {
						caption += ", " + wording.Counted(reading.Gaps, "gap")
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

func sourceOf(entry *saved.Entry, d analysis.Description) call.Source {
	options := entry.Options
	options.Want, options.Counts, options.ZeroMean = d.Columns, d.Counts, d.ZeroMean
	return call.Source{File: entry.File, Options: options}
}
