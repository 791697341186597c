package diagnose

import (
	"math"
	"testing"
)

func lastRows(all [][][]float64, from int) [][][]float64 {
	for _, columns := range all {
		for c := range columns {
			columns[c] = columns[c][from:]
		}
	}
	return all
}

// With θ2 = 0, ARCH is an autoregression whose forecast is known.
func TestForecastMatchesAnAutoregression(t *testing.T) {
	const carry, last = 0.8, 1.5
	bands := Forecast([][]float64{{0.4, math.NaN(), 1, last}}, lastRows(simulate(t, "arch", []float64{carry, 0}, 40, 4096, 1), 30))
	variance := 0.0
	for step, median := range bands[0].Median {
		variance = carry*carry*variance + 0.2
		width := bands[0].Upper[step] - bands[0].Lower[step]
		if want := last * math.Pow(carry, float64(step+1)); math.Abs(median-want) > 0.15 || math.Abs(width/(3.92*math.Sqrt(variance))-1) > 0.1 {
			t.Errorf("step %d: median %g, want %g; width %g, want %g", step+1, median, want, width, 3.92*math.Sqrt(variance))
		}
	}
}

func TestForecastCoversWhatHappensNext(t *testing.T) {
	const tasks, known = 200, 4
	for name, theta := range map[string][]float64{"arch": {0.3, 0.7}, "ricker": {3.8, 0.3, 10}, "lotka-volterra": {0.9, 0.01, 0.7}} {
		all := lastRows(simulate(t, name, theta, 30, 1024+tasks, 1), 30-known-1)
		held := 0
		for _, columns := range all[:tasks] {
			var recent [][]float64
			for _, values := range columns {
				recent = append(recent, values[:known])
			}
			if b, next := Forecast(recent, all[tasks:])[0], columns[0][known]; next >= b.Lower[0] && next <= b.Upper[0] {
				held++
			}
		}
		if held < tasks*90/100 {
			t.Errorf("%s: the 95%% band held %d of %d", name, held, tasks)
		}
	}
}

func TestBandGivesQuantiles(t *testing.T) {
	var paths [][]float64
	for i := 39; i > 0; i-- {
		paths = append(paths, []float64{float64(i)})
	}
	if b := NewBand(paths); b.Lower[0] != 1 || b.LowerQuartile[0] != 10 || b.Median[0] != 20 || b.UpperQuartile[0] != 30 || b.Upper[0] != 39 {
		t.Errorf("%+v", b)
	}
}
