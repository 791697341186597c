//go:build js

package app

import (
	"cmp"
	"slices"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

// description returns the model as it is before the user's priors and
// constants. While a model file is being mended it is the last good one.
func (p *page) description() analysis.Description {
	if p.analysis.Own {
		return p.lastGood
	}
	offer, _ := p.offer(p.analysis.Settings.Model)
	return offer.Description
}

func (p *page) hasModel() bool { return p.analysis.Own || p.analysis.Settings.Model != "" }

// followModel keeps the checks of the model file, priors and constants up to date.
func (p *page) followModel() {
	a := p.analysis
	if a.Own {
		// The gallery's files were described by the build, and need no worker.
		if i := slices.IndexFunc(p.catalog.Models, func(o call.Offer) bool { return !o.BuiltIn && o.Text == a.ModelFile }); i >= 0 {
			p.model.know(a.Model(), call.Described{Description: p.catalog.Models[i].Description})
		}
		p.model.follow(p, a.Model(), asking(p.models, call.Describe))
		if p.model.answer.Problem == "" && p.model.answer.Name != "" {
			before := p.lastGood
			p.lastGood = p.model.answer.Description
			if len(before.Columns) != len(p.lastGood.Columns) || len(before.Inputs) != len(p.lastGood.Inputs) {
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
	case !p.hasModel():
		return "Choose a model first."
	case p.modelFileProblem() != "" && p.model.current:
		return "Mend the model file first."
	case len(p.description().Parameters) == 0:
		return "Loading the model…"
	case p.priorsProblem() != "":
		return "Mend the priors and constants first."
	}
	return ""
}

func (p *page) modelCard() app.UI {
	a, d := p.analysis, p.description()
	return step("model-step", "Model",
		p.modelSelect(),
		when(d.About != "" && !p.editing, func() app.UI { return app.P().Class("about").Text(d.About) }),
		when(p.editing && a.Own, p.editorView),
		app.Div().ID("model-file-state").Class("stack tight").Aria("live", "polite").Body(
			when(p.modelFileProblem() != "", func() app.UI { return app.P().Class("message error").Body(prose(sentence(p.modelFileProblem()))) }),
			when(a.Own && p.modelFileProblem() == "", func() app.UI {
				return tight(each(d.Warnings, func(_ int, text string) app.UI { return message(warning, text) }))
			}),
		),
		p.scalingView(),
		when(len(d.Parameters) > 0 && !p.editing, func() app.UI { return p.parameterTable(d) }),
		when(len(d.Constants) > 0 && !p.editing, func() app.UI { return p.constantsLine(d) }),
		when(len(d.Parameters) > 0, func() app.UI { return p.priorsAndConstants(d) }),
		message(failure, p.priorsProblem()),
		when(len(d.Equations) > 0 && !p.editing, func() app.UI {
			return folded("Equations", app.Div().Class("equations").Body(each(d.Equations, func(_ int, equation string) app.UI {
				return app.P().Text(equation)
			})))
		}),
		when(p.hasModel(), p.modelTools),
	)
}

func (p *page) modelTools() app.UI {
	a := p.analysis
	offer, _ := p.offer(a.Settings.Model)
	return row(
		when(a.Own, func() app.UI {
			label := "Edit the model"
			if p.editing {
				label = "Close the editor"
			}
			return button(label, func() { p.edit(!p.editing) }).ID("edit").Aria("expanded", p.editing)
		}),
		when(!a.Own && offer.Text != "", func() app.UI {
			return button("Edit a copy", func() { p.useFile(offer.Text); p.edit(true) })
		}),
		when(a.Entry() != nil && (!p.editing || p.currentRun() != nil), func() app.UI {
			return button("Try it by hand", func() { p.trying = !p.trying }).ID("try").Aria("expanded", p.trying)
		}),
	)
}

// fitColumns drops choices of columns that were made for a model with another number of them.
func (p *page) fitColumns() {
	d := p.description()
	for _, e := range p.analysis.Entries {
		if len(d.Columns) > 0 && len(e.Options.Columns) != len(d.Columns) {
			e.Options.Columns = nil
		}
		if len(d.Columns) > 0 && len(e.Options.InputColumns) != len(d.Inputs) {
			e.Options.InputColumns = nil
		}
	}
}

// useFile makes a model file the model.
func (p *page) useFile(text string) {
	p.changeModel(func(a *saved.Analysis) { a.Own, a.ModelFile = true, text })
}

// changeModel drops the settings that only made sense for the last model, and
// keeps its results. It offers to undo a change that loses the user's work.
func (p *page) changeModel(change func(*saved.Analysis)) {
	a := p.analysis
	problem := a.Problem()
	origin, job, file := a.OriginOf(problem), a.ServerJob, a.ModelFile
	wrote, adjusted := p.wroteModelFile(), p.adjusted() || a.Network.ID != "" || job != ""
	if wrote && a.Own && p.chosenModel() == ownModel {
		a.Draft = file
	}
	p.putModel(func() {
		a.Settings = analysis.Settings{Model: a.Settings.Model, Seed: a.Settings.Seed, Fresh: a.Settings.Fresh, Horizon: a.Settings.Horizon}
		a.Network, a.NetworkName, a.Scaled = call.Attachment{}, "", ""
		change(a)
	})
	text := "The last model's priors, constants and network were put aside."
	kept := problem != nil && slices.ContainsFunc(problem.Kept, func(r *saved.Run) bool { return r.Origin != nil && r.Origin.ModelFile == file })
	if wrote && a.ModelFile != file && !kept {
		text = "Your model file was replaced."
	} else if !adjusted {
		return
	}
	p.offerUndo(text, func() {
		p.changeModel(func(a *saved.Analysis) { a.ModelFile = file; a.Return(origin, problem) })
		a.ServerJob = job
		p.save()
		p.rejoin()
	})
}

// putModel makes a change of model, and forgets what the page knew of the last one.
func (p *page) putModel(change func()) {
	a := p.analysis
	p.cancel()
	p.leaveServer()
	a.ServerJob = ""
	a.ChangeModel(func() {
		change()
		p.model, p.lastGood = derived[analysis.Settings, call.Described]{}, analysis.Description{}
		p.followModel()
		p.fitColumns()
	})
	p.bench, p.example, p.editing = bench{}, false, p.editing && a.Own
	p.simulation.theta = nil
	p.closeCloud()
	p.forgetFigures("bench", "posterior")
	clear(p.failures)
	clear(p.mistakes)
	p.save()
}

func (p *page) parameterTable(d analysis.Description) app.UI {
	return table("Parameters", "parameters", heads("Parameter", "Prior"), each(d.Parameters, func(_ int, parameter analysis.Parameter) app.UI {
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

// constantsLine keeps in sight what is taken as known, since a gallery's value is seldom the user's.
func (p *page) constantsLine(d analysis.Description) app.UI {
	known := make([]string, len(d.Constants))
	for i, c := range d.Constants {
		known[i] = "`" + c.Name + "`\u00a0=\u00a0" + plain(p.constantValue(c))
	}
	return hint("Taken as known: " + strings.Join(known, ", ")).ID("constants")
}
