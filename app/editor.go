//go:build js

package app

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

const (
	// maxModelFileBytes is above the parser's limit, which has the better message.
	maxModelFileBytes = 100_000
	// maxPriorRows keeps the live plot quick; a longer series is shown without simulations.
	maxPriorRows = 2000
)

const starter = `# Edit this file, or start from one in the gallery.
name: noisy-ar1
parameters:
  rho: uniform(-1, 1)
  sigma: loguniform(0.1, 3)
state:
  x: 0
step:
  - x = rho * x + normal(0, sigma)
observe:
  y: normal(x, 0.5)
`

var modelFileKeys = [][2]string{
	{"parameters", "The unknowns, each with a prior: uniform, loguniform, normal, lognormal, gamma or beta."},
	{"constants", "Known numbers."},
	{"state", "The variables, with their values at the start."},
	{"step", "Assignments made in order for each row, such as x = rho * x + normal(0, sigma)."},
	{"reactions", "In place of step: events with their rates, such as S -> I @ beta * S * I / N."},
	{"derivatives", "In place of step: each variable's rate of change."},
	{"interval", "The time between two rows, for reactions and derivatives."},
	{"observe", "The columns of the series, such as cases: poisson(I)."},
}

func (p *page) editorTools() app.UI {
	gallery := make([]option, len(p.catalog.Gallery))
	for i, example := range p.catalog.Gallery {
		gallery[i] = option{example.Name, example.Title}
	}
	return row(
		selectField(field{id: "gallery", label: "Gallery", placeholder: "Start from…"}, gallery, "", func(name string) {
			if i := slices.IndexFunc(gallery, func(o option) bool { return o.value == name }); i >= 0 {
				p.replaceModelFile(p.catalog.Gallery[i].Text)
			}
		}),
		picker("load-model", "Load a YAML file", "Load a YAML file…", false, func(files []js.Value) {
			background(p, func() ([]byte, error) { return contentOf(files[0], maxModelFileBytes) }, func(data []byte, err error) {
				if err != nil {
					p.complain("The model file was not loaded", err)
					return
				}
				// A text area holds text in this form.
				text := strings.ToValidUTF8(strings.TrimPrefix(string(data), "\uFEFF"), "\uFFFD")
				p.replaceModelFile(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
			})
		}),
		button("Download", func() {
			browser.Download(cmp.Or(p.description().Name, "model")+".yaml", []byte(p.analysis.ModelFile))
		}).ID("download-model"),
	).Class("ends")
}

// wroteModelFile tells whether the editor holds text that DIRE could not bring back.
func (p *page) wroteModelFile() bool {
	text := p.analysis.ModelFile
	return text != "" && text != starter && !slices.ContainsFunc(p.catalog.Gallery, func(e call.Example) bool { return e.Text == text })
}

func (p *page) replaceModelFile(text string) {
	p.changeModel(p.wroteModelFile(), func(a *saved.Analysis) { a.ModelFile = text })
	p.save()
}

func (p *page) editor() app.UI {
	const id = "model-file"
	a := p.analysis
	// go-app would trim the text of a value attribute.
	p.afterRender(func() {
		if area := element(id); area.Truthy() && area.Get("value").String() != p.analysis.ModelFile {
			area.Set("value", p.analysis.ModelFile)
		}
	})
	lines := max(14, strings.Count(a.ModelFile, "\n")+2)
	problem := p.modelFileProblem()
	return columns(
		tight(
			app.Div().Class("editor").Body(
				gutter(lines, p.model.answer.Line),
				app.Textarea().ID(id).Rows(lines).Wrap("off").MaxLength(maxModelFileBytes).
					Attr("spellcheck", "false").Attr("autocapitalize", "off").
					Aria("label", "Model file").Aria("invalid", problem != "").Aria("describedby", "model-file-state").
					OnInput(on(func(event js.Value) {
						a.ModelFile = event.Get("target").Get("value").String()
						p.save()
					})),
			),
			folded("What a file can say", table("Keys", "", heads("Key", "Holds"), each(modelFileKeys, func(_ int, key [2]string) app.UI {
				return app.Tr().Body(app.Td().Body(app.Code().Text(key[0])), app.Td().Text(key[1]))
			}))),
		),
		stack(
			app.Div().ID("model-file-state").Aria("live", "polite").Body(when(problem != "", func() app.UI {
				return app.P().Class("message error").Text(sentence(problem))
			})),
			when(len(p.description().Parameters) > 0, func() app.UI {
				return stack(p.priorPlot(), p.parameterTable(p.description()))
			}),
		).Class("following"),
	).Class("uneven")
}

// gutter numbers the lines, and marks the wrong one.
func gutter(lines, wrong int) app.UI {
	numbers := func(from, to int) app.HTMLDiv {
		var text []string
		for n := from; n <= to; n++ {
			text = append(text, strconv.Itoa(n))
		}
		return app.Div().Text(strings.Join(text, "\n"))
	}
	g := app.Div().Class("gutter").Aria("hidden", true)
	if wrong < 1 || wrong > lines {
		return g.Body(numbers(1, lines))
	}
	return g.Body(numbers(1, wrong-1), numbers(wrong, wrong).Class("wrong"), numbers(wrong+1, lines))
}

// priorPlot draws simulations from the prior behind the user's series.
func (p *page) priorPlot() app.UI {
	drawing := call.Drawing{Figure: call.SeriesFigure}
	question := call.Simulation{Settings: p.analysis.Simulator()}
	caption := "Series simulated from the prior. Yours will be drawn over them."
	if reading := p.reading.answer; p.analysis.Entry() != nil && reading.Series.ID != "" && reading.Rows <= maxPriorRows {
		drawing.Series, question.Rows = reading.Series, reading.Rows
		caption = "Your series over simulations from the prior. They should surround it."
	}
	if p.model.current && p.modelFileProblem() == "" {
		p.prior.follow(p, question, asking(p.models, call.SimulatePrior))
	}
	drawing.Simulated = p.prior.answer
	return tight(
		message(warning, errorText(p.prior.err)),
		when(drawing.Simulated.ID != "", func() app.UI { return p.figure("prior", third, caption, drawing) }),
	)
}
