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
	if e := p.analysis.Problem(); !p.busyWith(inferring) && e.Overlay != nil && e.Overlay.Inputs == e.Run.Inputs {
		return e.Overlay
	}
	return nil
}

// labelOf names a posterior in a legend.
func labelOf(run *saved.Run) string {
	if run.Result.Method == analysis.LFIRE {
		return "DIRE"
	}
	return run.Result.Method
}

// choiceOf names the summary or the method that sets a run apart from its overlay.
func choiceOf(run *saved.Run) string {
	if run.Result.Method == analysis.LFIRE {
		return run.Result.Summary
	}
	return run.Result.Method
}

func (p *page) overlayControls() app.UI {
	d, entry, overlay := p.description(), p.analysis.Problem(), p.shownOverlay()
	others := slices.DeleteFunc(slices.Concat(summaryOptions(d), methodOptions(d)), func(o option) bool {
		return o.value == analysis.LFIRE || o.value == analysis.Verified || o.value == choiceOf(entry.Run)
	})
	return when(len(others) > 0, func() app.UI {
		return stack(
			app.H3().Text("Compare with another summary or method"),
			row(
				when(p.task == nil, func() app.UI {
					return selectField(field{id: "overlay", label: "Overlay", placeholder: "Choose…"}, others, "", p.overlay)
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
	if method := methodInfo(p.description(), choice); method.Name != "" {
		settings = withMethod(settings, method)
		settings.Summary = "" // each method has its own
	} else {
		settings.Method, settings.Summary = "", choice
	}
	if choice != analysis.Synthetic {
		settings.Network = nil
	}
	o := p.order(p.analysis.Problem(), settings)
	p.start(overlaying, func(t *task) error {
		run, err := p.fulfil(t, o)
		if err == nil {
			p.during(t, func() { o.entry.Overlay = run; p.save() })
		}
		return err
	})
}
