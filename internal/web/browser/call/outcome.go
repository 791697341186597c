package call

import (
	"slices"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

// How much of a forecast the page shows as a table.
const (
	shownTracks = 12
	shownRows   = 120 // of all tracks together
)

// A Record is a result with all that it takes to draw, export and repeat it.
type Record struct {
	project.File
	Description analysis.Description `json:"description"`
	Exact       *posterior.Posterior `json:"exact,omitempty"`
}

// An Outcome is a record with the little of it that the page shows as text.
type Outcome struct {
	Record Packed[Record] `json:"record"`
	// Title is the model's.
	Title string `json:"title,omitempty"`
	// Result lacks what only figures need.
	Result analysis.Result      `json:"result"`
	Exact  []posterior.Estimate `json:"exact,omitempty"`
	Truth  []float64            `json:"truth,omitempty"`
	// Forecast is the start of the record's, and ForecastCut says that there is more.
	Forecast    []posterior.Track `json:"forecast,omitempty"`
	ForecastCut bool              `json:"forecast_cut,omitempty"`
	// InputNames lists the series' inputs, about which a forecast has to assume something.
	InputNames []string `json:"input_names,omitempty"`
	// Predictive tells whether the record has a predictive figure.
	Predictive bool `json:"predictive,omitempty"`
	// States tells whether the record has hidden states.
	States bool `json:"states,omitempty"`
	// NoNetwork says that there is no network for the whole prior, as after rounds alone.
	NoNetwork bool `json:"no_network,omitempty"`
}

// Outcome packs a record for the page.
func (r Record) Outcome() (Outcome, error) {
	packed, err := Pack(r)
	o := Outcome{Record: packed, Title: r.Description.Title, Result: *r.Result, Truth: r.Truth}
	o.Result.Posterior = posterior.Posterior{Parameters: r.Result.Parameters, Derived: r.Result.Derived, Modes: r.Result.Modes}
	o.NoNetwork = r.Settings.ModelFile != "" && r.Settings.Network == nil
	if r.Result.Checks != nil {
		checks := *r.Result.Checks
		o.Predictive, checks.Predictive = checks.Predictive != nil, nil
		o.Result.Checks = &checks
	}
	if r.Result.Verification != nil {
		verification := *r.Result.Verification
		verification.Marginals = nil
		o.Result.Verification = &verification
	}
	if course := r.Result.Course; course != nil {
		o.Result.Course, o.States = &analysis.Course{Approximate: course.Approximate}, len(course.States) > 0
		o.Forecast, o.ForecastCut = r.startOf(course.Forecast)
	}
	for _, input := range r.Series.Inputs {
		o.InputNames = append(o.InputNames, input.Name)
	}
	if r.Exact != nil {
		o.Exact = r.Exact.Parameters
	}
	return o, err
}

// startOf names each track as the series' file does.
func (r Record) startOf(forecast []posterior.Track) (start []posterior.Track, cut bool) {
	shown := forecast[:min(len(forecast), shownTracks)]
	for _, t := range shown {
		n := min(len(t.Times), shownRows/len(shown))
		cut = cut || n < len(t.Times)
		if c := slices.Index(r.Description.Columns, t.Name); c >= 0 && c < len(r.Series.Columns) && r.Series.Columns[c] != "" {
			t.Name = r.Series.Label(c)
		}
		start = append(start, posterior.Track{
			Name: t.Name, Series: t.Series, Times: t.Times[:n], Mean: t.Mean[:n], SD: t.SD[:n], Lower: t.Lower[:n], Upper: t.Upper[:n],
		})
	}
	return start, cut || len(start) < len(forecast)
}
