//go:build js

package app

import (
	"slices"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/pkg/series"
)

var transforms = []option{
	{"log", "log: natural logarithm"},
	{"diff", "diff: change from the row before"},
	{"returns", "returns: 100 × change of the log"},
	{"center", "center: subtract the mean"},
	{"standardize", "standardize: mean 0, SD 1"},
	{"scale=100", "scale=K: multiply by K"},
	{"round", "round: to whole numbers"},
}

func (p *page) transformControls(entry *saved.Entry) app.UI {
	chain := entry.Options.Transforms
	return app.Div().Class("contents").Body(
		p.textField(field{id: "read-transforms", label: "Transforms, in order", placeholder: "none"}, strings.Join(chain, ", "), func(text string) error {
			p.setTransforms(entry, commaSeparated(text))
			return nil
		}),
		selectField(field{id: "read-add-transform", label: "Add a transform", placeholder: "Choose…"}, transforms, "", func(name string) {
			p.setTransforms(entry, slices.Concat(entry.Options.Transforms, []string{name}))
		}),
	)
}

func (p *page) setTransforms(entry *saved.Entry, chain []string) {
	p.changeOptions(entry, func(o *series.Options) { o.Transforms = chain })
}
