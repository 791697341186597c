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
	third
)

// The measures of public/style.css, in CSS pixels.
const (
	pageWidth     = 1080
	phoneWidth    = 600
	twoColumnsAt  = 860
	columnGap     = 24
	cardInset     = 2 * (16 + 24 + 1)
	phoneInset    = 2 * (8 + 14 + 1)
	downloadWidth = 720
)

func (s span) width() int {
	window := js.Global().Get("innerWidth").Int()
	switch {
	case window < phoneWidth:
		return window - phoneInset
	case s != whole && window >= twoColumnsAt:
		return (min(window, pageWidth) - cardInset - columnGap) / int(s)
	}
	return min(window, pageWidth) - cardInset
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
		app.FigCaption().Class("hint").Body(app.Text(caption+" "), app.Span().Class("together").Body(downloads...)),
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
	drawing.Format, drawing.Width = "svg", s.width()
	svg.follow(p, drawing, func(drawing call.Drawing) (string, error) {
		data, err := browser.Ask(p.files, call.Draw, drawing, nil)
		return string(data), err
	})
	switch {
	case svg.err != nil:
		return message(failure, "The figure could not be drawn: "+svg.err.Error())
	case svg.answer == "":
		return app.Div().Class("drawing hint").Aria("busy", true).Text("Drawing…")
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
