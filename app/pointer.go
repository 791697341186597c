//go:build js

package app

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"syscall/js"

	"github.com/dire-go/dire/internal/web/browser"
)

// A coordinate is where a pointer stands along one axis of a figure.
type coordinate struct {
	text string
	// parameter is the index of the one that the axis shows.
	parameter int
	label     string
}

// A panel is a rectangle of a figure, with the attributes that pkg/figure describes.
type panel struct {
	js.Value
	left, top, width, height float64
}

func panelUnder(event js.Value) (panel, bool) {
	target := closest(event, "rect.panel")
	if !target.Truthy() {
		return panel{}, false
	}
	box := target.Call("getBoundingClientRect")
	return panel{target, box.Get("left").Float(), box.Get("top").Float(), box.Get("width").Float(), box.Get("height").Float()}, true
}

func (p panel) attribute(name string) string {
	if value := p.Call("getAttribute", "data-"+name); !value.IsNull() {
		return value.String()
	}
	return ""
}

// parametersAt returns the values at a point of the parameters that the panel's axes show.
func (p panel) parametersAt(x, y float64) (coordinates []coordinate) {
	shares := map[string]float64{"x": (x - p.left) / p.width, "y": 1 - (y-p.top)/p.height}
	for _, axis := range []string{"x", "y"} {
		var from, to float64
		parameter, err := strconv.Atoi(p.attribute(axis + "-parameter"))
		if _, bad := fmt.Sscan(p.attribute(axis), &from, &to); err == nil && bad == nil {
			text := rounded(from+shares[axis]*(to-from), math.Abs(to-from))
			coordinates = append(coordinates, coordinate{text, parameter, p.attribute(axis + "-label")})
		}
	}
	return coordinates
}

// A readout is the text for one of a panel's data, and its place on the screen.
type readout struct {
	x, y float64
	text string
}

// nearest returns the datum that lies nearest to a point, if the panel lists its data.
func (p panel) nearest(x, y float64) (best readout, found bool) {
	if p.Get("readouts").IsUndefined() { // parsed once for each drawing
		list := p.attribute("readouts")
		if list == "" {
			return readout{}, false
		}
		p.Set("readouts", js.Global().Get("JSON").Call("parse", list))
	}
	axes, least := p.attribute("nearest"), math.Inf(1)
	for _, entry := range listed(p.Get("readouts")) {
		at := readout{x: p.left + entry.Index(0).Float()*p.width, y: p.top + entry.Index(1).Float()*p.height}
		dx, dy := at.x-x, at.y-y
		switch axes {
		case "x":
			dy = 0
		case "y":
			dx = 0
		}
		if distance := math.Hypot(dx, dy); distance < least {
			at.text = entry.Index(2).String()
			best, least, found = at, distance, true
		}
	}
	return best, found
}

// showReadouts marks the datum nearest to the pointer and gives its values. It
// goes around go-app, which would render the page for every move.
func showReadouts() {
	document := js.Global().Get("document")
	floating := func(class string) js.Value {
		e := document.Call("createElement", "div")
		e.Set("className", class)
		e.Set("hidden", true)
		e.Set("ariaHidden", "true")
		document.Get("body").Call("append", e)
		return e
	}
	label, mark := floating("readout"), floating("readout-mark")
	hide := func(js.Value) { label.Set("hidden", true); mark.Set("hidden", true) }
	show := func(event js.Value) {
		hide(event)
		under, found := panelUnder(event)
		if !found {
			return
		}
		x, y := event.Get("clientX").Float(), event.Get("clientY").Float()
		datum, found := under.nearest(x, y)
		if found {
			mark.Set("hidden", false)
			moveTo(mark, datum.x, datum.y)
		} else {
			// In a joint density every point is a pair of values.
			for _, c := range under.parametersAt(x, y) {
				datum.text = strings.TrimSpace(datum.text + "\n" + c.label + " " + c.text)
			}
		}
		const distance = 14
		label.Set("textContent", datum.text)
		label.Set("hidden", datum.text == "")
		rightmost := document.Get("body").Get("clientWidth").Float() - label.Get("offsetWidth").Float()
		lowest := js.Global().Get("innerHeight").Float() - label.Get("offsetHeight").Float()
		moveTo(label, max(0, min(x+distance, rightmost)), min(y+distance, lowest))
	}
	browser.Listen(document, "scroll", hide)
	browser.Listen(document, "pointermove", show)
	browser.Listen(document, "pointerdown", show) // a finger does not hover
}

func moveTo(e js.Value, x, y float64) {
	e.Get("style").Set("left", fmt.Sprint(x, "px"))
	e.Get("style").Set("top", fmt.Sprint(y, "px"))
}
