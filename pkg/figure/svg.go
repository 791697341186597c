package figure

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/png"
	"math"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// An svgSurface writes SVG without ids, styles or scripts, so that any number
// of figures can stand in one page. gonum's vgsvg has no inherited ink and no
// attributes of one's own, and spends an element on each dot.
type svgSurface struct {
	out      bytes.Buffer
	err      error
	readouts bool
}

func newSVG(size point, title string, readouts bool) *svgSurface {
	s := &svgSurface{readouts: readouts}
	fmt.Fprintf(&s.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" aria-label="%[3]s"`+
		` font-family="Liberation Sans,Arial,Helvetica,sans-serif" fill="currentColor" stroke-linejoin="round">`,
		tenths(size.x), tenths(size.y), escaped(title))
	return s
}

func escaped(text string) string { return html.EscapeString(wording.Printable(text)) }

func tenths(v float64) string { return strconv.FormatFloat(math.Round(10*v)/10+0, 'f', -1, 64) }

// paint returns the attributes that give a fill or a stroke its colour.
func paint(property string, c colour) string {
	value := fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	if faded(c, 1) == ink {
		value = "currentColor"
	}
	if c.A == 255 {
		return fmt.Sprintf(`%s="%s"`, property, value)
	}
	return fmt.Sprintf(`%[1]s="%[2]s" %[1]s-opacity="%.2[3]f"`, property, value, float64(c.A)/255)
}

// pathData writes lines in relative steps, which are shorter than positions.
func pathData(lines ...[]point) string {
	var d strings.Builder
	for _, line := range lines {
		var last point
		for i, p := range line {
			p = point{math.Round(10*p.x) / 10, math.Round(10*p.y) / 10}
			d.WriteString([]string{"M", "l", " "}[min(i, 2)] + tenths(p.x-last.x) + " " + tenths(p.y-last.y))
			last = p
		}
	}
	return strings.ReplaceAll(d.String(), " -", "-")
}

func (s *svgSurface) stroke(lines [][]point, p pen) {
	fmt.Fprintf(&s.out, `<path d="%s" fill="none" %s stroke-width="%s"`, pathData(lines...), paint("stroke", p.colour), tenths(p.width))
	if p.dashes != nil {
		fmt.Fprintf(&s.out, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(p.dashes), "[]"))
	}
	s.out.WriteString("/>")
}

func (s *svgSurface) fill(polygon []point, c colour) {
	fmt.Fprintf(&s.out, `<path d="%sz" %s/>`, pathData(polygon), paint("fill", c))
}

// dots draws the round caps of lines without length.
func (s *svgSurface) dots(centres []point, radius float64, c colour) {
	s.out.WriteString(`<path d="`)
	for _, p := range centres {
		s.out.WriteString("M" + tenths(p.x) + " " + tenths(p.y) + "h0")
	}
	fmt.Fprintf(&s.out, `" %s stroke-width="%s" stroke-linecap="round"/>`, paint("stroke", c), tenths(2*radius))
}

func (s *svgSurface) text(l label) {
	fmt.Fprintf(&s.out, `<text x="%s" y="%s" font-size="%s"`, tenths(l.at.x), tenths(l.at.y), tenths(l.size))
	switch l.anchor {
	case middle:
		s.out.WriteString(` text-anchor="middle"`)
	case end:
		s.out.WriteString(` text-anchor="end"`)
	case start:
	}
	if l.fitted {
		fmt.Fprintf(&s.out, ` textLength="%s" lengthAdjust="spacingAndGlyphs"`, tenths(textWidth(l.text, l.size)))
	}
	if l.upwards {
		fmt.Fprintf(&s.out, ` transform="rotate(-90 %s %s)"`, tenths(l.at.x), tenths(l.at.y))
	}
	s.out.WriteString(">" + escaped(l.text) + "</text>")
}

func placement(b box) string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, tenths(b.left), tenths(b.top), tenths(b.width), tenths(b.height))
}

func (s *svgSurface) image(b box, img *image.Paletted) {
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		s.err = err
	}
	fmt.Fprintf(&s.out, `<image %s preserveAspectRatio="none" href="data:image/png;base64,%s"/>`,
		placement(b), base64.StdEncoding.EncodeToString(file.Bytes()))
}

func (s *svgSurface) density() float64 { return 1 }

func (s *svgSurface) describe(p *panel, b box) {
	fmt.Fprintf(&s.out, `<rect class="panel" %s fill="none" pointer-events="all"`, placement(b))
	s.describeAxis("x", p.x)
	s.describeAxis("y", p.y)
	if p.column >= 0 {
		fmt.Fprintf(&s.out, ` data-column="%d"`, p.column)
	}
	if s.readouts && p.readouts.count > 0 {
		fmt.Fprintf(&s.out, ` data-nearest="%s" data-readouts="%s"`, p.readouts.nearest, escaped(p.readouts.encode(frame{s, b, p.x, p.y})))
	}
	s.out.WriteString("/>")
}

func (s *svgSurface) describeAxis(name string, a axis) {
	fmt.Fprintf(&s.out, ` data-%[1]s="%[2]g %[3]g" data-%[1]s-label="%[4]s"`, name, a.low, a.high, escaped(a.label))
	if a.parameter >= 0 {
		fmt.Fprintf(&s.out, ` data-%s-parameter="%d"`, name, a.parameter)
	}
}

func (s *svgSurface) finish() ([]byte, error) {
	s.out.WriteString("</svg>\n")
	return s.out.Bytes(), s.err
}
