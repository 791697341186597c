//go:build js

package app

import (
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/pkg/analysis"
)

// shownOverlay returns the second result, if it is for the same inputs as the first.
func (p *page) shownOverlay() *saved.Run {
	if e := p.analysis.Entry(); e.Overlay != nil && e.Overlay.Inputs == e.Run.Inputs {
		return e.Overlay
	}
	return nil
}

func labelOf(run *saved.Run) string {
	if run.Result.Method == analysis.LFIRE {
		return run.Result.Summary
	}
	return run.Result.Method
}

func (p *page) overlayControls() app.UI {
	d, entry, overlay := p.description(), p.analysis.Entry(), p.shownOverlay()
	others := slices.DeleteFunc(slices.Concat(d.Summaries, d.Methods), func(name string) bool {
		return name == analysis.LFIRE || name == labelOf(entry.Run)
	})
	return when(len(others) > 0, func() app.UI {
		return folded("Compare with another summary or method",
			row(
				when(p.task == nil, func() app.UI {
					return selectField(field{id: "overlay", label: "Overlay", placeholder: "Choose…"}, choices(others), "", p.overlay)
				}),
				when(p.busyWith(overlaying), func() app.UI { return button("Cancel", p.cancel) }),
				when(overlay != nil, func() app.UI {
					return button("Remove the overlay", func() { entry.Overlay = nil; p.save() })
				}),
			).Class("ends"),
			when(p.busyWith(overlaying), p.progressView),
			p.failureOf(overlaying),
			when(overlay != nil, func() app.UI {
				return tight(estimateTable("Overlaid result", overlay.Outcome), hint(provenance(overlay)))
			}),
		).ID("compare")
	})
}

// overlay infers the series on screen again with another summary or method.
func (p *page) overlay(choice string) {
	settings := p.analysis.Complete()
	if slices.Contains(p.description().Methods, choice) {
		// These methods sample, and have no grid.
		settings.Method, settings.Summary, settings.Grid, settings.Simulations = choice, "", 0, 0
	} else {
		settings.Method, settings.Summary = "", choice
	}
	if choice != analysis.Synthetic {
		settings.Network = nil
	}
	o := p.order(p.analysis.Entry(), settings)
	p.start(overlaying, func(t *task) error {
		run, err := p.fulfil(t, o)
		if err == nil {
			p.during(t, func() { o.entry.Overlay = run; p.save() })
		}
		return err
	})
}
