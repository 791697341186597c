package modelfile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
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
	// cells is set where the given rows may be used.
	cells *[]cell
	// unreached is set in a branch that the constants rule out.
	unreached bool
}

func newScope(f *file, g *graph) *scope {
	return &scope{file: f, graph: g, names: map[string]*node{"pi": g.number(math.Pi)}, definitions: len(f.definitions), part: "a setting"}
}

// within returns a scope with the same names, and neither draws nor lags.
func (s *scope) within(part, hint string) *scope {
	return &scope{file: s.file, graph: s.graph, names: maps.Clone(s.names), definitions: s.definitions, cells: s.cells, part: part, hint: hint}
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
	case pickExpression:
		return s.pick(e)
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
		s.timeIsRead = s.timeIsRead || e.text == "t"
		return n
	}
	vector, _, _ := strings.Cut(e.text, "[")
	_, isFunction := functions[e.text]
	switch i := indexOf(f.definitions, e.text); {
	case i >= s.definitions:
		e.at.fail("a definition uses only those above it", "%s is not defined yet", quote(e.text))
	case i >= 0:
		return s.definition(i)
	case indexOf(f.derived, e.text) >= 0 && s.part != derivedPart:
		return s.lower(f.derived[indexOf(f.derived, e.text)].expression)
	case e.text == "t" || indexOf(slices.Concat(f.parameters, f.constants, f.state, f.inputs, f.derived), e.text) >= 0:
		e.at.fail(s.hint, "%s cannot use %s", s.part, quote(e.text))
	case indexOf(f.step, e.text) >= 0:
		e.at.fail("give it a starting value under `state`", "%s has no value yet", quote(e.text))
	case f.sizes[vector] > 0 && s.unreached:
		return s.graph.number(math.NaN())
	case vector != e.text:
		e.at.fail("guard it, as in `if(i > 1, x[i-1], 0)`", "there is no %s: %s has the elements 1 to %d", quote(e.text), quote(vector), f.sizes[vector])
	case e.text == f.timeColumn:
		return s.lookUp(&expression{kind: nameExpression, text: "t", at: e.at})
	case e.kind == lagExpression && indexOf(f.observe, e.text) >= 0:
		e.at.fail(fmt.Sprintf("declare it under `state`, draw it under `step`, and observe it as `%s: %[1]s`; `given` takes its first rows from the series", e.text),
			"the column %s has no past", quote(e.text))
	}
	otherwise := "declare it under `parameters`, `constants`, `inputs`, `define` or `state`"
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
