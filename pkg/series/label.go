package series

import "regexp"

var (
	labelPrefixes = map[string]string{
		"log": "log of ", "diff": "differences of ", "returns": "returns of ",
		"center": "centered ", "standardize": "standardized ", "round": "rounded ",
	}
	labelPrefix = regexp.MustCompile(`^(?:(?:log|differences|returns) of |centered |standardized |rounded |[-+.\de]+ × )+`)
)

// Label returns a column's name with what was done to it, as "returns of Adj Close".
func (s Series) Label(column int) string {
	label := s.Columns[column]
	steps, _ := parseTransforms(s.Transforms) // what is no transform changed no value
	for _, step := range steps {
		if step.name == "scale" {
			label = formatValue(step.factor) + " × " + label
		}
		label = labelPrefixes[step.name] + label
	}
	return label
}

// untransformed returns the name that a Label was made from.
func untransformed(label string) string { return labelPrefix.ReplaceAllString(label, "") }
