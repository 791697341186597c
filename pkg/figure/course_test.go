package figure

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// normalTrack has normal quantiles around a curve, for count rows from the first.
func normalTrack(name string, index, first, count int, curve func(row int) (mean, sd float64)) posterior.Track {
	at := func(z float64) []float64 {
		return tabulate(count, func(i int) float64 {
			mean, sd := curve(first + i)
			return mean + z*sd
		})
	}
	return posterior.Track{
		Name: name, Series: index, First: first, Mean: at(0), Lower: at(-1.96), LowerQuartile: at(-0.67), Median: at(0), UpperQuartile: at(0.67), Upper: at(1.96),
	}
}

func wave(row int) (mean, sd float64) {
	mean = 4 + 250*math.Exp(-math.Pow(float64(row-22)/9, 2))
	return mean, math.Sqrt(mean)
}

// outbreak is 30 days of cases from 2024-01-20, with a forecast of 8.
func outbreak() ([]series.Series, analysis.Course) {
	r := rand.New(rand.NewPCG(3, 4))
	noise := tabulate(30, func(int) float64 { return r.NormFloat64() })
	noise[17] = 3.6
	cases := tabulate(30, func(row int) float64 {
		mean, sd := wave(row)
		return math.Round(mean + sd*noise[row])
	})
	s := series.Series{
		Columns: []string{"cases"}, Values: [][]float64{cases},
		Times:  &series.Times{Values: counting(0, 30), Unit: "day", Origin: "2024-01-20", Period: "day"},
		Inputs: []series.Input{{Name: "school open", Values: tabulate(30, func(row int) float64 { return float64(1 - row/20) })}},
	}
	return []series.Series{s}, analysis.Course{
		Fit: []posterior.Track{normalTrack("cases", 0, 0, 30, wave)}, Forecast: []posterior.Track{normalTrack("cases", 0, 30, 8, wave)},
		States: []posterior.Track{
			normalTrack("S", 0, 0, 30, func(row int) (float64, float64) { return 900 / (1 + math.Exp(float64(row-20)/4)), 5 + float64(row) }),
			normalTrack("I", 0, 0, 30, wave),
		},
		Residuals: []analysis.Residuals{{Rows: tabulate(30, func(row int) int { return row }), Values: noise}},
	}
}

// subjects are so many series at uneven times, each with a random effect.
func subjects(count, rows int) (all []series.Series, course analysis.Course) {
	r := rand.New(rand.NewPCG(5, 6))
	times := tabulate(rows, func(row int) float64 { return 0.25 * float64((row+1)*(row+1)) })
	for i := range count {
		effect := 1 + 0.2*r.NormFloat64()
		curve := func(row int) (float64, float64) {
			return 12 * effect * (math.Exp(-times[row]/12) - math.Exp(-times[row])), 0.6
		}
		noise := tabulate(rows, func(int) float64 { return r.NormFloat64() })
		values := tabulate(rows, func(row int) float64 {
			mean, sd := curve(row)
			return mean + sd*noise[row]
		})
		all = append(all, series.Series{
			Name: fmt.Sprint("subject ", i+1), Columns: []string{"concentration"}, Values: [][]float64{values}, Times: &series.Times{Name: "hours", Values: times},
			Inputs: []series.Input{{Name: "dose", Values: slices.Repeat([]float64{effect}, rows)}},
		})
		course.Fit = append(course.Fit, normalTrack("", i, 0, rows, curve))
		course.States = append(course.States, normalTrack("amount", i, 0, rows, curve),
			normalTrack("clearance", i, 0, rows, func(int) (float64, float64) { return effect, 0.05 }))
		course.Residuals = append(course.Residuals, analysis.Residuals{Series: i, Rows: tabulate(rows, func(row int) int { return row }), Values: noise})
	}
	return all, course
}

