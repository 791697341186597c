package export

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/dire-go/dire/internal/text/wording"
)

// Report returns one HTML page that needs no other file and runs no script.
// With several analyses it opens with their comparison.
func Report(analyses ...*Analysis) ([]byte, error) {
	if len(analyses) == 0 {
		return nil, errors.New("there is no result to report: infer a posterior first")
	}
	first := analyses[0]
	model := cmp.Or(first.Description.Title, first.Result.Model)
	if len(analyses) == 1 {
		d := newDocument(model + ": posterior for " + shortLabels(analyses)[0])
		report{document: d, Analysis: first, heading: "h2", firstWith: map[string]link{}}.writeSections()
		return d.finish()
	}
	comparison, err := Comparison(analyses)
	if err != nil {
		return nil, err
	}
	d := newDocument(fmt.Sprintf("%s: posteriors for %d series", model, len(analyses)))
	writeComparison(d, analyses)
	d.figures(comparison)
	links := make([]link, len(analyses))
	for i, label := range shortLabels(analyses) {
		links[i] = link{"series-" + strconv.Itoa(i+1), label}
	}
	d.contents("Series", links)
	firstWith := map[string]link{}
	for i, a := range analyses {
		d.write(`<article id="%s"><h2>%s</h2>`, links[i].id, links[i].text)
		report{d, a, "h3", links[i], firstWith}.writeSections()
		d.write("</article>")
	}
	return d.finish()
}

func writeComparison(d *document, analyses []*Analysis) {
	var rows [][]string
	labels := shortLabels(analyses)
	for i, a := range analyses {
		row := []string{labels[i]}
		for _, p := range a.Result.Parameters {
			row = append(row, rounded(p.Mean, p.SD)+"\u00a0±\u00a0"+rounded(p.SD, p.SD))
		}
		rows = append(rows, append(row, cmp.Or(a.warningCodes(), "none")))
	}
	d.write("<h2>Comparison</h2><p>Each parameter's posterior mean ± standard deviation.</p>")
	d.table("Comparison", append(append([]string{"Series"}, analyses[0].parameterNames()...), "Warnings"), rows)
}

// rounded writes a value down to the second digit of its uncertainty.
func rounded(value, uncertainty float64) string { return wording.Rounded(value, uncertainty, 2) }
