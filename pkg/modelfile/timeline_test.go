package modelfile

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

func near(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) })
}

// uneven has a repeated time, an input u, and values for given rows.
func uneven() series.Series {
	return series.Series{
		Values: [][]float64{{5, 7, 0, 0, 0}},
		Times:  &series.Times{Values: []float64{1, 2, 4, 4, 8}},
		Inputs: []series.Input{{Name: "u", Values: []float64{10, 20, 30, 40, 50}}},
	}
}

func TestModelsFollowTimesInputsAndEvents(t *testing.T) {
	const timed, driven, x = "time: day\n", "inputs: [u]\n", "\nobserve: {y: x}"
	decay := func(t float64) float64 { return math.Exp(-t / 2) }
	for text, want := range map[string][]float64{
		timed + driven + "observe: {y: t + day + u}":                                                    {12, 24, 38, 48, 66},
		"start: 100\ninterval: 0.5\nobserve: {y: t}":                                                    {100.5, 101, 101.5, 102, 102.5},
		timed + "state: {x: t}" + x:                                                                     {1, 1, 1, 1, 1},
		timed + "state: {x: 1}\nderivatives: {x: -a * x}" + x:                                           {1, decay(1), decay(3), decay(3), decay(7)},
		timed + "start: -1\nstate: {x: 1}\nderivatives: {x: 2 * t}" + x:                                 {1, 4, 16, 16, 64},
		timed + driven + "start: 0\nstate: {x: u}\nderivatives: {x: u}" + x:                             {20, 30, 70, 70, 230},
		driven + "state: {x: 0}\nstep: [x = x + u]" + x:                                                 {10, 30, 60, 100, 150},
		driven + "observe:\n  y: u - u[t-2]":                                                            {0, 10, 20, 20, 20},
		timed + driven + "state: {x: 0}\nstep: [x = x + u]" + x:                                         {0, 20, 70, 70, 240},
		timed + "dt: 0.5\nstate: {x: 0}\nstep: [x = t]\nobserve:\n  y: x[t-0.5]":                        {0, 1.5, 3.5, 3.5, 7.5},
		timed + "start: 0\nstate: {x: 0}\nderivatives: {x: t}\nobserve:\n  y: x - x[t-1]":               {0.5, 1.5, 3.5, 3.5, 7.5},
		timed + "start: 0\nstate: {x: 0}\nderivatives: {x: 3}\nobserve: {y: x - previous(x)}":           {3, 3, 6, 0, 12},
		timed + "state: {x: 0}\nevents: ['x = x + t at 2, 3.5, 9']" + x:                                 {0, 0, 5.5, 5.5, 5.5},
		timed + driven + "state: {x: 0}\nevents: [x = x + u at rows]" + x:                               {0, 10, 30, 60, 100},
		"state: {x: 0}\nderivatives: {x: -a * x}\nevents: [x = x + 1 at 0.5 every 2 until 2.5]" + x:     {decay(0.5), decay(1.5), decay(2.5) + decay(0.5), decay(3.5) + decay(1.5), decay(4.5) + decay(2.5)},
		"state: {x: 1}\nstep: ['x = 2 * x[t-1]']\nevents: [x = 1 at 3]\ninterval: 2" + x:                {4, 2, 8, 32, 128},
		"state: {x: 0}\nreactions: [x -> 0 @ 1e-9 * x]\nevents: [x = x + 2.4 at 0 every 0.5]" + x:       {4, 8, 12, 16, 20},
		"given: 2\nstate: {x: 0}\nstep: ['x = x[t-1] + x[t-2]']" + x:                                    {5, 7, 12, 19, 31},
		"given: 2\nstate:\n  x: given(y, 2) - given(y, 1)\nstep: [x = x + 1]\nobserve: {y: 2 * x}":      {5, 7, 10, 12, 14},
		timed + "state: {x: 0}\nderivatives: {x: 1}\nevents: [x = 0 at 1.1 every 0.1]\nobserve: {y: x}": {0, 0.1, 0.1, 0.1, 0.1},
	} {
		m, err := Parse(oneParameter + text)
		if err != nil {
			t.Errorf("%s\n%v", text, err)
		} else if got, err := m.SimulateLike([]float64{0.5}, uneven(), 1); err != nil || !near(got.Values[0], want, 1e-5) {
			t.Errorf("%s\ngot %v, %v, want %v", text, got.Values, err, want)
		}
	}
}

