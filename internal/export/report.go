package export

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var errNoResult = errors.New("there is no result to export: infer a posterior first")

// Report returns one HTML page that needs no other file and runs no script.
// With several analyses it opens with their comparison.
func Report(analyses ...*Analysis) ([]byte, error) {
	if len(analyses) == 0 {
		return nil, errNoResult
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
	writeArticles(d, "Series", shortLabels(analyses), analyses)
	return d.finish()
}

// writeArticles writes each analysis under its title, after links to them all. Kind says what they differ in.
func writeArticles(d *document, kind string, titles []string, analyses []*Analysis) {
	links := make([]link, len(analyses))
	for i, title := range titles {
		links[i] = link{strings.ToLower(kind) + "-" + strconv.Itoa(i+1), title}
	}
	d.contents(kind, links)
	firstWith := map[string]link{}
	for i, a := range analyses {
		d.write(`<article id="%s"><h2>%s</h2>`, links[i].id, links[i].text)
		report{d, a, "h3", links[i], firstWith}.writeSections()
		d.write("</article>")
	}
}

func writeComparison(d *document, analyses []*Analysis) {
	var rows [][]string
	labels, names := shortLabels(analyses), namesOf(analyses[0].estimates())
	for i, a := range analyses {
		row, estimates := []string{labels[i]}, a.estimates()
		for _, name := range names {
			row = append(row, meanAndSD(estimates, name))
		}
		rows = append(rows, append(row, cmp.Or(a.warningCodes(), "none")))
	}
	d.write("<h2>Comparison</h2><p>Each quantity's posterior mean ± standard deviation.</p>")
	d.table("Comparison", slices.Concat([]string{"Series"}, names, []string{"Warnings"}), rows)
}
