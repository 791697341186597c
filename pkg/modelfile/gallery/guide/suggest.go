package guide

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
	"github.com/dire-go/dire/pkg/series"
)

// A Suggestion is a model of the gallery that may suit a series.
type Suggestion struct {
	// Name is the gallery's. Text is its file, with the series' column names, and priors and constants of the series' size.
	Name, Text string
	// Why is a sentence on what in the series suggests it, and Scaled one on what was changed.
	Why, Scaled string
	// Transforms are to be applied to the series first.
	Transforms []string
}

// Suggest returns the gallery's models that may suit a series, the likeliest
// first. It judges by the series' shape alone: only an inference shows whether one fits.
func Suggest(s series.Series) (suggestions []Suggestion) {
	var observed, drivers []shape
	for c := range s.Values {
		switch h := shapeOf(s, c); {
		case !(h.sd > 0) && !h.isNamed(doses...) || len(h.values) < 3:
		case h.isNamed(slices.Concat(doses, weathers, measures)...) && len(s.Values) > 1:
			drivers = append(drivers, h)
		default:
			observed = append(observed, h)
		}
	}
	for _, input := range s.Inputs {
		drivers = append(drivers, shapeOf(series.Series{Columns: []string{input.Name}, Values: [][]float64{input.Values}}, 0))
	}
	if len(observed) == 0 {
		return nil
	}
	for _, d := range drafts(s, observed, drivers) {
		// Sizes that no prior can take leave the model out.
		if _, err := modelfile.Parse(d.Text); err == nil {
			d.Scaled = "The values of " + strings.Join(d.changed, ", ") + " were scaled to this series, so they are not independent of it: replace them with what you know."
			suggestions = append(suggestions, d.Suggestion)
		}
	}
	return suggestions
}

// The starts of the names of columns that drive a model.
var (
	doses    = []string{"dose", "amt", "amount"}
	weathers = []string{"weather", "rain", "precip", "temp", "snow", "frost", "climate", "nao"}
	measures = []string{"measures", "intervention", "lockdown", "restriction", "closure"}
)

func drafts(s series.Series, observed, drivers []shape) (all []*draft) {
	h := observed[0]
	for _, driver := range drivers {
		switch {
		case driver.isNamed(doses...) && s.Times != nil && driver.most > 0:
			all = append(all, drugKinetics(h, driver, s.Times.Name))
		case driver.isNamed(weathers...) && h.counts:
			all = append(all, weatherPopulation(h, driver))
		case driver.isNamed(measures...) && h.counts:
			all = append(all, seasonalSEIR(h, &driver))
		}
	}
	if len(observed) == 2 && h.least > 0 && observed[1].least > 0 {
		all = append(all, predatorPrey(h, observed[1]))
	}
	if h.grows() && s.Times != nil {
		all = append(all, growthCurve(h, s.Times.Name))
	}
	if h.isOutbreak() {
		all = append(all, sir(h))
	}
	if h.isPrice() {
		returns := h.returns()
		returns.name = h.name
		all = append(all, volatilities(returns, "It wanders like a price, so its returns are what to model.", "returns")...)
	} else if math.Abs(h.mean) < h.sd/4 && math.Abs(h.memory) < 0.3 && len(h.values) >= 50 {
		all = append(all, volatilities(h, "It varies around zero with little memory, as returns do.")...)
	}
	if h.counts {
		all = append(all, countModels(h, len(all) > 0 && all[0].Name == "seasonal-seir")...)
	}
	return append(all, noisyAR1(h))
}

func countModels(h shape, hasSEIR bool) (all []*draft) {
	if h.shifts() {
		all = append(all, changePoint(h))
	}
	if h.waves() >= 3 && h.memory > 0.6 && h.rows >= 60 {
		all = append(all, blowflies(h))
	}
	all = append(all, rickerCapacity(h))
	if h.waves() >= 1 && h.memory > 0.6 && h.rows >= 26 && !hasSEIR {
		all = append(all, seasonalSEIR(h, nil))
	}
	if !h.shifts() && !h.isOutbreak() {
		all = append(all, changePoint(h))
	}
	return all
}

// A draft is a suggestion whose text is being changed.
type draft struct {
	Suggestion
	changed []string
}

func newDraft(name, why string, rows int) *draft {
	files := gallery.Files()
	d := &draft{Suggestion: Suggestion{Name: name, Why: why, Text: files[slices.IndexFunc(files, func(f gallery.File) bool { return f.Name == name })].Text}}
	d.drop("example") // it is of the gallery's size
	d.drop("rows")
	d.Text = strings.Replace(d.Text, "\nobserve:", fmt.Sprintf("\nrows: %d\nobserve:", rows), 1)
	return d
}

// drop removes a top-level key with its section.
func (d *draft) drop(key string) {
	var kept []string
	dropping := false
	for line := range strings.Lines(d.Text) {
		if dropping = strings.HasPrefix(line, key+":") || dropping && strings.HasPrefix(line, " "); !dropping {
			kept = append(kept, line)
		}
	}
	d.Text = strings.Join(kept, "")
}

func (d *draft) prior(name, family string, a, b float64) {
	d.Text, _ = syntax.SetPrior(d.Text, name, fmt.Sprintf(family, round(a), round(b))) // a test holds the names to the files
	d.changed = append(d.changed, name)
}

func (d *draft) constant(name string, value float64) {
	d.Text, _ = syntax.SetConstant(d.Text, name, round(value))
	d.changed = append(d.changed, name)
}

func exactly(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// round keeps two digits, but a whole number up to the longest series as it is.
func round(x float64) string {
	if x != math.Trunc(x) || math.Abs(x) > 10_000 {
		x = significant(x, 2)
	}
	if math.Abs(x) >= 1e6 && math.Abs(x) < 1e9 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// observes gives a column of the model the name of the series' own.
func (d *draft) observes(column, name string) *draft {
	if before, after, _ := strings.Cut(d.Text, "\nobserve:"); name != "" && len(name) <= 64 {
		d.Text = before + "\nobserve:" + strings.Replace(after, "\n  "+column+":", "\n  "+yamlText(name)+":", 1)
	}
	return d
}

func yamlText(text string) string {
	if isName(text) {
		return text
	}
	return strconv.Quote(text)
}

func isName(text string) bool {
	kind, size := syntax.Scan(text)
	return kind == syntax.Name && size == len(text)
}

// rename changes a name throughout the file, if the new one can be a name.
func (d *draft) rename(old, name string) {
	spans := syntax.Highlight(d.Text)
	if !isName(name) || slices.ContainsFunc(spans, func(s syntax.Span) bool { return s.Kind != syntax.Key && d.Text[s.Start:s.End] == name }) {
		return
	}
	for _, s := range slices.Backward(spans) {
		if s.Kind != syntax.Key && d.Text[s.Start:s.End] == old {
			d.Text = d.Text[:s.Start] + name + d.Text[s.End:]
		}
	}
	d.Text = strings.ReplaceAll(d.Text, "`"+old+"`", "`"+name+"`")
}