func TestRandomDynamicsFollowUnevenTimesAndInputs(t *testing.T) {
	const counting = "state: {x: 0}\nreactions: [0 -> x @ u / 10 + t]\n"
	arrivals := distuv.Poisson{Lambda: 1 + 1 + 2*2 + 4*4 + 32}.CDF
	for text, cdf := range map[string]func(float64) float64{
		counting:                         arrivals,
		counting + "method: tau-leaping": arrivals,
		"state: {x: 60}\nreactions: [x -> 0 @ x / 8]\nevents:\n  - x = binomial(x, a) at 3": distuv.Binomial{N: 60, P: 0.5 / math.E}.CDF,
		"state: {x: 0}\nderivatives: {x: 0}\nnoise: {x: u / 10}":                            distuv.Normal{Sigma: math.Sqrt(1 + 1 + 2*4 + 4*16)}.CDF,
	} {
		m := must(Parse(oneParameter + "time: day\nstart: 0\ninputs: [u]\nobserve: {x: x}\n" + text))
		b := m.NewBatchOn(m.DesignOf(uneven()))
		var draws []float64
		for i := range 150 {
			if err := b.Run(1, i*model.Lanes, []float64{0.5}); err != nil {
				t.Fatal(err)
			}
			for _, x := range b.Values[4] {
				draws = append(draws, float64(x))
			}
		}
		checkDistribution(t, text, draws, cdf)
	}
}

func TestDesignsThatAModelCannotFollowAreRefused(t *testing.T) {
	const walk = "time: day\nstate: {x: 0}\nobserve: {y: x + t}\n"
	at := func(times ...float64) series.Design { return series.Design{Rows: len(times), Times: times} }
	for want, c := range map[string]struct {
		text   string
		design series.Design
	}{
		"row 3 is at 3.5, which is not a whole number of steps of 1": {walk + "step: [x = x + 1]", at(1, 2, 3.5)},
		"with `previous(x)`":                 {"time: day\nstate: {x: 0}\nderivatives: {x: 1}\nobserve:\n  y: x[t-1]", at(1, 2.5)},
		"starts at 2, and row 1 is at 1":     {walk + "start: 2", at(1, 3)},
		"before the start at 0.25: write `s": {walk + "events: [x = 1 at 0]", at(0.25, 1)},
		"100000 events at most":              {walk + "events: [x = 1 at 0 every 1]", at(0, 1e9)},
		"the limit is 50 million":            {walk + "derivatives: {x: 1}\ndt: 1", at(0, 1e30)},
		"single precision":                   {walk, at(2459000.01, 2459000.02)},
		"has no value in the first row":      {"time: day\nstart: 0\nstep: [z = t]\nobserve: {y: z}", at(0, 1)},
		`give the file a column "day"`:       {walk, series.Design{Rows: 3}},
		"never decrease":                     {walk, at(2, 1)},
		"is driven by rain":                  {"inputs: rain\nobserve: {y: rain}", series.Design{Rows: 3}},
		"is NaN in row 2":                    {"inputs: rain\nobserve: {y: rain}", series.Design{Rows: 2, Inputs: [][]float64{{1, math.NaN()}}}},
		"has no value in row 1":              {"given: 1\nobserve: {y: 1}", series.Design{Rows: 2, Given: [][]float64{{math.NaN()}}}},
	} {
		m := must(Parse(oneParameter + c.text))
		for _, err := range []error{m.CheckDesign(c.design), m.NewBatchOn(c.design).Run(1, 0, []float64{0.5})} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s\ngot %v, want %s", c.text, err, want)
			}
		}
	}
}

func TestTheSampleStandsInForASeries(t *testing.T) {
	m := must(Parse(oneParameter + "time: day\ninputs: [u, v, w]\nsample:\n  day: [0, 1, 3, 3]\n  u: [9, 8]\n  v: row + 10 * t\nobserve: {y: u + v + w}"))
	got := must(m.Simulate([]float64{0.5}, 5, 1))
	if m.Rows != 4 || !slices.Equal(got.Times.Values, []float64{0, 1, 3, 3, 5}) || !slices.Equal(got.Values[0], []float64{11, 21, 42, 43, 64}) {
		t.Errorf("got %+v at %v", got, got.Times)
	}
	ahead := m.DesignAhead(got, 2)
	if err := m.CheckDesign(ahead); err != nil || ahead.Times[6] != 9 || ahead.Inputs[1][6] != 55 || !ahead.Gaps[5] || ahead.Gaps[4] {
		t.Errorf("got %+v, %v", ahead, err)
	}
}
