//go:build js

package app

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// maxModelFileBytes is above the parser's limit, which has the better message.
const maxModelFileBytes = 100_000

const starter = `# A hidden level that drifts, seen through noise.
name: my-model
parameters:
  rho: uniform(-1, 1)        # how much of the level lasts
  sigma: loguniform(0.1, 3)  # the SD of its steps
example: {rho: 0.8, sigma: 1}
state:
  x: 0
step:
  - x = rho * x + normal(0, sigma)
observe:
  y: normal(x, 0.5)
`

// edit opens the editor or closes it. Where the model has a column that scrolls, the editor gets all of it.
func (p *page) edit(open bool) {
	if p.editing != open {
		p.afterRender(func() {
			top := 0
			if open {
				top = element("model-step").Get("offsetTop").Int()
			}
			element("problem").Set("scrollTop", top)
		})
	}
	p.editing = open
}

func (p *page) editorView() app.UI {
	p.afterRender(func() {
		var wrong place
		if m := p.model.answer; p.model.current && m.Line > 0 {
			wrong = place{m.Line, m.Column, m.EndColumn}
			if m.EndColumn <= m.Column {
				wrong.to = math.MaxInt
			}
		}
		p.editor.show(p.analysis.ModelFile, wrong)
	})
	return tight(
		row(
			p.manualButton("Language reference", "models", ""),
			picker("load-model", "Load a YAML file", "Load a file…", false, p.loadModelFile),
			button("Download", func() {
				browser.Download(cmp.Or(p.description().Name, "model")+".yaml", []byte(p.analysis.ModelFile))
			}).ID("download-model").Class("quiet"),
		).Class("tools"),
		app.Raw(editorMarkup),
		hint("Ctrl+Space completes. Tab indents, and after Esc it leaves the editor.").ID("editor-keys"),
	)
}

// typed takes the editor's text at once, so that no render in between puts the old one back.
func (p *page) typed(text string) {
	p.analysis.ModelFile = text
	p.later(p.save)
}

func (p *page) loadModelFile(files []js.Value) {
	background(p, func() ([]byte, error) { return contentOf(files[0], maxModelFileBytes) }, func(data []byte, err error) {
		if err != nil {
			p.complain("The model file was not loaded", err)
			return
		}
		// A text area holds text in this form.
		text := strings.ToValidUTF8(strings.TrimPrefix(string(data), "\uFEFF"), "\uFFFD")
		p.useFile(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
	})
}

// wroteModelFile tells whether the model file holds text that DIRE could not bring back.
func (p *page) wroteModelFile() bool {
	text := p.analysis.ModelFile
	if slices.ContainsFunc(p.suggested.answer, func(s call.Suggestion) bool { return s.Text == text }) {
		return false
	}
	return text != "" && text != starter && !slices.ContainsFunc(p.catalog.Models, func(o call.Offer) bool { return o.Text == text })
}
