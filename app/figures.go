//go:build js

package app

import (
	"maps"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// A span is the share of a card's width that a figure gets on a wide screen.
type span int

const (
	whole span = iota + 1
	half
)

func narrowed(narrow bool) span {
	if narrow {
		return half
	}
	return whole
}

const (
	// rulerID names an empty element as wide as the inside of a card.
	rulerID = "ruler"
	// twoColumnsAt and columnGap are those of public/style.css, in CSS pixels.
	twoColumnsAt  = 620
	columnGap     = 24
	downloadWidth = 720
	// leastWidth is below any screen's. A page is narrower only for a moment, as while it is captured.
	leastWidth = 120
)

// measure keeps the figures as wide as their cards.
func (p *page) measure() {
	ruler := element(rulerID)
	js.Global().Get("ResizeObserver").New(js.FuncOf(func(js.Value, []js.Value) any {
		if width := ruler.Get("clientWidth").Int(); width >= leastWidth {
			p.later(func() { p.width = width })
		}
		return nil
	})).Call("observe", ruler)
}

func (p *page) widthOf(s span) int {
	if s == half && p.width >= twoColumnsAt {
		return (p.width - columnGap) / 2
	}
	return p.width
}

var imageFormats = []string{"svg", "png", "pdf"}

// figure shows a drawing with its caption and buttons to download it.
func (p *page) figure(name string, s span, caption string, drawing call.Drawing) app.HTMLFigure {
	downloads := make([]app.UI, len(imageFormats))
	for i, format := range imageFormats {
		label := strings.ToUpper(format)
		downloads[i] = button(label, func() {
			file := drawing
			file.Format, file.Width = format, downloadWidth
			download(p, string(file.Figure)+"."+format, p.files, call.Draw, file)
		}).Class("quiet").Aria("label", label+" of the "+string(drawing.Figure)+" figure")
	}
	return app.Figure().ID("figure-"+name).Body(
		p.picture(name, s, drawing),
		app.FigCaption().Class("hint").Body(app.Span().Body(prose(caption)), app.Span().Class("together").Body(downloads...)),
	)
}

// sketch shows a drawing of work in progress.
func (p *page) sketch(name string, s span, drawing call.Drawing) app.UI {
	return app.Figure().ID("figure-" + name).Body(p.picture(name, s, drawing))
}

func (p *page) picture(name string, s span, drawing call.Drawing) app.UI {
	svg := p.figures[name]
	if svg == nil {
		svg = new(derived[call.Drawing, string])
		p.figures[name] = svg
	}
	drawing.Format, drawing.Width, drawing.Readouts = "svg", p.widthOf(s), true
	svg.follow(p, drawing, func(drawing call.Drawing) (string, error) {
		data, err := browser.Ask(p.files, call.Draw, drawing, nil)
		return string(data), err
	})
	switch {
	case svg.err != nil:
		return message(failure, "The figure could not be drawn: "+svg.err.Error())
	case svg.answer == "":
		return placeholder("Drawing…")
	}
	// pkg/figure escapes every text in it.
	return app.Div().Aria("busy", !svg.current).Body(app.Raw(svg.answer))
}

// forgetFigures keeps old pictures from standing in while new ones are drawn.
func (p *page) forgetFigures(prefixes ...string) {
	maps.DeleteFunc(p.figures, func(name string, _ *derived[call.Drawing, string]) bool {
		return startsWith(prefixes...)(name)
	})
}