// seasonal has 32 parameters, of which 24 are in two vectors, and a derived quantity.
func seasonal(mean, sd float64) *posterior.Posterior {
	p := gaussian(32, mean, sd)
	p.Pairs = p.Pairs[:12]
	for i := range p.Parameters {
		p.Marginals[i].Prior = slices.Repeat([]float64{0.5}, len(p.Marginals[i].Values))
		if e := &p.Parameters[i]; i < 24 {
			shift := 0.3 * math.Sin(float64(i)/2)
			e.Name, e.Mean, e.Lower, e.Upper = fmt.Sprintf("%s[%d]", []string{"month", "age"}[i/12], i%12+1), e.Mean+shift, e.Lower+shift, e.Upper+shift
		}
	}
	p.Marginals[31] = posterior.Marginal{Whole: true, Values: counting(-1, 4), Density: []float64{0.1, 0.6, 0.25, 0.05}, Prior: []float64{0.1, 0.1, 0.1, 0.1}}
	p.Derived, p.DerivedMarginals = []posterior.Estimate{{Name: "R0", Mean: mean, Lower: mean - 2*sd, Upper: mean + 2*sd}}, p.Marginals[:1]
	return p
}

func courseGallery() map[string]*Figure {
	one, course := outbreak()
	many, theirs := subjects(14, 9)
	short, shorts := subjects(40, 1)
	approximate := course
	approximate.Approximate = true
	large := Overlay{Posteriors: []Labelled{{"exact posterior (the answer)", seasonal(0.2, 0.1)}, {"DIRE alone", seasonal(0, 0.2)}}}
	evidence := -71.3
	return map[string]*Figure{
		"fit": Fit(one, course), "approximate": Fit(one, approximate), "states": States(one, course.States), "inputs": Inputs(one),
		"residuals": Residuals(one, course.Residuals), "replicates": Fit(many, theirs), "replicate-states": States(many[:4], theirs.States),
		"replicate-residuals": Residuals(many, theirs.Residuals), "effects": Effects(many, theirs.States), "single-rows": Fit(short, shorts),
		"doses":      Inputs(many),
		"simulation": Simulation(one[0], "simulated at these values", series.Series{Values: [][]float64{course.Fit[0].Upper}}),
		"vectors":    Vectors(large), "marginals32": Marginals(Overlay{Posteriors: large.Posteriors[:1]}), "pairs": Joint(Overlay{Posteriors: large.Posteriors[:1]}),
		"models": Models(analysis.Comparison{Models: []analysis.Rival{{Model: "sir", Probability: 0.97, LogEvidence: &evidence}, {Model: "seir", Probability: 0.03}, {Model: "ricker"}}}),
	}
}

func TestReadoutsGiveTheDataAtItsDateAndPlace(t *testing.T) {
	all, course := outbreak()
	all[0].Values[0][3] = 12.5
	if plain := readBack(t, Fit(all, course), 0); plain.Panels[0].Readouts != "" {
		t.Error("a file has readouts")
	}
	panel := readBack(t, Fit(all, course).WithReadouts(), 0).Panels[0]
	var entries [][3]any
	if err := json.Unmarshal([]byte(panel.Readouts), &entries); err != nil || len(entries) != 38 {
		t.Fatalf("%d entries, %v", len(entries), err)
	}
	if got := entries[3][2]; got != "2024-01-23\ncases 12.5\nfit 6.9 (1.8 to 12.0)" {
		t.Errorf("row 4 reads %q", got)
	}
	if got := fmt.Sprint(entries[37][2]); !strings.HasPrefix(got, "2024-02-26\nforecast 19.5 (") {
		t.Errorf("the last forecast reads %q", got)
	}
	var left, right, bottom, top float64
	if _, err := fmt.Sscan(panel.X+" "+panel.Y, &left, &right, &bottom, &top); err != nil {
		t.Fatal(err)
	}
	x, _ := entries[3][0].(float64)
	y, _ := entries[3][1].(float64)
	if time, value := left+x*(right-left), top-y*(top-bottom); math.Abs(time-3) > 0.01 || math.Abs(value-12.5) > 0.05 {
		t.Errorf("row 4 lies at %g, %g", time, value)
	}
}

