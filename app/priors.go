//go:build js

package app

import (
	"cmp"
	"maps"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/pkg/analysis"
)

func (p *page) adjusted() bool {
	return len(p.analysis.Settings.Priors)+len(p.analysis.Settings.Constants) > 0
}

func (p *page) priorsProblem() string {
	if !p.adjusted() || !p.validity.current || p.modelFileProblem() != "" {
		return ""
	}
	return cmp.Or(errorText(p.validity.err), p.validity.answer.Problem)
}

func (p *page) priorsAndConstants(d analysis.Description) app.UI {
	settings := &p.analysis.Settings
	title := "Priors and constants"
	if p.adjusted() {
		title += " (changed)"
	}
	return folded(title,
		hint("Changing a bound makes the prior uniform: all values between the two are equally likely. Constants are the numbers that the model takes as known."),
		row(each(d.Parameters, func(_ int, parameter analysis.Parameter) app.UI {
			return row(p.boundField(parameter, 0), p.boundField(parameter, 1)).Class("fields")
		})).Class("fields"),
		when(len(d.Constants) > 0, func() app.UI {
			return app.Div().Class("grid").Body(each(d.Constants, func(_ int, c analysis.Constant) app.UI {
				value, set := settings.Constants[c.Name]
				if !set {
					value = c.Value
				}
				return p.numberField(field{id: "constant-" + c.Name, label: c.Name, about: c.About}, value, c.Value, func(value float64) {
					settings.Constants = with(settings.Constants, c.Name, value, c.Value)
					p.save()
				})
			}))
		}),
		when(p.adjusted(), func() app.UI {
			return row(button("Reset priors and constants", func() {
				settings.Priors, settings.Constants = nil, nil
				clear(p.mistakes)
				p.save()
			}))
		}),
	).ID("priors")
}

// boundField is the low (0) or high (1) end of a prior.
func (p *page) boundField(parameter analysis.Parameter, end int) app.UI {
	settings := &p.analysis.Settings
	usual := [2]float64{parameter.Low, parameter.High}
	bounds, set := settings.Priors[parameter.Name]
	if !set {
		bounds = usual
	}
	word := [2]string{"from", "to"}[end]
	return p.numberField(field{id: "prior-" + parameter.Name + "-" + word, label: parameter.Name + " " + word}, bounds[end], usual[end], func(value float64) {
		if current, set := settings.Priors[parameter.Name]; set {
			bounds = current
		}
		bounds[end] = value
		settings.Priors = with(settings.Priors, parameter.Name, bounds, usual)
		p.save()
	})
}

// with returns a copy of overrides in which name has a value. It copies because
// calls on their way to a worker share the old map.
func with[V comparable](overrides map[string]V, name string, value, usual V) map[string]V {
	changed := map[string]V{}
	maps.Copy(changed, overrides)
	changed[name] = value
	if value == usual {
		delete(changed, name)
	}
	return changed
}
