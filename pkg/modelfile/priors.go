package modelfile

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/pkg/model"
)

const truncated = "truncated"

// priorsFor is a model's PriorsFor.
func (f *file) priorsFor(constants []float64) (priors []model.Prior, err error) {
	defer catch(&err)
	numbers := f.withConstants(constants).within("a prior", "use numbers and constants; for a hierarchy, draw under `state`")
	for _, p := range f.parameters {
		if p.kind != callExpression && p.has(func(e *expression) bool { return model.Family(e.text).Arguments() != nil && e.kind == callExpression }) {
			p.expression.at.fail("give a parameter the prior itself, and compute from it under `derived`", "a prior cannot be part of an expression")
		} else if p.kind != callExpression {
			p.expression.at.fail("write one such as `uniform(0, 1)`; a known value goes under `constants`", "%s needs a prior", quote(p.name))
		}
		priors = append(priors, numbers.prior(p.expression))
	}
	return priors, nil
}

func (s *scope) prior(call *expression) model.Prior {
	family, arguments := model.Family(call.text), []string{"prior", "low", "high"}
	if call.text != truncated {
		arguments = family.Arguments()
	}
	switch {
	case call.kind != callExpression:
		call.at.fail("write it as in `truncated(normal(0, 1), 0, inf)`", "a prior is expected here")
	case arguments == nil:
		call.at.fail(suggestPrior(call.text), "unknown prior %s", quote(call.text))
	case len(call.arguments) != len(arguments):
		call.at.fail("write `"+call.text+"("+strings.Join(arguments, ", ")+")`, and decimals with a point", "wrong number of arguments for %s", quote(call.text))
	}
	var prior model.Prior
	var err error
	if call.text == truncated {
		prior, err = s.prior(call.arguments[0]).Truncated(s.bound(call.arguments[1]), s.bound(call.arguments[2]))
	} else {
		var x [3]float64
		for i, argument := range call.arguments {
			if x[i] = s.bound(argument); math.IsInf(x[i], 0) {
				argument.at.fail("for a flat prior, take wide bounds or a wide `normal`; to cut another off, use `truncated`", "a prior's arguments must be finite")
			}
		}
		prior = model.Prior{Family: family, A: x[0], B: x[1], C: x[2]}
		err = prior.Check()
	}
	if err != nil {
		call.at.fail("", "%v", err)
	}
	return prior
}

// bound is a number that may be `inf` or `-inf`.
func (s *scope) bound(e *expression) float64 {
	switch {
	case e.kind == nameExpression && s.names[e.text] == nil && slices.Contains([]string{"inf", "infinity"}, strings.ToLower(e.text)):
		return math.Inf(1)
	case e.kind == operatorExpression && e.text == "-" && len(e.arguments) == 1:
		return 0 - s.bound(e.arguments[0])
	}
	return s.number(e)
}

// setParameters gives m, which has its constants, the parameters with their priors.
func (f *file) setParameters(m *model.Model) {
	priors, err := f.priorsFor(m.ConstantValues())
	if err != nil {
		panic(err)
	}
	for i, p := range f.parameters {
		m.Parameters = append(m.Parameters, model.Parameter{Name: p.name, About: p.about, Prior: priors[i]})
	}
	m.PriorsFor = f.priorsFor
}

// setExample gives m a typical θ: the file's where the priors allow it, or else
// their medians, or else a draw that meets the constraints.
func (f *file) setExample(m *model.Model) {
	theta := make([]float64, len(m.Parameters))
	for i, p := range m.Parameters {
		theta[i] = p.Prior.Typical()
		short, _ := strconv.ParseFloat(strconv.FormatFloat(theta[i], 'g', 3, 64), 64)
		if low, high := p.Prior.Support(); short > low && short < high && math.Abs(p.Prior.CDF(short)-p.Prior.CDF(theta[i])) < 0.1 && !p.Prior.Whole() {
			theta[i] = short
		}
	}
	numbers := f.withConstants(m.ConstantValues()).within("an example", "use numbers and constants")
	for _, e := range f.example {
		i := indexOf(f.parameters, e.name)
		if i < 0 {
			e.at.fail(suggestAmong(e.name, m.ParameterNames()), "%s is not a parameter", quote(e.name))
		}
		x, prior := numbers.number(e.expression), m.Parameters[i].Prior
		if low, high := prior.Support(); x >= low && x <= high && (!prior.Whole() || x == math.Trunc(x)) {
			theta[i] = x
		}
	}
	if !m.Supports(theta) {
		theta = m.Draw(rand.New(rand.NewPCG(1, 1)))
	}
	for i, value := range theta {
		m.Parameters[i].Example = value
	}
}
