package diagnose

// The features of one column, in the order in which a Profiler gives them.
const (
	level = iota
	steadyLevel
	spread
	noise
	roughness
	trend
	steadyTrend
	highest
	livelyPeak
	lowest
	spike
	jump
	first
	lag1
	lag2
	lag3
	lag6
	clustering
	periodicity
	featureCount
)

// A feature has a name, belongs to an aspect of a series that a user knows, and
// is compared on a scale on which its tails are not heavy.
type feature struct {
	aspect, name string
	scale        scale
}

type scale int

const (
	inUnits     scale = iota // of the series, with either sign
	positive                 // a size or a ratio of sizes
	correlation              // between −1 and 1
	standard                 // standardised already
)

var features = [featureCount]feature{
	level:       {"level", "the mean", inUnits},
	steadyLevel: {"level", "the pull away from zero in each row, as a multiple of the typical step,", inUnits},
	spread:      {"spread", "the standard deviation", positive},
	noise:       {"spread", "the typical size of an unforeseen step", positive},
	roughness:   {"spread", "the typical change from one step to the next", positive},
	trend:       {"trend", "the correlation with time", correlation},
	steadyTrend: {"trend", "the correlation with time, beyond what carries over from row to row,", correlation},
	highest:     {"extremes", "the highest value", inUnits},
	livelyPeak:  {"extremes", "the highest value that no lull follows", inUnits},
	lowest:      {"extremes", "the lowest value", inUnits},
	spike:       {"extremes", "the sharpest spike, as a multiple of the steps around it,", positive},
	jump:        {"extremes", "the most sudden jump, as a multiple of the steps before it,", positive},
	first:       {"start", "the first value", inUnits},
	lag1:        {"autocorrelation", "the correlation of neighbouring rows", correlation},
	lag2:        {"autocorrelation", "the partial correlation of rows 2 apart", correlation},
	lag3:        {"autocorrelation", "the partial correlation of rows 3 apart", correlation},
	lag6:        {"autocorrelation", "the correlation of rows 6 apart", correlation},
	clustering:  {"autocorrelation", "the correlation of the sizes of neighbouring steps", correlation},
	periodicity: {"periodicity", "the strongest cycle, as a multiple of the average one,", positive},
}

func isOutlier(kind int) bool { return kind == spike || kind == jump }

// measurable tells whether a feature means anything in a column of so many values.
func measurable(kind, values int) bool {
	switch kind {
	case level:
		return values >= 1
	case spread, highest, lowest, first, trend:
		return values >= 3
	}
	return values >= 8
}
