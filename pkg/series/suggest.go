package series

import (
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/stat"
)

var priceName = regexp.MustCompile(`(?i)price|close|open|high|low|rate|usd|eur|gbp|kurs|cours|prix`)

// suggest returns the transforms that would bring x to a model whose series
// moves around zero, and the reason. It stays silent unless the need is plain.
func suggest(name string, x []float64) (transforms []string, reason string) {
	x = observed(x)
	if len(x) < 10 {
		return nil, ""
	}
	mean, sd := stat.MeanStdDev(x, nil)
	if !(sd > 0) {
		return nil, ""
	}
	memory := stat.Correlation(x[1:], x[:len(x)-1], nil)
	positive := slices.Min(x) > 0
	switch {
	case positive && (memory > 0.9 || memory > 0.5 && priceName.MatchString(name)):
		return []string{"returns"}, "looks like prices or levels"
	case positive && memory > 0.5 && stat.Skew(x, nil) > 1:
		return []string{"log", "diff"}, "is positive and skewed, and its level wanders"
	case positive && memory > 0.5, memory > 0.98 && len(x) >= 200:
		return []string{"diff"}, "has a level that wanders"
	case math.Abs(mean) > 2*sd:
		return []string{"center"}, "has a mean of " + formatValue(math.Round(mean*1000)/1000)
	}
	return nil, ""
}
