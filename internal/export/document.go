package export

import (
	"bytes"
	_ "embed" // for the style sheet
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/dire-go/dire/pkg/figure"
)

//go:embed report.css
var styleSheet string

// A document is an HTML page being written. All text goes through write, which
// escapes it. html/template would keep the linker from dropping any exported
// method, which makes the browser's download much larger.
type document struct {
	out bytes.Buffer
	err error
}

func newDocument(title string) *document {
	d := &document{}
	d.write(`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>%s</title>`, title)
	d.out.WriteString("<style>" + styleSheet + "</style></head><body><main>\n")
	d.write("<h1>%s</h1>", title)
	return d
}

// write adds markup with each %s replaced by an escaped text.
func (d *document) write(markup string, texts ...string) {
	escaped := make([]any, len(texts))
	for i, text := range texts {
		escaped[i] = html.EscapeString(strings.ToValidUTF8(text, "\uFFFD"))
	}
	fmt.Fprintf(&d.out, markup+"\n", escaped...)
}

func (d *document) list(items []string) {
	if len(items) == 0 {
		return
	}
	d.write("<ul>")
	for _, item := range items {
		d.write("<li>%s</li>", item)
	}
	d.write("</ul>")
}

func (d *document) note(sentences ...string) {
	d.write(`<p class="note">%s</p>`, strings.Join(sentences, " "))
}

// A link leads to the element of the page that has the id.
type link struct{ id, text string }

func (d *document) contents(name string, links []link) {
	if len(links) < 2 {
		return
	}
	d.write(`<nav aria-label="%s">`, name)
	for _, l := range links {
		d.write(`<a href="#%s">%s</a>`, l.id, l.text)
	}
	d.write("</nav>")
}

// table takes the first cell of each row as its heading.
func (d *document) table(name string, head []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	d.write(`<div class="wide" role="group" aria-label="%[1]s" tabindex="0"><table aria-label="%[1]s"><tr>`, name)
	for _, cell := range head {
		d.write(`<th scope="col">%s</th>`, cell)
	}
	for _, row := range rows {
		d.write(`</tr><tr><th scope="row">%s</th>`, row[0])
		for _, cell := range row[1:] {
			d.write("<td>%s</td>", cell)
		}
	}
	d.write("</tr></table></div>")
}

// figures lays each figure out twice, since scaling one down to a phone would make its text unreadable.
func (d *document) figures(figures ...Figure) {
	for _, f := range figures {
		d.write("<figure>")
		d.svg(f, "desktop", 720)
		d.svg(f, "phone", 340)
		d.write("<figcaption>%s</figcaption></figure>", f.Caption)
	}
}

func (d *document) svg(f Figure, class string, width int) {
	svg, err := f.Render(figure.SVG, width)
	d.err = errors.Join(d.err, err)
	d.write(`<div class="%s">`, class)
	d.out.Write(svg)
	d.write("</div>")
}

// attach adds a link that saves data, which the page itself holds.
func (d *document) attach(name, about string, data []byte) {
	d.write(`<li><a download="%[1]s" href="data:application/octet-stream;base64,%[2]s">%[1]s</a>: %[3]s</li>`,
		name, base64.StdEncoding.EncodeToString(data), about)
}

func (d *document) finish() ([]byte, error) {
	d.write("</main></body></html>")
	return d.out.Bytes(), d.err
}
