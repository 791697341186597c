//go:build js

package app

import (
	"cmp"
	"strconv"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

const maxNetworkBytes = 20_000_000

var choiceLabels = map[string]string{
	"pooled":           "pooled: any length and gaps",
	"direnet":          "direnet: the paper's network",
	"jiang":            "jiang: a dense network",
	"deep":             "deep: a deeper dense one",
	"manual":           "manual: hand-picked statistics",
	analysis.LFIRE:     "LFIRE: ratio estimation",
	analysis.Synthetic: "Synthetic likelihood",
	analysis.ABC:       "Semi-automatic ABC",
}

func choices(names []string) []option {
	options := make([]option, len(names))
	for i, name := range names {
		options[i] = option{name, cmp.Or(choiceLabels[name], name)}
	}
	return options
}

func (p *page) settingsForm() app.UI {
	d, s := p.description(), &p.analysis.Settings
	count := func(f field, value *int, least, most int) app.UI {
		return p.countField(f, *value, least, most, func(number int) { *value = number; p.save() })
	}
	return folded("Settings",
		app.Div().Class("grid").Body(
			selectField(field{id: "summary", label: "Summary", about: "The few numbers that a series is boiled down to."},
				append([]option{{"", "The best for the series"}}, choices(d.Summaries)...), s.Summary,
				func(name string) { s.Summary = name; p.save() }),
			selectField(field{id: "method", label: "Method", about: "How summaries become a posterior."},
				choices(d.Methods), cmp.Or(s.Method, analysis.LFIRE), func(name string) {
					if s.Method = name; name == analysis.LFIRE {
						s.Method = ""
					}
					p.save()
				}),
			count(field{id: "grid", label: "Grid", placeholder: "automatic", about: "Fits on a plain grid with this many points a side, not where the posterior lies."}, &s.Grid, 2, 1000),
			count(field{id: "simulations", label: "Simulations", placeholder: "1000", about: "Series simulated for each fit. More give less noise."}, &s.Simulations, 1, 1_000_000),
			p.seedField(field{id: "seed", label: "Seed", about: "One seed always gives one result."}, s.Seed, func(seed uint64) { s.Seed = seed; p.save() }),
			count(field{id: "training-steps", label: "Training steps", placeholder: "automatic", about: "Trains a network of this many steps, in place of one that came with DIRE."}, &s.TrainingSteps, 1, 1_000_000),
			p.countField(field{id: "workers", label: "Workers", placeholder: strconv.Itoa(browser.DefaultWorkers()), about: "They change the speed, not the result."},
				p.workers, 1, browser.MaxWorkers, func(workers int) { p.workers = cmp.Or(workers, browser.DefaultWorkers()) }),
		),
		p.networkControls(),
	).ID("settings")
}

func (p *page) networkControls() app.UI {
	a := p.analysis
	return row(
		picker("network", "Load a network", "Load a network…", false, func(files []js.Value) {
			background(p, func() ([]byte, error) { return contentOf(files[0], maxNetworkBytes) }, func(data []byte, err error) {
				if err != nil {
					p.complain("The network was not loaded", err)
					return
				}
				a.Network, a.NetworkName = named(data), files[0].Get("name").String()
				p.save()
			})
		}),
		hint("A weights file from dire train, or downloaded from this page."),
	)
}

func (p *page) networkInUse() app.UI {
	a := p.analysis
	return row(hint("Using "+a.NetworkName+".").ID("network-name"), button("Stop using it", func() {
		a.Network, a.NetworkName = call.Attachment{}, ""
		p.save()
	}).Class("quiet"))
}
