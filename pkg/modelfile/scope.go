package modelfile

import (
	"maps"
	"math"
	"slices"
)

// A scope turns the expressions of one part of a file into nodes.
type scope struct {
	file *file
	*graph
	names map[string]*node
	// defined holds the definitions' values until a name changes.
	defined map[string]*node
	// definitions is how many of the file's may be used: each sees those above it.
	definitions int

	// part names this part of the file, and hint is the way out when it uses what it may not.
	part, hint string
	mayDraw    bool
	// past is set where lags are allowed.
	past *past
	// unreached is set in a branch that the constants rule out.
	unreached bool
}

func newScope(f *file, g *graph) *scope {
	return &scope{file: f, graph: g, names: map[string]*node{"pi": g.number(math.Pi)}, definitions: len(f.definitions), part: "a setting"}
}

// within returns a scope with the same names, and neither draws nor lags.
func (s *scope) within(part, hint string) *scope {
	return &scope{file: s.file, graph: s.graph, names: maps.Clone(s.names), definitions: s.definitions, part: part, hint: hint}
}

func (s *scope) bind(name string, n *node) { s.names[name], s.defined = n, nil }

// bindConstants takes the value of each constant that users may change from given.
func (s *scope) bindConstants(given func(index int) *node) {
	index := 0
	for _, c := range s.file.constants {
		if c.mentionsNames() {
			s.bind(c.name, s.within("a constant", "use numbers and the constants above it, or move it to `define`").value(c.expression))
		} else {
			s.bind(c.name, given(index))
			index++
		}
	}
}

func (s *scope) bindParameters() (theta []*node) {
	for _, p := range s.file.parameters {
		theta = append(theta, s.input(false))
		s.bind(p.name, theta[len(theta)-1])
	}
	return theta
}

// value returns the node of a whole expression.
func (s *scope) value(e *expression) *node {
	n := s.lower(e)
	if n.isNumber() && !(math.Abs(n.number) <= math.MaxFloat32) {
		e.at.fail("keep it finite and within ±3e38", "this comes to %v", n.number)
	}
	return n
}

// number returns the value of an expression in a scope that holds only numbers.
func (s *scope) number(e *expression) float64 { return s.value(e).number }

// whole returns the value of an optional setting.
func (s *scope) whole(e *expression, key string, usual, least, most int) int {
	if e == nil {
		return usual
	}
	x := s.number(e)
	if x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		e.at.fail("", "`%s` must be a whole number from %d to %d, not %v", key, least, most, x)
	}
	return int(x)
}

// duration returns the value of an optional setting.
func (s *scope) duration(e *expression, key string, usual float64) float64 {
	if e == nil {
		return usual
	}
	x := s.number(e)
	if x < 1e-12 || x > 1e12 {
		e.at.fail("", "`%s` must be from 1e-12 to 1e12, not %v", key, x)
	}
	return x
}

func (s *scope) lower(e *expression) *node {
	s.visits++
	s.depth++
	defer func() { s.depth-- }()
	switch {
	case s.depth > maxDepth:
		e.at.fail("split it up", "an expression chains %d operations at most, those of its definitions included", maxDepth)
	case s.visits > maxOperations:
		e.at.fail("simplify the model", "a model has %d terms at most; derivatives count four times, and definitions wherever they are used", maxOperations)
	}
	switch e.kind {
	case numberExpression:
		return s.graph.number(e.number)
	case nameExpression:
		return s.lookUp(e)
	case callExpression:
		return s.call(e)
	case lagExpression:
		return s.lag(e)
	default:
		return s.operate(e)
	}
}

func (s *scope) operate(e *expression) *node {
	switch a := s.lower(e.arguments[0]); {
	case len(e.arguments) == 2:
		return operators[e.text](s.graph, a, s.lower(e.arguments[1]))
	case e.text == "-":
		return s.negate(a)
	default:
		return s.not(a)
	}
}

func (s *scope) lookUp(e *expression) *node {
	f := s.file
	if n, ok := s.names[e.text]; ok {
		return n
	}
	_, isFunction := functions[e.text]
	switch i := indexOf(f.definitions, e.text); {
	case i >= s.definitions:
		e.at.fail("a definition uses only those above it", "%s is not defined yet", quote(e.text))
	case i >= 0:
		return s.definition(i)
	case e.text == "t" || indexOf(slices.Concat(f.parameters, f.constants, f.state), e.text) >= 0:
		e.at.fail(s.hint, "%s cannot use %s", s.part, quote(e.text))
	case indexOf(f.step, e.text) >= 0:
		e.at.fail("give it a starting value under `state`", "%s has no value yet", quote(e.text))
	}
	otherwise := "declare it under `parameters`, `constants`, `define` or `state`"
	if isFunction {
		otherwise += ", or call it as " + usage(e.text)
	}
	known := append(slices.Sorted(maps.Keys(s.names)), namesOf(f.definitions[:s.definitions])...)
	e.at.fail(suggest(e.text, known, otherwise), "unknown name %s", quote(e.text))
	return nil
}

func (s *scope) definition(i int) *node {
	d := s.file.definitions[i]
	if s.defined == nil {
		s.defined = map[string]*node{}
	}
	if s.defined[d.name] == nil {
		inner := *s
		inner.definitions, inner.mayDraw = i, false
		if s.mayDraw {
			inner.part, inner.hint = "a definition", "draw under `state` for once a run, or under `step` or `observe` for each time"
		}
		s.defined[d.name] = inner.lower(d.expression)
	}
	return s.defined[d.name]
}

func (s *scope) call(e *expression) *node {
	f, known := functions[e.text]
	switch {
	case !known && s.names[e.text] != nil && otherNames[e.text] == "":
		e.at.fail("multiply with `*`, or look back with `"+e.text+"[t-1]`", "%s is not a function", quote(e.text))
	case !known:
		e.at.fail(suggestFunction(e.text), "unknown function %s", quote(e.text))
	case len(e.arguments) != len(f.arguments):
		e.at.fail("write "+usage(e.text), "wrong number of arguments for %s", quote(e.text))
	case f.draws && !s.mayDraw:
		e.at.fail(s.hint, "%s cannot draw from %s", s.part, quote(e.text))
	}
	x, unreached := make([]*node, len(e.arguments)), s.unreached
	for i, a := range f.arguments {
		s.unreached = unreached || e.text == "if" && i > 0 && x[0].isNumber() && x[0].is(0) == (i == 1)
		if x[i] = s.lower(e.arguments[i]); a.holds != nil && x[i].isNumber() && !s.unreached && !a.holds(x[i].number) {
			e.arguments[i].at.fail("it must be "+a.needs, "the %s of %s is %v", a.name, usage(e.text), x[i].number)
		}
	}
	s.unreached = unreached
	first := len(s.nodes)
	result := f.build(s.graph, x)
	if f.draws {
		s.draws = append(s.draws, drawn{e.text, x, result, s.nodes[first:len(s.nodes):len(s.nodes)], e.at})
	}
	return result
}
