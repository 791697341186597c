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
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// followReading keeps the series on screen up to date with its options and the model,
// and asks whether the settings can take it.
func (p *page) followReading() {
	a, entry := p.analysis, p.analysis.Entry()
	if entry == nil || p.hasModel() && len(p.description().Columns) == 0 {
		p.reading.current = false
		return
	}
	p.reading.follow(p, sourceOf(entry, p.description()), asking(p.files, call.Read))
	p.admission.current = false
	if p.reading.current && p.readingProblem() == "" && p.modelObstacle() == "" && p.modelFileProblem() == "" && (!a.Own || p.model.current) && len(a.Entries) == 1 {
		question := call.Inference{Settings: a.Complete(), Data: []call.Data{p.reading.answer.Data}}
		p.admission.follow(p, a.Inputs(entry)+p.reading.key, func(string) (string, error) { return browser.Ask(p.models, call.Admit, question, nil) })
	}
}

// readingProblem says why the series on screen cannot be used, once that is known.
func (p *page) readingProblem() string {
	if !p.reading.current {
		return ""
	}
	return cmp.Or(errorText(p.reading.err), p.reading.answer.Problem)
}

// refusal says why the settings cannot take the series, once that is known.
func (p *page) refusal() string {
	if !p.admission.current {
		return ""
	}
	return p.admission.answer
}

func (p *page) preview() series.Preview {
	return *cmp.Or(p.reading.answer.Preview, &series.Preview{})
}

func (p *page) readingView(entry *saved.Entry) app.UI {
	preview, asked := p.preview(), p.reading.answer.Option
	problem, tone := p.readingProblem(), failure
	if slices.Contains([]string{"columns", "where", "time", "inputs", "dates"}, asked) {
		tone = warning // a question, not a fault
	}
	if problem != "" && asked == "where" && len(preview.Groups) > 0 {
		problem = "This table holds several series, told apart by “" + preview.Groups[0].Column + "”. Choose one, or all of them."
	}
	return stack(
		app.Div().ID("reading-state").Class("stack tight").Body(message(tone, problem), message(failure, p.refusal())),
		when(len(preview.Suggested) > 0, func() app.UI {
			return row(
				app.Span().Text("This series seems to need a transform before it fits the model."),
				button("Apply "+strings.Join(preview.Suggested, ", "), func() {
					p.setTransforms(entry, slices.Concat(entry.Options.Transforms, preview.Suggested))
				}).ID("suggested").Disabled(!p.reading.current),
			).Class("message warning spread")
		}),
		grid(
			when(len(preview.Sheets) > 1, func() app.UI {
				return selectField(field{id: "read-sheet", label: "Sheet"}, plainOptions(preview.Sheets), cmp.Or(entry.Options.Sheet, preview.Sheet), func(sheet string) {
					p.changeOptions(entry, func(o *series.Options) { o.Sheet, o.Columns, o.Where, o.By = sheet, nil, nil, "" })
				})
			}),
			app.Div().Class("contents").Body(p.groupControls(entry, preview.Groups)),
			app.Div().Class("contents").Body(p.columnControls(entry, preview)),
			app.Div().Class("contents").Body(p.inputControls(entry, preview)),
			when(asked == "time" || p.description().Time != "", func() app.UI { return p.timeControl(entry, preview) }),
		),
		when(len(p.analysis.Entries) > 1 || entry.Options.By != "", p.togetherSwitch),
		when(len(p.description().Columns) <= 1 && len(p.analysis.Entries) == 1 && entry.Options.By == "" && len(candidates(preview)) > 1, func() app.UI {
			return row(button("Take each column as a series", func() { p.splitColumns(entry, candidates(preview)) }).ID("split").Class("quiet"))
		}),
		when(len(p.reading.answer.Notes) > 0, func() app.UI {
			return app.Ul().ID("notes").Class("notes hint").Body(each(p.reading.answer.Notes, func(_ int, note string) app.UI {
				return app.Li().Body(prose(sentence(note)))
			}))
		}),
		p.readingControls(entry, preview),
	)
}

// extent says how much was read.
func extent(reading call.Reading) string {
	parts := []string{wording.Counted(reading.Rows, "row")}
	if reading.Count > 1 {
		parts[0] += " in " + wording.Grouped(reading.Count) + " series"
	}
	if reading.Gaps > 0 {
		parts = append(parts, wording.Counted(reading.Gaps, "gap"))
	}
	if reading.Span != "" {
		parts = append(parts, reading.Span)
	}
	return strings.Join(parts, ", ")
}

