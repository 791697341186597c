package figure

import (
	"slices"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
)

// Models draws each model's probability as a bar.
func Models(c analysis.Comparison) *Figure {
	rivals := slices.Clone(c.Models)
	slices.Reverse(rivals)
	names := make([]string, len(rivals))
	for i, r := range rivals {
		names[i] = r.Model
	}
	p := newPanel(newAxis("probability (%)", []float64{0, 100}), namedAxis("", names))
	for i, r := range rivals {
		p.rectangle(point{0, float64(i) - 0.32}, point{100 * r.Probability, float64(i) + 0.32}, faded(hue(0), 0.55))
		p.marks = append(p.marks, func(f frame) {
			tip := f.pixel(point{min(max(100*r.Probability, 0), 100), float64(i)})
			percent := label{text: wording.Percent(r.Probability), at: point{tip.x + 6, tip.y + 0.35*legendSize}, size: legendSize}
			if r.Probability > 0.6 {
				percent.at.x, percent.anchor = tip.x-6, end
			}
			f.text(percent)
		})
	}
	p.readouts = readouts{alongY, len(rivals), func(i int) point { return point{100 * rivals[i].Probability, float64(i)} }, func(i int) []string {
		r := rivals[i]
		lines := []string{r.Model, "probability " + wording.Percent(r.Probability)}
		if r.LogEvidence != nil {
			lines = append(lines, "log evidence "+wording.WithError(*r.LogEvidence, r.LogEvidenceError))
		}
		return lines
	}}
	return &Figure{title: "The probability of each model", panels: []*panel{p}, grid: grid{height: float64(32*len(rivals) + 4)}}
}
