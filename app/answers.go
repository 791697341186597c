//go:build js

package app

import (
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
)

// answers is the side of the page that shows what follows from the data and the model.
func (p *page) answers() app.UI {
	return app.Div().ID("answers").TabIndex(-1).Class("stack").Body(
		app.Div().ID(rulerID),
		app.P().Class("unseen").Role("status").Text(p.announcement()),
		when(p.busyWith(inferring), p.progressCard),
		when(p.manual.topic != "", p.manualCard),
		when(p.manual.topic == "" && p.width > 0 && p.library.resumed, p.answerCards),
	)
}

func (p *page) answerCards() app.UI {
	a, run := p.analysis, p.shownRun()
	entry, problem, running := a.Entry(), a.Problem(), p.busyWith(inferring)
	described := len(p.description().Parameters) > 0
	trying := described && !running && (p.trying || entry == nil || p.editing && p.currentRun() == nil)
	current := p.currentEntries()
	return stack(
		when(p.browsing, p.galleryCard),
		p.failureOf(inferring),
		when(trying, p.benchCard),
		when(entry != nil && !trying && (run == nil || !running && p.readOtherwise(run)), p.seriesCard),
		when(entry != nil && !running && run == nil && !p.editing && p.truthOf(entry) == nil, func() app.UI {
			if p.hasModel() {
				return p.suggestionCard("Other models that may suit this series")
			}
			return p.suggestionCard("Models that may suit this series")
		}),
		when(!p.browsing && !p.hasModel(), p.galleryCard),
		when(len(a.Problems()) > 1 && len(current) > 0 && !running, func() app.UI { return p.manyCard(current) }),
		when(running && run == nil && p.task.estimates != nil, p.previewCard),
		when(run != nil, p.resultView),
		when(run == nil && !running && problem != nil && len(problem.Kept) > 0, p.rivalsCard),
		when(!running && run == nil && len(current) > 0, p.exportCard),
	)
}

// readOtherwise tells whether the series on screen is no longer the one that a run had.
func (p *page) readOtherwise(run *saved.Run) bool {
	a := p.analysis
	if !a.Stale(a.Problem()) {
		return false
	}
	then, now := run.Origin, a.OriginOf(a.Problem())
	return then == nil || !slices.Equal(then.Files, now.Files) || keyOf(then.Options) != keyOf(now.Options)
}

// shownRun returns the result on screen. A new run hides the old one, and may have an early one.
func (p *page) shownRun() *saved.Run {
	switch problem := p.analysis.Problem(); {
	case p.busyWith(inferring):
		return p.task.early
	case problem != nil:
		return problem.Run
	}
	return nil
}

// currentRun returns the result on screen if it is finished and up to date.
func (p *page) currentRun() *saved.Run {
	if problem := p.analysis.Problem(); problem != nil && !p.busyWith(inferring) && p.analysis.Current(problem) {
		return problem.Run
	}
	return nil
}
