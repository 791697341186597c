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
	label, text string
	// parameter is the index of the one that the axis shows, or -1.
	parameter int
}

// pointedAt reads a pointer's position off the panel under it, as pkg/figure describes.
func pointedAt(event js.Value) []coordinate {
	panel := event.Get("target")
	if panel.Get("matches").IsUndefined() || !panel.Call("matches", "rect.panel").Bool() {
		return nil
	}
	attribute := func(name string) string {
		if value := panel.Call("getAttribute", "data-"+name); !value.IsNull() {
			return value.String()
		}
		return ""
	}
	box := panel.Call("getBoundingClientRect")
	shares := map[string]float64{
		"x": (event.Get("clientX").Float() - box.Get("left").Float()) / box.Get("width").Float(),
		"y": (box.Get("bottom").Float() - event.Get("clientY").Float()) / box.Get("height").Float(),
	}
	var coordinates []coordinate
	for _, axis := range []string{"x", "y"} {
		var from, to float64
		if _, err := fmt.Sscan(attribute(axis), &from, &to); err != nil {
			continue
		}
		c := coordinate{label: attribute(axis + "-label"), text: rounded(from+shares[axis]*(to-from), math.Abs(to-from))}
		var err error
		if c.parameter, err = strconv.Atoi(attribute(axis + "-parameter")); err != nil {
			c.parameter = -1
		}
		coordinates = append(coordinates, c)
	}
	return coordinates
}

// showReadouts puts the values under the pointer beside it. It goes around
// go-app, which would render the page for every move.
func showReadouts() {
	document := js.Global().Get("document")
	readout := document.Call("createElement", "div")
	readout.Set("className", "readout")
	readout.Set("hidden", true)
	readout.Set("ariaHidden", "true")
	document.Get("body").Call("append", readout)

	browser.Listen(document, "scroll", func(js.Value) { readout.Set("hidden", true) })
	browser.Listen(document, "pointermove", func(event js.Value) {
		var lines []string
		for _, c := range pointedAt(event) {
			if c.label != "" {
				lines = append(lines, c.label+" "+c.text)
			}
		}
		readout.Set("hidden", len(lines) == 0)
		if len(lines) == 0 {
			return
		}
		const distance = 14
		readout.Set("textContent", strings.Join(lines, "\n"))
		rightmost := document.Get("body").Get("clientWidth").Int() - readout.Get("offsetWidth").Int()
		readout.Get("style").Set("left", fmt.Sprint(min(event.Get("clientX").Int()+distance, rightmost), "px"))
		readout.Get("style").Set("top", fmt.Sprint(event.Get("clientY").Int()+distance, "px"))
	})
}
