//go:build js

package app

import (
	"math"
	"slices"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// maxTriedRows keeps the live plot quick; a longer series is not drawn under the simulations.
	maxTriedRows = 2000
	sliderSteps  = 200
)

// A bench is where a model is tried by hand: sliders, and simulations over the data.
type bench struct {
	simulated derived[call.Simulation, call.Packed[[]series.Series]]
	// theta holds the values whose sliders were moved.
	theta     map[string]float64
	fromPrior bool
}

// value returns where a parameter's slider stands, which is inside its prior however that was moved.
func (b *bench) value(parameter analysis.Parameter) float64 {
	value, moved := b.theta[parameter.Name]
	if !moved {
		value = parameter.Example
	}
	return min(max(value, parameter.Low), parameter.High)
}

// parameters returns the model's, under the priors in force.
func (p *page) parameters() []analysis.Parameter {
	if p.adjusted() && p.validity.current && p.validity.answer.Problem == "" {
		return p.validity.answer.Parameters
	}
	return p.description().Parameters
}

func (p *page) benchCard() app.UI {
	b, parameters := &p.bench, p.parameters()
	question := call.Simulation{Settings: p.analysis.Simulator()}
	drawing := call.Drawing{Figure: call.SimulationFigure, Names: []string{"simulated from the prior"}}
	caption := "Series simulated from the prior."
	if !b.fromPrior {
		drawing.Names[0], caption = "simulated at these values", "Series simulated at the sliders' values."
		for _, parameter := range parameters {
			question.Theta = append(question.Theta, b.value(parameter))
		}
	}
	if reading := p.reading.answer; p.analysis.Entry() != nil && p.reading.current && reading.Series.ID != "" && reading.Rows <= maxTriedRows*reading.Count {
		drawing.Series, question.Like = reading.Series, reading.Series
		caption += " Your series is drawn over them."
	}
	if p.modelObstacle() == "" && (!p.analysis.Own || p.model.current) && (p.analysis.Entry() == nil || p.reading.current) {
		b.simulated.follow(p, question, asking(p.models, call.Try))
	}
	drawing.Simulated = b.simulated.answer
	return card("bench", "Try the model by hand",
		message(warning, errorText(b.simulated.err)),
		when(drawing.Simulated.ID != "", func() app.UI {
			return p.figure("bench", whole, caption, drawing).Aria("busy", b.simulated.asking != "")
		}),
		when(drawing.Simulated.ID == "" && b.simulated.err == nil, func() app.UI { return placeholder("Simulating…") }),
		when(!b.fromPrior, func() app.UI { return app.Div().Class("sliders").Body(each(parameters, b.slider)) }),
		row(
			checkbox("from-prior", "Draw the parameters from the prior", b.fromPrior, func(on bool) { b.fromPrior = on }),
			when(!b.fromPrior && p.currentRun() != nil, func() app.UI {
				return button("Set to the posterior's means", func() {
					b.theta = map[string]float64{}
					for _, e := range p.currentRun().Result.Parameters {
						b.theta[e.Name] = e.Mean
					}
				}).Class("quiet")
			}),
			when(p.analysis.Entry() == nil, func() app.UI { return p.sampleButton().Class("primary") }),
		).Class("spread"),
	)
}

// slider moves by equal factors where the prior spreads its weight so.
func (b *bench) slider(_ int, parameter analysis.Parameter) app.UI {
	family, _, _ := strings.Cut(parameter.Prior, "(")
	to, from := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	if slices.Contains([]string{"loguniform", "lognormal"}, family) && parameter.Low > 0 {
		to, from = math.Log, math.Exp
	}
	low, high, value := to(parameter.Low), to(parameter.High), b.value(parameter)
	id, text := "slider-"+parameter.Name, rounded(value, math.Abs(from(to(value)+(high-low)/4)-value))
	if family == "integer" {
		text = plain(value)
	}
	return app.Div().Class("slider").Body(
		app.Label().For(id).Body(app.Code().Text(parameter.Name)),
		app.Span().Class("value").Text(text),
		// The range is left at its default of 0 to 100, since attributes are set in no fixed order.
		app.Input().ID(id).Type("range").Step(100.0/sliderSteps).Value(math.Round(sliderSteps*(to(value)-low)/(high-low))*100/sliderSteps).
			Aria("valuetext", text).Title(parameter.About).
			OnInput(on(func(event js.Value) {
				value := from(low + (high-low)*event.Get("target").Get("valueAsNumber").Float()/100)
				if family == "integer" {
					value = math.Round(value)
				}
				b.theta = with(b.theta, parameter.Name, value, parameter.Example)
			})),
	)
}
