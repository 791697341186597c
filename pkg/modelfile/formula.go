package modelfile

import (
	"slices"
	"strings"
)

// A formula gives a name an expression.
type formula struct {
	name, about string
	at          place
	*expression
	// index is what stands in brackets after the name, and list, unless nil, has an expression for each element.
	index *expression
	list  []*expression
	// withNext is set for all but the last of one line's elements.
	withNext bool
}

// readFormulas reads a section whose keys are names, with or without an index.
func readFormulas(v value, example string) (formulas []formula) {
	for _, e := range v.entries(example) {
		line := readFormula(e, true)
		if vector, _, indexed := strings.Cut(e.key, "["); indexed && wholeName.MatchString(strings.TrimSpace(vector)) {
			key := parseExpression(e.keyValue())
			if key.kind != lagExpression || len(key.arguments) != 1 {
				e.at.fail("write a vector as in `x[3]`", "%s cannot be a name", quote(e.key))
			}
			line.name, line.index = key.text, key.arguments[0]
		}
		formulas = append(formulas, line)
	}
	return formulas
}

// readColumns reads a section whose keys are any text.
func readColumns(v value, example string, mayList bool) (formulas []formula) {
	for _, e := range v.entries(example) {
		formulas = append(formulas, readFormula(e, mayList))
	}
	return formulas
}

func readFormula(e entry, mayList bool) formula {
	line := formula{name: e.key, about: e.comment(), at: e.at}
	if !mayList || !e.isList() {
		line.expression = parseExpression(e.value)
		return line
	}
	for _, item := range e.items("") {
		line.list = append(line.list, parseExpression(item))
	}
	line.expression = line.list[0]
	return line
}

// keepEquations keeps a section's text, after a label, to show to users.
func (f *file) keepEquations(v value, example, label string) {
	for _, e := range v.entries(example) {
		items := []value{e.value}
		if e.isList() {
			items = e.items("")
		}
		for _, item := range items {
			f.equations = append(f.equations, oneLine(strings.Replace(label, "NAME", e.key, 1)+item.text()))
		}
	}
}

func (f *file) readEquations(v value, example, label string) []formula {
	f.keepEquations(v, example, label)
	return readFormulas(v, example)
}

func (f *file) readLines(v value, example string) []value {
	items := v.items(example)
	for _, item := range items {
		f.equations = append(f.equations, oneLine(item.text()))
	}
	return items
}

func namesOf(formulas []formula) (names []string) {
	for _, f := range formulas {
		names = append(names, f.name)
	}
	return names
}

func indexOf(formulas []formula, name string) int {
	return slices.IndexFunc(formulas, func(f formula) bool { return f.name == name })
}
