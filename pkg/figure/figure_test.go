package figure

import (
	"bytes"
	"encoding/xml"
	"flag"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

var galleryFolder = flag.String("gallery", "", "write one figure of each kind into this folder")

// drawing is what the tests read back from an SVG.
type drawing struct {
	Width float64  `xml:"width,attr"`
	Texts []string `xml:"text"`
	Paths []struct {
		D string `xml:"d,attr"`
	} `xml:"path"`
	Panels []struct {
		Left       float64 `xml:"x,attr"`
		Top        float64 `xml:"y,attr"`
		Width      float64 `xml:"width,attr"`
		Height     float64 `xml:"height,attr"`
		Readouts   string  `xml:"data-readouts,attr"`
		X          string  `xml:"data-x,attr"`
		Y          string  `xml:"data-y,attr"`
		YParameter string  `xml:"data-y-parameter,attr"`
	} `xml:"rect"`
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func render(t failer, f *Figure, format Format, width int) []byte {
	t.Helper()
	file, err := f.Render(format, width)
	if err != nil {
		t.Fatalf("%s as %s: %v", f.Title(), format, err)
	}
	return file
}

func readBack(t failer, f *Figure, width int) drawing {
	t.Helper()
	var d drawing
	if err := xml.Unmarshal(render(t, f, SVG, width), &d); err != nil {
		t.Fatalf("%s: %v", f.Title(), err)
	}
	for _, p := range d.Paths {
		if strings.ContainsAny(p.D, "NI") {
			t.Fatalf("%s has a path that is not finite: %.80s", f.Title(), p.D)
		}
	}
	return d
}

func TestEveryFigureRendersInEveryFormat(t *testing.T) {
	for name, f := range gallery() {
		if d := readBack(t, f, 360); len(d.Panels) == 0 || (d.Width > 360 && name != "corner8") {
			t.Errorf("%s at phone width: %d panels, %g wide", name, len(d.Panels), d.Width)
		}
		if size := len(render(t, f, SVG, 0)); size > 100_000 {
			t.Errorf("%s: an SVG of %d bytes", name, size)
		}
		if _, err := png.DecodeConfig(bytes.NewReader(render(t, f, PNG, 240))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if !bytes.HasPrefix(render(t, f, PDF, 240), []byte("%PDF-")) {
			t.Errorf("%s: no PDF", name)
		}
		if *galleryFolder != "" {
			writeAll(t, name, f)
		}
	}
}

func writeAll(t *testing.T, name string, f *Figure) {
	for _, format := range []Format{SVG, PNG} {
		for _, width := range []int{340, 720} {
			path := filepath.Join(*galleryFolder, fmt.Sprintf("%s-%d.%s", name, width, format))
			if err := os.WriteFile(path, render(t, f, format, width), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestUnknownFormatIsRefused(t *testing.T) {
	if _, err := Series(series.Series{}).Render("gif", 0); err == nil {
		t.Error("no error")
	}
}

func TestPanelAttributesLocateValues(t *testing.T) {
	f := Joint(Overlay{Posteriors: []Labelled{{"", gaussian(2, 0.5, 0.1)}}, Truth: []float64{-0.5, 0.25}})
	box := readBack(t, f, 400).Panels[0]
	if box.X != "-1 1" || box.Y != "-1 1" || box.YParameter != "1" {
		t.Fatalf("panel %+v", box)
	}
	img, err := png.Decode(bytes.NewReader(render(t, f, PNG, 400)))
	if err != nil {
		t.Fatal(err)
	}
	at := func(x, y float64) (red, blue uint32) {
		red, _, blue, _ = img.At(int(2*(box.Left+box.Width*(x+1)/2)), int(2*(box.Top+box.Height*(1-y)/2))).RGBA()
		return red >> 8, blue >> 8
	}
	if red, blue := at(-0.5, 0.25); red > 40 || blue > 40 {
		t.Errorf("no cross at the truth: red %d, blue %d", red, blue)
	}
	if red, blue := at(0.5, 0.5); red > 80 || blue < 180 {
		t.Errorf("no shading at the mode: red %d, blue %d", red, blue)
	}
	if red, _ := at(0.5, -0.5); red != 255 {
		t.Errorf("shading far from the mode: red %d", red)
	}
}

func TestUserTextStaysText(t *testing.T) {
	const name = `"><b>&amp;`
	f := Series(series.Series{Columns: []string{name + "\x00\xff😀"}, Values: [][]float64{{1, 2}}})
	if d := readBack(t, f, 0); !slices.Contains(d.Texts, name+" \uFFFD😀") {
		t.Errorf("texts %q", d.Texts)
	}
	render(t, f, PNG, 0)
	render(t, f, PDF, 0)
}

func TestGapsBreakTheLine(t *testing.T) {
	gap := math.NaN()
	d := readBack(t, Series(series.Series{Values: [][]float64{{1, 2, gap, 3, gap, 2, 1}}}), 0)
	if lines, dots := strings.Count(d.Paths[0].D, "M"), strings.Count(d.Paths[1].D, "h0"); lines != 2 || dots != 1 {
		t.Errorf("%d lines and %d dots, want 2 and 1", lines, dots)
	}
}

func TestSimulatedSeriesAreDrawnAlone(t *testing.T) {
	simulated := series.Series{Columns: []string{"prey"}, Values: [][]float64{{1, 3, 2}}}
	d := readBack(t, Series(series.Series{}, simulated, simulated), 0)
	if len(d.Panels) != 1 || d.Panels[0].X != "0.5 3.5" || !slices.Contains(d.Texts, "prey") || slices.Contains(d.Texts, "the series") {
		t.Errorf("panels %+v, texts %q", d.Panels, d.Texts)
	}
}

func TestThinningKeepsAnOutlier(t *testing.T) {
	line := tabulate(1000, func(i int) point { return point{float64(i) / 100, 0} })
	line[555].y = 9
	if kept := thinned(line); len(kept) > 20 || !slices.Contains(kept, line[555]) {
		t.Errorf("kept %v", kept)
	}
}

// The region that holds a share s of a bivariate normal is bounded by the
// squared Mahalanobis distance −2 log(1−s).
func TestContoursHoldTheirShareOfANormal(t *testing.T) {
	pair := gaussian(2, 0, 0.2).Pairs[0]
	density := field{pair.X, pair.Y, pair.Density}
	for _, share := range []float64{0.5, 0.95} {
		lines := density.contour(density.levelHolding(share))
		if len(lines) != 1 || lines[0][0] != lines[0][len(lines[0])-1] {
			t.Fatalf("%g: %d lines, want one loop", share, len(lines))
		}
		for _, p := range lines[0] {
			distance := (p.x*p.x - 1.2*p.x*p.y + p.y*p.y) / 0.64 / 0.04
			if want := -2 * math.Log(1-share); math.Abs(distance/want-1) > 0.05 {
				t.Fatalf("%g: distance %g, want %g", share, distance, want)
			}
		}
	}
}

func TestDegenerateDataIsDrawn(t *testing.T) {
	number := rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, 1 + 1e-11, -3, 5e-324, 1e-299, 1e9, math.MaxFloat64, -math.MaxFloat64, math.NaN(), math.Inf(1)})
	list := rapid.SliceOfN(number, 0, 3)
	table := rapid.SliceOfN(list, 0, 6)
	rapid.Check(t, func(t *rapid.T) {
		a, b, rows, v := list.Draw(t, "a"), list.Draw(t, "b"), table.Draw(t, "rows"), number.Draw(t, "v")
		estimate := posterior.Estimate{Mean: v, Lower: v, Upper: number.Draw(t, "upper")}
		p := &posterior.Posterior{
			Parameters: slices.Repeat([]posterior.Estimate{estimate}, len(b)),
			Marginals:  []posterior.Marginal{{Values: a, Density: b}},
			Pairs:      []posterior.Pair{{Second: 1, X: a, Y: b, Density: rows}},
		}
		overlay := Overlay{Posteriors: []Labelled{{"p", p}, {"none", nil}}, Truth: a}
		bands := []diagnose.Band{{Lower: a, Upper: b, Median: a}}
		calibration := diagnose.Calibration{Parameters: []diagnose.ParameterCalibration{{ECDF: b}}, Envelope: diagnose.Envelope{At: a, Lower: b}}
		track := posterior.Track{First: len(b) - 1, Series: len(a) - 1, Lower: a, Median: b, Upper: b, Mean: a}
		all := slices.Repeat([]series.Series{{Values: rows, Inputs: []series.Input{{Values: a}}}}, len(a))
		course := analysis.Course{Fit: []posterior.Track{track, {Median: a}}, Forecast: []posterior.Track{track}}
		for _, f := range []*Figure{
			Fit(all, course), States(all, course.Fit), Effects(all, course.Fit), Inputs(all), Vectors(overlay),
			Residuals(all, []analysis.Residuals{{Rows: []int{-1, 7}, Values: b}}), Simulation(series.Series{Values: rows}, "", all...),
			Models(analysis.Comparison{Models: []analysis.Rival{{Probability: v, LogEvidence: &v}}}),
			Series(series.Series{Values: rows}, series.Series{Values: [][]float64{a}}),
			Predictive(series.Series{Values: rows}, diagnose.Predictive{Bands: bands, Forecast: bands, Examples: [][][]float64{rows}}),
			Marginals(overlay), Joint(overlay), Joint(Overlay{}), Intervals(overlay.Posteriors),
			Predictions(nil, Cloud{Theta: a, Observed: b, AtTheta: rows, X: a, Y: b, Score: rows}),
			Loss("step", Curve{Steps: a, Losses: b}), Differences("", Difference{Values: a, Lower: v}),
			Recovery([]string{"a"}, rows, Means{Thetas: rows}), Ranks(calibration), Coverage(calibration),
		} {
			readBack(t, f.WithReadouts(), 240)
		}
	})
}
