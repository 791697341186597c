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
	for _, parameter := range d.Parameters {
		question.Theta = append(question.Theta, p.simulation.value(parameter))
	}
	p.take(then, func() (*saved.Entry, error) {
		file, err := browser.Ask(p.models, call.Simulate, question, nil)
		name := fmt.Sprintf("simulated-%s-%d.csv", cmp.Or(d.Name, "series"), question.Settings.Seed)
		return &saved.Entry{Name: name, File: file, Unfiled: true, Truth: slices.Clone(question.Theta), TruthOf: d.Name}, err
	})
}

func (p *page) showExample() {
	p.simulate(func() {
		p.example = true
		p.infer()
		p.reveal("posterior-step")
	})
}

// exampleNote tells a newcomer what the worked example shows.
func (p *page) exampleNote() app.UI {
	return row(
		app.Span().Text("This example simulated the series above from known parameters, and gave DIRE the series alone. "+
			"Compare the means that it found with the truth."),
		button("Try your own series", func() { p.reveal("series-step") }).Class("quiet"),
	).ID("example-note").Class("message spread")
}