// seriesCard shows what was read, until a result does.
func (p *page) seriesCard() app.UI {
	reading := p.reading.answer
	return when(reading.Preview != nil, func() app.UI {
		return card("series", "Your data",
			when(reading.Series.ID != "", func() app.UI {
				return p.figure("series", whole, extent(reading)+".", call.Drawing{Figure: call.SeriesFigure, Series: reading.Series, Replicates: reading.Replicates})
			}),
			folded("First rows of the file", sample(*reading.Preview)).Open(reading.Problem != "" || len(reading.Preview.Columns) > 2),
		)
	})
}

func (p *page) readingControls(entry *saved.Entry, preview series.Preview) app.UI {
	options, asked := entry.Options, p.reading.answer.Option
	rowField := func(id, label string, value, usual int, set func(*series.Options, int)) app.UI {
		f := field{id: id, label: label}
		if usual > 0 {
			f.placeholder = strconv.Itoa(usual)
		}
		return p.countField(f, value, 1, series.MaxCells, func(number int) { p.changeOptions(entry, func(o *series.Options) { set(o, number) }) })
	}
	title := "Rows, transforms and layout"
	if len(options.Transforms) > 0 {
		title += " (" + strings.Join(options.Transforms, ", ") + ")"
	}
	return folded(title, grid(
		rowField("read-from", "First row", options.Rows.From, 1, func(o *series.Options, row int) { o.Rows.From = row }),
		rowField("read-to", "Last row", options.Rows.To, preview.RowCount, func(o *series.Options, row int) { o.Rows.To = row }),
		p.transformControls(entry),
		selectField(field{id: "read-layout", label: "Layout"}, []option{
			{"", "From the file"},
			{string(series.InColumns), "A column for each variable"},
			{string(series.InRows), "A row for each variable"},
			{string(series.Wrapped), "One series, wrapped over lines"},
		}, string(options.Layout), func(layout string) {
			p.changeOptions(entry, func(o *series.Options) { o.Layout, o.Columns = series.Layout(layout), nil })
		}),
		selectField(field{id: "read-decimal", label: "Decimal mark"}, []option{{"", "From the file"}, {".", "Point: 1.5"}, {",", "Comma: 1,5"}},
			options.Decimal, func(mark string) { p.changeOptions(entry, func(o *series.Options) { o.Decimal = mark }) }),
		selectField(field{id: "read-dates", label: "Order in dates"},
			[]option{{"", "From the file"}, {"dmy", "Day, month, year"}, {"mdy", "Month, day, year"}, {"ymd", "Year, month, day"}},
			string(options.Dates), func(order string) {
				p.changeOptions(entry, func(o *series.Options) { o.Dates = series.DateOrder(order) })
			}),
		when(asked != "time" && p.description().Time == "", func() app.UI { return p.timeControl(entry, preview) }),
		p.textField(field{id: "read-encoding", label: "Encoding", placeholder: "from the file"}, options.Encoding, func(name string) error {
			p.changeOptions(entry, func(o *series.Options) { o.Encoding = name })
			return nil
		}),
	)).ID("reading").Open(slices.Contains([]string{"layout", "decimal", "dates", "encoding", "rows", "transform"}, asked) || p.opened["reading"]).
		OnToggle(p.rememberFold("reading"))
}

// changeOptions changes how an entry is read.
func (p *page) changeOptions(entry *saved.Entry, change func(*series.Options)) {
	change(&entry.Options)
	p.shareOptions(entry)
	p.save()
}

// shareOptions reads the series of one long table alike.
func (p *page) shareOptions(entry *saved.Entry) {
	if entry.Table != "" && !slices.ContainsFunc(p.analysis.Entries, func(e *saved.Entry) bool { return e.File.ID != entry.File.ID }) {
		p.analysis.ReadAlike(entry)
	}
}

func sourceOf(entry *saved.Entry, d analysis.Description) call.Source {
	options := entry.Options
	options.Want, options.Inputs, options.Time, options.Counts, options.ZeroMean = d.Columns, d.Inputs, d.Time, d.Counts, d.ZeroMean
	return call.Source{File: entry.File, Options: options}
}
