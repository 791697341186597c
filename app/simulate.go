//go:build js

package app

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

// A simulationForm holds what the user set. Empty fields take the model's example.
type simulationForm struct {
	theta map[string]float64
	rows  int
	seed  uint64
}

func (f simulationForm) value(parameter analysis.Parameter) float64 {
	if value, set := f.theta[parameter.Name]; set {
		return value
	}
	return parameter.Example
}

func (p *page) simulateForm() app.UI {
	d, form := p.description(), &p.simulation
	return tight(
		hint("Make a series from parameters that you set, to see how well DIRE finds them again."),
		row(
			each(d.Parameters, func(_ int, parameter analysis.Parameter) app.UI {
				f := field{id: "simulate-" + parameter.Name, label: parameter.Name}
				return p.numberField(f, form.value(parameter), parameter.Example, func(value float64) {
					form.theta = with(form.theta, parameter.Name, value, parameter.Example)
				})
			}),
			p.countField(field{id: "simulate-rows", label: "Rows", placeholder: fmt.Sprint(d.Rows)}, form.rows, 10, 10_000, func(rows int) { form.rows = rows }),
			p.seedField(field{id: "simulate-seed", label: "Seed"}, form.seed, func(seed uint64) { form.seed = seed }),
		).Class("fields"),
		guarded("make-series", "Make the series", cmp.Or(p.modelObstacle(), p.correction(startsWith("simulate-"))), func() { p.simulate(nil) }),
	).Class("well")
}

func (p *page) simulate(then func()) {
	d := p.description()
	question := call.Simulation{Settings: p.analysis.Simulator(), Rows: p.simulation.rows}
	question.Settings.Seed = p.simulation.seed
	if (len(d.Inputs) > 0 || d.Time != "") && p.simulation.rows == 0 && p.analysis.Entry() != nil && p.reading.current {
		question.Like = p.reading.answer.Series
	}
	for _, parameter := range d.Parameters {
		question.Theta = append(question.Theta, p.simulation.value(parameter))
	}
	p.take(then, func() (*saved.Entry, error) {
		file, err := browser.Ask(p.models, call.Simulate, question, nil)
		name := fmt.Sprintf("simulated-%s-%d.csv", cmp.Or(d.Name, "series"), question.Settings.Seed)
		return &saved.Entry{Name: name, File: file, Unfiled: true, Truth: slices.Clone(question.Theta), TruthOf: d.Name}, err
	})
}

// exampleModel is the one that a first visit is shown.
const exampleModel = "sir"

func (p *page) showExample() {
	p.chooseModel(exampleModel)
	p.takeSample(func() {
		p.example = true
		p.infer()
	})
}

func (p *page) sampleButton() app.HTMLButton {
	return button("Use a simulated sample", func() { p.takeSample(nil) }).ID("sample").Disabled(p.modelObstacle() != "" || p.loading > 0)
}

// takeSample takes the series that comes with a model of the gallery, or else simulates one.
func (p *page) takeSample(then func()) {
	offer, known := p.offer(p.chosenModel())
	if !known || offer.BuiltIn || offer.Text != p.analysis.ModelFile {
		p.simulate(then)
		return
	}
	entry := &saved.Entry{Name: "simulated-" + offer.Name + ".csv", Unfiled: true, TruthOf: offer.Name, Options: offer.SampleOptions}
	for _, parameter := range offer.Parameters {
		entry.Truth = append(entry.Truth, parameter.Example)
	}
	p.take(then, func() (*saved.Entry, error) {
		data, err := browser.Asset(call.SampleAsset(offer.Name))
		entry.File = call.Attach(data)
		return entry, err
	})
}

// exampleNote tells a newcomer what the worked example shows.
func (p *page) exampleNote() app.UI {
	return row(
		app.Span().Text("This outbreak was simulated from known parameters, and DIRE saw only the counts. Compare its means with the truth."),
		button("Try your own series", func() { p.reveal("series-step") }).Class("quiet"),
	).ID("example-note").Class("message spread")
}
