package pooled

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const usualKnee = 4

// A Scale brings one column's channels to about unit size.
type Scale struct {
	Centre float32 `json:"centre"`
	Spread float32 `json:"spread"`
	// Knee is the number of spreads beyond which values are squashed.
	Knee float32 `json:"knee"`
	// Change is the usual size of a step from one row to the next.
	Change float32 `json:"change"`
	// The magnitude is log(|x| + Floor), less LogCentre and over LogSpread.
	Floor     float32 `json:"floor"`
	LogCentre float32 `json:"log_centre"`
	LogSpread float32 `json:"log_spread"`
}

// measure returns the scale of a column's values and changes. It goes by
// quantiles, since a prior's series may have no moments to speak of.
func measure(values, changes []float64) Scale {
	usual := func(list []float64, centre, share float64) float64 {
		var sizes []float64
		for _, x := range list {
			if size := math.Abs(x - centre); size > 1e-20 {
				sizes = append(sizes, size)
			}
		}
		if len(sizes) == 0 {
			return 1
		}
		slices.Sort(sizes)
		return stat.Quantile(share, stat.Empirical, sizes, nil)
	}
	slices.Sort(values)
	centre, floor := stat.Quantile(0.5, stat.Empirical, values, nil), usual(values, 0, 0.3)
	logs := make([]float64, len(values))
	for i, x := range values {
		logs[i] = math.Log(math.Abs(x) + floor)
	}
	logCentre, logSpread := stat.MeanStdDev(logs, nil)
	// Light tails need no squashing, which would blur exact relations between the values.
	spread, knee := usual(values, centre, 0.75), float32(usualKnee)
	if usual(values, centre, 0.999) < 3*spread {
		knee *= 8
	}
	return Scale{
		Centre: float32(centre), Spread: float32(spread), Knee: knee, Change: float32(usual(changes, 0, 0.75)),
		Floor: float32(floor), LogCentre: float32(logCentre), LogSpread: float32(max(logSpread, 1e-3)),
	}
}
