package series

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A transform is one step of Options.Transforms.
type transform struct {
	name   string
	factor float64 // the K of scale=K
}

func (t transform) String() string {
	if t.name == "scale" {
		return "scale=" + strconv.FormatFloat(t.factor, 'g', -1, 64)
	}
	return t.name
}

func parseTransforms(specs []string) ([]transform, error) {
	var steps []transform
	for _, spec := range specs {
		name, argument, hasArgument := strings.Cut(strings.ToLower(spec), "=")
		step := transform{name: strings.TrimSpace(name)}
		switch step.name {
		case "log", "diff", "returns", "center", "standardize", "round":
			if hasArgument {
				return nil, errorf("the transform %s takes no value", step.name).setBy("transform")
			}
		case "scale":
			k, err := strconv.ParseFloat(strings.TrimSpace(argument), 64)
			if err != nil || k == 0 || math.IsNaN(k) || math.IsInf(k, 0) {
				return nil, errorf("%s needs a factor other than zero, as in scale=1000", quote(spec)).setBy("transform")
			}
			step.factor = k
		default:
			return nil, errorf("%s is no transform; there are log, diff, returns, center, standardize, scale=K and round", quote(spec)).setBy("transform")
		}
		steps = append(steps, step)
	}
	return steps, nil
}

// A refusal is a transform's complaint about the value at an index of its input.
type refusal struct {
	index int
	cause string
}

// apply may overwrite x, and returns the result, which diff and returns make one
// shorter at the front. A gap stays a gap, and so does a difference with one.
func (t transform) apply(x []float64) ([]float64, *refusal) {
	if t.name == "log" || t.name == "returns" {
		for i, v := range x {
			if v <= 0 {
				return nil, &refusal{i, t.name + " needs values above zero, not " + formatValue(v)}
			}
			x[i] = math.Log(v)
		}
	}
	before := len(x)
	shift, factor := 0.0, 1.0
	switch t.name {
	case "diff":
		x = differences(x)
	case "returns":
		x, factor = differences(x), 100
	case "scale":
		factor = t.factor
	case "center":
		shift, _ = meanAndSD(x)
	case "standardize":
		var sd float64
		if shift, sd = meanAndSD(x); !(sd > 0) || math.IsInf(sd, 0) {
			return nil, &refusal{slices.IndexFunc(x, isObserved), "standardize needs values that vary, with a finite standard deviation"}
		}
		factor = 1 / sd
	}
	for i, v := range x {
		x[i] = (v - shift) * factor
		if t.name == "round" {
			x[i] = math.Round(v) + 0 // adding 0 turns −0 into 0
		}
		if math.IsInf(x[i], 0) || math.IsNaN(x[i]) != math.IsNaN(v) {
			return nil, &refusal{i + before - len(x), t.String() + " makes this value too large to hold"}
		}
	}
	return x, nil
}
