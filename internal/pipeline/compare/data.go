package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/series"
)

// SameData refuses candidates that cannot be compared, at no great cost. Their
// values must be the same, though the columns may have other names and another order.
func SameData(candidates []Candidate) error {
	if len(candidates) < 2 || len(candidates) > MaxModels {
		return fmt.Errorf("a comparison takes 2 to %d models, and this has %d", MaxModels, len(candidates))
	}
	named, first := names(candidates), candidates[0]
	for i, c := range candidates {
		if len(c.Series) == 0 {
			return fmt.Errorf("%s has no series: give every model the same data", named[i])
		}
		pair := named[0] + " and " + named[i]
		if a, b := transforms(first), transforms(c); a != b {
			return fmt.Errorf("%s have the data under different transforms (%s, and %s), so their evidence is for different things: give both the same", pair, a, b)
		}
		if _, ok := columnOrder(first.Series, c.Series); !ok {
			return fmt.Errorf("%s have different data (%s, and %s): choose the same rows and columns for both", pair, shape(first.Series), shape(c.Series))
		}
		if a, b := first.Model.Given, c.Model.Given; a != b {
			return fmt.Errorf("%s take %d and %d first rows as given, so they explain different data: let both take %d", pair, a, b, max(a, b))
		}
	}
	return nil
}

func transforms(c Candidate) string {
	applied := c.Series[0].Transforms
	if len(applied) == 0 && c.Result != nil {
		applied = c.Result.Transforms
	}
	if len(applied) == 0 {
		return "none"
	}
	return strings.Join(applied, " then ")
}

func shape(all []series.Series) string {
	text := fmt.Sprintf("%d rows of %s", all[0].Rows(), strings.Join(all[0].Columns, ", "))
	if len(all) > 1 {
		return fmt.Sprintf("%d series, the first with %s", len(all), text)
	}
	return text
}

// columnOrder returns, for each column of some series, the column of the others that has its values.
func columnOrder(some, others []series.Series) (order []int, ok bool) {
	if !slices.EqualFunc(some, others, func(a, b series.Series) bool {
		return len(a.Values) == len(some[0].Values) && len(b.Values) == len(a.Values)
	}) {
		return nil, false
	}
	sameValue := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	for column := range some[0].Values {
		for other := range others[0].Values {
			if len(order) == column && !slices.Contains(order, other) &&
				slices.EqualFunc(some, others, func(a, b series.Series) bool { return slices.EqualFunc(a.Values[column], b.Values[other], sameValue) }) {
				order = append(order, other)
			}
		}
	}
	return order, len(order) == len(some[0].Values)
}
