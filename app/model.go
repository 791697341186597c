//go:build js

package app

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/browser/call"
)

// ownModel is the value of the select's option for a model file.
const ownModel = "own"

// description returns the model as it is before the user's priors and
// constants. While a model file is being mended it is the last good one.
func (p *page) description() analysis.Description {
	if p.analysis.Own {
		return p.lastGood
	}
	return p.builtIn(p.analysis.Settings.Model)
}

func (p *page) builtIn(name string) analysis.Description {
	if i := slices.IndexFunc(p.catalog.Models, func(d analysis.Description) bool { return d.Name == name }); i >= 0 {
		return p.catalog.Models[i]
	}
	return analysis.Description{}
}

// followModel keeps the checks of the model file, priors and constants up to date.
func (p *page) followModel() {
	a := p.analysis
	if a.Own {
		p.model.follow(p, a.Model(), asking(p.models, call.Describe))
		if p.model.answer.Problem == "" && p.model.answer.Name != "" {
			before := p.lastGood
			p.lastGood = p.model.answer.Description
			if len(before.Columns) != len(p.lastGood.Columns) {
				p.fitColumns()
			}
		}
	}
	if p.adjusted() {
		p.validity.follow(p, a.Simulator(), asking(p.models, call.Describe))
	}
}

func (p *page) modelFileProblem() string {
	if !p.analysis.Own {
		return ""
	}
	return cmp.Or(errorText(p.model.err), p.model.answer.Problem)
}

func (p *page) modelStep() app.UI {
	p.followModel()
	d := p.description()
	var options []option
	for _, model := range p.catalog.Models {
		options = append(options, option{model.Name, model.Title})
	}
	chosen := d.Name
	if p.analysis.Own {
		chosen = ownModel
	}
	options = append(options, option{ownModel, "Your own model…"})
	return step("model-step", "Choose a model",
		row(
			selectField(field{id: "model", label: "Model"}, options, chosen, p.chooseModel),
			when(p.analysis.Own, p.editorTools),
		).Class("ends"),
		when(p.analysis.Own, p.editor),
		when(!p.analysis.Own, func() app.UI {
			return columns(
				tight(app.P().Text(d.About), app.Div().Class("equations").Body(each(d.Equations, func(_ int, equation string) app.UI {
					return app.P().Text(equation)
				}))),
				p.parameterTable(d),
			)
		}),
		when(len(d.Parameters) > 0, func() app.UI { return p.priorsAndConstants(d) }),
		message(failure, p.priorsProblem()),
	)
}

func (p *page) chooseModel(name string) {
	a := p.analysis
	if a.Own = name == ownModel; !a.Own {
		a.Settings.Model = name
	} else if a.ModelFile == "" {
		a.ModelFile = starter
	}
	p.forgetModel()
	p.fitColumns()
	p.save()
}

// fitColumns drops choices of columns that were made for a model with another number of them.
func (p *page) fitColumns() {
	want := len(p.description().Columns)
	for _, e := range p.analysis.Entries {
		if want > 0 && len(e.Options.Columns) != want {
			e.Options.Columns = nil
		}
	}
}

// forgetModel drops the settings that only made sense for the last model.
func (p *page) forgetModel() {
	a := p.analysis
	a.Settings = analysis.Settings{Model: a.Settings.Model, Seed: a.Settings.Seed, Fresh: a.Settings.Fresh, Simulations: a.Settings.Simulations}
	a.Network, a.NetworkName, a.ServerJob = call.Attachment{}, "", ""
	p.leaveServer()
	p.simulation.theta = nil
	clear(p.failures)
	clear(p.mistakes)
}

func (p *page) parameterTable(d analysis.Description) app.UI {
	return table("Parameters", "", heads("Parameter", "Prior"), each(d.Parameters, func(_ int, parameter analysis.Parameter) app.UI {
		prior := parameter.Prior
		if bounds, set := p.analysis.Settings.Priors[parameter.Name]; set {
			prior = "uniform(" + plain(bounds[0]) + ", " + plain(bounds[1]) + ")"
		}
		return app.Tr().Body(
			app.Td().Body(app.Code().Text(parameter.Name), hint(parameter.About)),
			app.Td().Class("prior").Text(prior),
		)
	}))
}
