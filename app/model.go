//go:build js

package app

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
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

// modelObstacle says why the model cannot be simulated.
func (p *page) modelObstacle() string {
	switch {
	case p.modelFileProblem() != "" && p.model.current:
		return "Mend the model file first."
	case len(p.description().Parameters) == 0:
		return "Loading the model…"
	case p.priorsProblem() != "":
		return "Mend the priors and constants first."
	}
	return ""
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
				tight(p.parameterTable(d), hint("A prior says which values you hold possible before seeing the series.")),
			)
		}),
		when(len(d.Parameters) > 0, func() app.UI { return p.priorsAndConstants(d) }),
		message(failure, p.priorsProblem()),
	)
}

func (p *page) chooseModel(name string) {
	p.changeModel(false, func(a *saved.Analysis) {
		if a.Own = name == ownModel; !a.Own {
			a.Settings.Model = name
		} else if a.ModelFile == "" {
			a.ModelFile = starter
		}
	})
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

// changeModel drops the settings that only made sense for the last model. It
// offers to undo the change if that, or the change itself, loses the user's work.
func (p *page) changeModel(losesFile bool, change func(*saved.Analysis)) {
	a, old := p.analysis, *p.analysis
	if losesFile || p.adjusted() || a.Network.ID != "" || a.ServerJob != "" {
		text := "The last model's priors, constants and network were put aside."
		if losesFile {
			text = "Your model file was replaced."
		}
		p.offerUndo(text, func() {
			p.changeModel(a.ModelFile != old.ModelFile && p.wroteModelFile(), func(*saved.Analysis) {})
			a.Settings, a.Own, a.ModelFile = old.Settings, old.Own, old.ModelFile
			a.Network, a.NetworkName, a.ServerJob = old.Network, old.NetworkName, old.ServerJob
			p.fitColumns()
			p.save()
			p.rejoin()
		})
	}
	change(a)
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
			prior = "uniform(" + brief(bounds[0]) + ", " + brief(bounds[1]) + ")"
		}
		return app.Tr().Body(
			app.Td().Body(app.Code().Text(parameter.Name), hint(parameter.About)),
			app.Td().Class("prior").Text(prior),
		)
	}))
}