func TestFiguresSayWhatTheyShow(t *testing.T) {
	figures := courseGallery()
	one, course := outbreak()
	one[0].Transforms = []string{"log"}
	figures["transformed"] = Fit(one, course)
	for _, c := range []struct{ figure, has, lacks string }{
		{"fit", "2024-02-03", "approximate"}, {"approximate", "approximate forecast", "row"}, {"transformed", "log of cases", "row"},
		{"replicates", "The first 12 of 14 series are shown.", "subject 13"}, {"replicate-states", "amount", "clearance"},
		{"effects", "clearance", "amount"}, {"marginals32", "R0 (derived)", "density"}, {"pairs", "12 of the 496 pairs", "R0"},
		{"doses", "dose", "hours"}, {"vectors", "month", "theta"}, {"models", "under 0.1%", "100%"},
	} {
		if texts := strings.Join(readBack(t, figures[c.figure], 0).Texts, "\n"); !strings.Contains(texts, c.has) || strings.Contains(texts, c.lacks) {
			t.Errorf("%s should have %q and lack %q:\n%s", c.figure, c.has, c.lacks, texts)
		}
	}
}

func TestNoTextsCollideOrLeaveThePage(t *testing.T) {
	for name, f := range gallery() {
		for _, width := range []int{300, 380, 800} {
			var page struct {
				Width float64 `xml:"width,attr"`
				Texts []struct {
					X      float64 `xml:"x,attr"`
					Y      float64 `xml:"y,attr"`
					Size   float64 `xml:"font-size,attr"`
					Anchor string  `xml:"text-anchor,attr"`
					Turned string  `xml:"transform,attr"`
					Text   string  `xml:",chardata"`
				} `xml:"text"`
			}
			if err := xml.Unmarshal(render(t, f, SVG, width), &page); err != nil {
				t.Fatal(err)
			}
			var boxes []box
			for _, text := range page.Texts {
				length, height := textWidth(text.Text, text.Size), 0.75*text.Size
				before := length * map[string]float64{"middle": 0.5, "end": 1}[text.Anchor]
				b := box{text.X - before, text.Y - height, length, height}
				if text.Turned != "" {
					b = box{text.X - height, text.Y - before, height, length}
				}
				if b.left < -0.5 || b.right() > page.Width+0.5 {
					t.Errorf("%s at %d: %q leaves the page", name, width, text.Text)
				}
				for i, other := range boxes {
					if b.left < other.right() && other.left < b.right() && b.top < other.bottom() && other.top < b.bottom() {
						t.Errorf("%s at %d: %q touches %q", name, width, text.Text, page.Texts[i].Text)
					}
				}
				boxes = append(boxes, b)
			}
		}
	}
}

func TestTheScaleHoldsStillWhileASimulationMoves(t *testing.T) {
	data := series.Series{Values: [][]float64{{0, 40, 100}}}
	scale := func(peak float64) (string, bool) {
		d := readBack(t, Simulation(data, "", series.Series{Values: [][]float64{{0, 10, peak}}}), 0)
		return d.Panels[0].Y, strings.Contains(strings.Join(d.Texts, " "), "outside the picture")
	}
	low, _ := scale(20)
	near, _ := scale(120)
	high, hidden := scale(200)
	if _, lost := scale(1e6); low != near || high == low || hidden || !lost {
		t.Errorf("scales %q, %q and %q; notes %v and %v", low, near, high, hidden, lost)
	}
}

func TestClippingKeepsWhatLiesInside(t *testing.T) {
	pieces := box{0.5, 0.5, 9, 9}.cut(1, []point{{2, 2}, {18, 4}, {18, 6}, {2, 8}})
	if want := [][]point{{{2, 2}, {10, 3}}, {{10, 7}, {2, 8}}}; !slices.EqualFunc(pieces, want, slices.Equal) {
		t.Errorf("got %v", pieces)
	}
}
