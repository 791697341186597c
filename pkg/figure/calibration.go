package figure

import "github.com/dire-go/dire/pkg/diagnose"

// Ranks draws, for each parameter, how far the ECDF of the truth's ranks lies
// from the uniform one, inside the band that chance allows.
func Ranks(c diagnose.Calibration) *Figure {
	f := &Figure{title: "Ranks of the true values", grid: grid{narrowest: 230, widest: 480, height: 170}}
	at := c.Envelope.At
	lower, upper := minus(c.Envelope.Lower, at), minus(c.Envelope.Upper, at)
	for _, parameter := range c.Parameters {
		excess := minus(parameter.ECDF, at)
		p := newPanel(newAxis("rank of true "+parameter.Name, []float64{0, 1}), newAxis("ECDF − uniform", lower, upper, excess).padded())
		p.band(at, lower, upper, chanceColour)
		p.segment(point{0, 0}, point{1, 0}, referencePen)
		p.curve(at, excess, penFor(0))
		p.readCurve(at, excess)
		f.panels = append(f.panels, p)
	}
	f.explainCalibration()
	return f
}

// Coverage draws, for each parameter, how often central intervals held the
// truth against how often they should.
func Coverage(c diagnose.Calibration) *Figure {
	f := &Figure{title: "Coverage of the intervals", grid: grid{narrowest: 230, widest: 360}}
	percent := []float64{0, 100}
	for _, parameter := range c.Parameters {
		var levels, observed, lower, upper []float64
		for _, coverage := range parameter.Coverage {
			levels, observed = append(levels, 100*coverage.Level), append(observed, 100*coverage.Observed)
			lower, upper = append(lower, 100*coverage.Lower), append(upper, 100*coverage.Upper)
		}
		p := newPanel(newAxis("interval for "+parameter.Name+" (%)", percent), newAxis("held the truth (%)", percent))
		p.band(levels, lower, upper, chanceColour)
		p.segment(point{0, 0}, point{100, 100}, referencePen)
		p.curve(levels, observed, penFor(0))
		p.readCurve(levels, observed)
		f.panels = append(f.panels, p)
	}
	f.explainCalibration()
	return f
}

var chanceColour = faded(ink, 0.15)

func (f *Figure) explainCalibration() {
	f.explain("found", lineKey(penFor(0)))
	f.explain("ideal", lineKey(referencePen))
	f.explain("allowed by chance", areaKey(chanceColour))
}

func minus(a, b []float64) []float64 {
	difference := make([]float64, min(len(a), len(b)))
	for i := range difference {
		difference[i] = a[i] - b[i]
	}
	return difference
}
