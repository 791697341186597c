//go:build js

package app

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

// boundedFamilies are the priors that are written with their two bounds.
var boundedFamilies = []string{"uniform", "loguniform", "integer"}

// adjusted tells whether the settings override the model. Only a built-in model's
// form does that, but a project may do it for a model file too.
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
	a, title := p.analysis, "Priors and constants"
	about := "A prior says which values you hold possible before seeing the series. Constants are taken as known."
	if a.Own {
		about += " These fields edit the model file."
	}
	if p.adjusted() {
		title += " (changed)"
	}
	return tight(
		when(a.Own && p.adjusted(), p.overridesView),
		folded(title,
			hint(about),
			grid(each(d.Parameters, func(_ int, parameter analysis.Parameter) app.UI { return p.priorFields(parameter) })),
			grid(each(d.Constants, func(_ int, c analysis.Constant) app.UI { return p.constantField(c) })),
			when(!a.Own && p.adjusted(), func() app.UI { return row(button("Reset priors and constants", p.dropOverrides)) }),
		).ID("priors"),
	)
}

func (p *page) overridesView() app.UI {
	s := p.analysis.Settings
	names := slices.Concat(slices.Sorted(maps.Keys(s.Priors)), slices.Sorted(maps.Keys(s.Constants)))
	return row(
		app.Span().Text("The project overrides what the file says of "+strings.Join(names, ", ")+"."),
		button("Use the file's", p.dropOverrides),
	).Class("message warning spread")
}

func (p *page) dropOverrides() {
	p.analysis.Settings.Priors, p.analysis.Settings.Constants = nil, nil
	clear(p.mistakes)
	p.save()
}

// editFile changes what the model file says of a name, which nothing then overrides.
func (p *page) editFile(set func(text, name, value string) (string, error), name, value string) error {
	a := p.analysis
	if value == "" {
		return errors.New("it cannot be empty")
	}
	text, err := set(a.ModelFile, name, value)
	if err == nil {
		a.ModelFile = text
		a.Settings.Priors, a.Settings.Constants = with(a.Settings.Priors, name, [2]float64{}, [2]float64{}), with(a.Settings.Constants, name, 0, 0)
		p.save()
	}
	return err
}

func (p *page) priorFields(parameter analysis.Parameter) app.UI {
	name := parameter.Name
	family, _, _ := strings.Cut(parameter.Prior, "(")
	if p.analysis.Own && !slices.Contains(boundedFamilies, family) {
		return p.textField(field{id: "prior-" + name, label: name}, parameter.Prior, func(text string) error {
			return p.editFile(syntax.SetPrior, name, text)
		}).Class("across")
	}
	return app.Div().Class("contents").Body(p.boundField(parameter, family, 0), p.boundField(parameter, family, 1))
}

// boundField is the low (0) or high (1) end of a prior, which keeps its family.
func (p *page) boundField(parameter analysis.Parameter, family string, end int) app.UI {
	settings, name, word := &p.analysis.Settings, parameter.Name, [2]string{"from", "to"}[end]
	f, usual := field{id: "prior-" + name + "-" + word, label: name + " " + word}, [2]float64{parameter.Low, parameter.High}
	if p.analysis.Own {
		return p.textField(f, plain(usual[end]), func(text string) error {
			value, err := parseNumber(text)
			if err != nil {
				return err
			}
			// The file's own words, since the description is the last good one's while the bounds cross.
			bounds := boundsIn(p.analysis.ModelFile, name, family, [2]string{plain(usual[0]), plain(usual[1])})
			bounds[end] = strconv.FormatFloat(value, 'g', -1, 64)
			return p.editFile(syntax.SetPrior, name, family+"("+bounds[0]+", "+bounds[1]+")")
		})
	}
	bounds, set := settings.Priors[name]
	if !set {
		bounds = usual
	}
	return p.numberField(f, bounds[end], usual[end], func(value float64) {
		if current, set := settings.Priors[name]; set {
			bounds = current
		}
		bounds[end] = value
		settings.Priors = with(settings.Priors, name, bounds, usual)
		p.save()
	})
}

// boundsIn returns a prior's two arguments as a file spells them on the parameter's line, or else usual.
func boundsIn(file, name, family string, usual [2]string) [2]string {
	for line := range strings.Lines(file) {
		key, rest, _ := strings.Cut(line, ":")
		arguments, found := strings.CutPrefix(strings.TrimSpace(rest), family+"(")
		arguments, _, _ = strings.Cut(arguments, ")")
		if low, high, two := strings.Cut(arguments, ","); strings.TrimSpace(key) == name && found && two && !strings.Contains(arguments, "(") {
			return [2]string{strings.TrimSpace(low), strings.TrimSpace(high)}
		}
	}
	return usual
}

func (p *page) constantValue(c analysis.Constant) float64 {
	if value, set := p.analysis.Settings.Constants[c.Name]; set {
		return value
	}
	return c.Value
}

func (p *page) constantField(c analysis.Constant) app.UI {
	settings, f := &p.analysis.Settings, field{id: "constant-" + c.Name, label: c.Name, about: c.About}
	if p.analysis.Own {
		return p.textField(f, plain(c.Value), func(text string) error {
			value, err := parseNumber(text)
			if err != nil {
				return err
			}
			return p.editFile(syntax.SetConstant, c.Name, strconv.FormatFloat(value, 'g', -1, 64))
		})
	}
	return p.numberField(f, p.constantValue(c), c.Value, func(value float64) {
		settings.Constants = with(settings.Constants, c.Name, value, c.Value)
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
