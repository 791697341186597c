package figure

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/posterior"
)

// A nearness names the directions in which a pointer's distance from a point counts.
type nearness string

const (
	alongX   nearness = "x"
	alongY   nearness = "y"
	alongAny nearness = "xy"
)

// readouts are the points of a panel whose values a page shows under the pointer.
type readouts struct {
	nearest nearness
	count   int
	at      func(i int) point
	lines   func(i int) []string
}

// WithReadouts returns the figure with the values of its points in its SVG, as
// the package's comment describes.
func (f *Figure) WithReadouts() *Figure {
	with := *f
	with.readouts = true
	return &with
}

// readCurve makes a curve's points the panel's readouts, under the names of its axes.
func (p *panel) readCurve(xs, ys []float64) {
	line := points(xs, ys)
	p.readouts = readouts{alongX, len(line), func(i int) point { return line[i] }, func(i int) []string {
		return []string{p.x.label + " " + toDigits(line[i].x, 6), p.y.label + " " + toDigits(line[i].y, 4)}
	}}
}

// encode lists the points as JSON. Of those that a pointer could not tell
// apart it keeps the one farthest from the panel's middle.
func (r readouts) encode(f frame) string {
	cellOf := func(p point) point { return point{math.Floor(p.x / 3), math.Floor(p.y / 3)} }
	if r.nearest == alongX {
		cellOf = func(p point) point { return point{x: math.Floor(p.x)} }
	}
	var kept []int
	placeOf := map[point]int{}
	outlying := func(i int) float64 { return math.Abs(f.y.share(r.at(i).y) - 0.5) }
	for i := range r.count {
		at := r.at(i)
		if !finite(at.x) || !finite(at.y) {
			continue
		}
		cell := cellOf(f.pixel(at))
		if place, taken := placeOf[cell]; !taken {
			placeOf[cell], kept = len(kept), append(kept, i)
		} else if outlying(i) > outlying(kept[place]) {
			kept[place] = i
		}
	}
	within := func(share float64) float64 { return min(max(share, 0), 1) }
	entries := make([]string, len(kept))
	for k, i := range kept {
		lines := r.lines(i)
		for j, line := range lines {
			lines[j] = wording.Shortened(wording.Printable(line), 100)
		}
		text, _ := json.Marshal(strings.Join(lines, "\n")) // a string cannot fail
		entries[k] = fmt.Sprintf("[%.4f,%.4f,%s]", within(f.x.share(r.at(i).x)), within(1-f.y.share(r.at(i).y)), text)
	}
	return "[" + strings.Join(entries, ",") + "]"
}

// toDigits writes a value to so many digits, with no zeros at its end.
func toDigits(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return safecsv.Number(rounded)
}

// datum writes an observed value, without the noise that a transform leaves in its last digits.
func datum(v float64) string { return toDigits(v, 8) }

// ranged writes a value with its 95% interval.
func ranged(value, lower, upper float64) string {
	if upper == lower {
		return datum(value)
	}
	texts := wording.RoundedAlike((upper-lower)/4, 2, value, lower, upper)
	return texts[0] + " (" + texts[1] + " to " + texts[2] + ")"
}

func rangedEstimate(e posterior.Estimate) string { return ranged(e.Mean, e.Lower, e.Upper) }
