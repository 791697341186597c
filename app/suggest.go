//go:build js

package app

import (
	"slices"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// shownSuggestions is how many models are offered at once.
const shownSuggestions = 3

// suggestions returns the models that suit the series on screen, the best first.
// The series is read as if there were no model, so that one which refuses it is no obstacle.
func (p *page) suggestions() []call.Suggestion {
	entry := p.analysis.Entry()
	if entry == nil || !p.reading.current || p.reading.answer.Preview == nil {
		return nil
	}
	source := call.Source{File: entry.File, Options: entry.Options}
	source.Options.InputColumns = nil
	p.suggested.follow(p, source, func(source call.Source) ([]call.Suggestion, error) {
		reading, err := browser.Ask(p.files, call.Read, source, nil)
		if err != nil || reading.Problem != "" {
			return nil, err
		}
		return browser.Ask(p.models, call.Suggest, reading.Series, nil)
	})
	if !p.suggested.current {
		return nil
	}
	return p.suggested.answer
}

// untried lists the suggestions that are not the model in use, and have no result yet.
// A model that did not fit comes up again if it can be scaled to the series.
func (p *page) untried() []call.Suggestion {
	tried := p.analysis.Problem().Rivals()
	all := slices.DeleteFunc(slices.Clone(p.suggestions()), func(s call.Suggestion) bool {
		return s.Text == p.analysis.Model().ModelFile || s.Name == p.chosenModel() && p.shownRun() == nil ||
			slices.ContainsFunc(tried, func(r *saved.Run) bool {
				return r.Origin != nil && r.Origin.ModelFile == s.Text || r.Result.Model == s.Name && !blamesModel(r)
			})
	})
	return all[:min(len(all), shownSuggestions)]
}

func (p *page) suggestionCard(title string) app.UI {
	untried := p.untried()
	return when(len(untried) > 0, func() app.UI {
		return card("suggestions", title, app.Div().Class("tiles").Body(each(untried, func(_ int, s call.Suggestion) app.UI {
			offer, _ := p.offer(s.Name)
			text := s.Why
			if len(s.Transforms) > 0 {
				text += " It applies the transform `" + strings.Join(s.Transforms, ", ") + "`."
			}
			if s.Scaled != "" {
				text += " Its priors are scaled to your series."
			}
			return p.tile(offer, text, func() { p.follow(s); p.reveal("model-step") })
		})))
	})
}

// follow takes up a suggestion. Its file names the series' own columns.
func (p *page) follow(s call.Suggestion) {
	entry := p.analysis.Entry()
	p.changeModel(func(a *saved.Analysis) {
		a.Own, a.ModelFile, a.Scaled = true, s.Text, s.Scaled
		entry.Options.Transforms = slices.Concat(entry.Options.Transforms, s.Transforms)
		p.shareOptions(entry)
	})
	p.browsing = false
}

// scalingView says that the priors were scaled to the series, or offers to do so.
func (p *page) scalingView() app.UI {
	a := p.analysis
	if a.Own && a.Scaled != "" && p.chosenModel() != ownModel {
		return app.P().ID("scaled").Class("message").Body(prose(a.Scaled))
	}
	offer, _ := p.offer(p.chosenModel())
	// A file that the user has edited is theirs, and the sample was made for the priors as they are.
	if !a.Own || a.ModelFile != offer.Text || a.Entry() == nil || p.truthOf(a.Entry()) != nil {
		return app.Text("")
	}
	all := p.suggestions()
	i := slices.IndexFunc(all, func(s call.Suggestion) bool { return s.Name == offer.Name && s.Scaled != "" })
	return when(i >= 0, func() app.UI {
		return row(
			app.Span().Text("The priors and constants are the gallery's, not made for your series."),
			button("Scale them to it", func() { p.follow(all[i]) }).ID("scale"),
		).Class("message spread")
	})
}
