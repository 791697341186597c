package modelfile

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Vectors are spelt out before anything is compiled: `x[3]` becomes three
// variables named `x[1]` to `x[3]`, and a line about them becomes three lines.

// usualIndex counts the elements in a line that names no index.
const usualIndex = "i"

func elementName(vector string, index int) string { return fmt.Sprintf("%s[%d]", vector, index) }

// An expander rewrites expressions for one element.
type expander struct {
	*file
	// indices holds the values of the index letters.
	indices map[string]int
	// A vector of this size that stands without an index means this element.
	size, element int
}

func (x expander) with(index string, value int) expander {
	indices := map[string]int{}
	maps.Copy(indices, x.indices)
	indices[index], x.indices = value, indices
	return x
}

func (x expander) expand(e *expression) *expression {
	if x.size+len(x.indices) > 0 {
		if x.expanded++; x.expanded > 4*maxOperations {
			e.at.fail("use shorter vectors or fewer sums", "a model has %d terms at most, with each element's counted", maxOperations)
		}
	}
	switch isVector := x.sizes[e.text] > 0; {
	case e.kind == nameExpression:
		if value, ok := x.indices[e.text]; ok {
			return &expression{kind: numberExpression, number: float64(value), at: e.at}
		}
		if isVector {
			return &expression{kind: nameExpression, text: x.ownElement(e), at: e.at}
		}
	case e.kind == lagExpression && isVector:
		return x.index(e)
	case e.kind == lagExpression && len(e.arguments) > 1:
		e.at.fail("declare it as in `"+e.text+"[3]: …`", "%s is not a vector", quote(e.text))
	case e.isCall("sum"):
		return x.sum(e)
	}
	copied := *e
	copied.arguments = slices.Clone(e.arguments)
	for i, argument := range e.arguments {
		if i > 0 || !e.isCall("given") { // which starts with a column's name
			copied.arguments[i] = x.expand(argument)
		}
	}
	return &copied
}

// ownElement returns what a vector without an index stands for.
func (x expander) ownElement(e *expression) string {
	if x.sizes[e.text] != x.size {
		e.at.fail(fmt.Sprintf("pick one as in `%s[1]`, or add them with `sum(%[1]s)`", e.text), "%s has %d elements, which does not fit here", quote(e.text), x.sizes[e.text])
	}
	return elementName(e.text, x.element)
}

// index expands x[k], x[k][t-1] and, for the state, x[t-1].
func (x expander) index(e *expression) *expression {
	if x.looksBack(e) {
		return &expression{kind: lagExpression, text: x.ownElement(e), arguments: []*expression{x.expand(e.arguments[0])}, at: e.at}
	}
	index := x.expand(e.arguments[0])
	switch {
	case !index.isFixed() && len(e.arguments) == 1:
		return &expression{kind: pickExpression, text: e.text, arguments: []*expression{index}, at: e.at}
	case len(e.arguments) == 1:
		return &expression{kind: nameExpression, text: elementName(e.text, x.fixed(index)), at: e.at}
	}
	return &expression{kind: lagExpression, text: elementName(e.text, x.fixed(index)), arguments: []*expression{x.expand(e.arguments[1])}, at: e.at}
}

// looksBack tells whether the only brackets after a vector of state count back from t.
func (f *file) looksBack(e *expression) bool {
	index := e.arguments[0]
	for index.kind == operatorExpression && len(index.arguments) == 2 && binding[index.text] == bindsSum {
		index = index.arguments[0]
	}
	return len(e.arguments) == 1 && index.isName("t") && f.declared[e.text] == "state"
}

// fixed returns the value of an expanded index that must be known now.
func (f *file) fixed(index *expression) int {
	value := newScope(f, &graph{}).within("this index", "write a number, or an expression of numbers and other indices").number(index)
	if value != math.Trunc(value) || math.Abs(value) > 1e6 {
		index.at.fail("", "an index must be a whole number from 1 up, not %v", value)
	}
	return int(value)
}

// sum expands sum(vectors), sum(term, j) and sum(term, j, from, to).
func (x expander) sum(e *expression) *expression {
	const forms = "write `sum(x)` for a vector, `sum(w[j] * x[j], j)`, or `sum(x[t-k], k, 1, 3)`"
	if count := len(e.arguments); count != 1 && count != 2 && count != 4 {
		e.at.fail(forms, "wrong number of arguments for `sum`")
	}
	term, index := e.arguments[0], ""
	if len(e.arguments) > 1 {
		index = x.indexLetter(e.arguments[1])
	}
	from, to := 1, x.sizeOf(term, index)
	if len(e.arguments) == 4 {
		from, to = x.fixed(x.expand(e.arguments[2])), x.fixed(x.expand(e.arguments[3]))
	} else if to == 0 {
		e.at.fail(forms, "this sum has no vector to run over")
	}
	if to-from >= maxLag {
		e.at.fail("split it up", "a sum has %d terms at most", maxLag)
	}
	total := &expression{kind: numberExpression, at: e.at}
	for i := from; i <= to; i++ {
		inner := x.with(index, i)
		if index == "" {
			inner.size, inner.element = to, i
		}
		total = operator(token{text: "+", at: e.at}, total, inner.expand(term))
	}
	return total
}

func (f *file) indexLetter(e *expression) string {
	if e.kind != nameExpression || f.declared[e.text] != "" || e.text == "t" || e.text == "pi" {
		e.at.fail("use a letter that the model does not, such as `j` or `k`; a vector's size is written as a number", "this cannot count the elements")
	}
	return e.text
}

// sizeOf returns the size of the first vector in e that a letter indexes or,
// for no letter, that stands without an index. It is 0 if there is none.
func (f *file) sizeOf(e *expression, index string) int {
	size := f.sizes[e.text]
	switch {
	case e.isCall("given"), index == "" && e.isCall("sum") && len(e.arguments) == 1:
		return 0
	case size == 0:
	case index == "" && (e.kind == nameExpression || e.kind == lagExpression && f.looksBack(e)):
		return size
	case index != "" && e.kind == lagExpression && e.arguments[0].isName(index):
		return size
	}
	for _, argument := range e.arguments {
		if size := f.sizeOf(argument, index); size > 0 {
			return size
		}
	}
	return 0
}

// pick returns the element at an index that is known only now, or NaN if there is none.
func (s *scope) pick(e *expression) *node {
	element := func(i int) *node {
		return s.lower(&expression{kind: nameExpression, text: elementName(e.text, i), at: e.at})
	}
	index := s.lower(e.arguments[0])
	if index.isNumber() && math.Abs(index.number) <= 1e6 {
		return element(int(math.Round(index.number)))
	}
	index, picked := s.apply(opRound, index), s.graph.number(math.NaN())
	for i := 1; i <= s.file.sizes[e.text]; i++ {
		picked = s.choose(s.equal(index, s.graph.number(float64(i))), element(i), picked)
	}
	return picked
}
