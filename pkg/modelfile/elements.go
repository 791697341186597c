package modelfile

import (
	"cmp"
	"slices"
	"strings"
)

// expandVectors replaces each line about vectors by one for each element.
func (f *file) expandVectors() {
	declarations := []*[]formula{&f.constants, &f.parameters, &f.definitions, &f.state, &f.derived}
	for known := -1; known < len(f.sizes); { // a size may follow from one that is declared further down
		known = len(f.sizes)
		for _, section := range declarations {
			for _, line := range *section {
				f.learnSize(line)
			}
		}
	}
	for _, section := range declarations {
		*section = f.expandAll(*section, f.declareElements)
	}
	for _, section := range []*[]formula{&f.derivatives, &f.noise, &f.example} {
		*section = f.expandTargets(*section)
	}
	f.step = f.expandAll(f.step, f.expandAssignment)
	for i, e := range f.events {
		f.events[i].assignments = f.expandAll(e.assignments, f.expandAssignment)
	}
	f.observe = f.expandAll(f.observe, f.expandColumn)
	var reactions []reaction
	for _, r := range f.reactions {
		reactions = append(reactions, f.expandReaction(r)...)
	}
	var constraints []*expression
	for _, c := range f.constraints {
		for _, element := range f.elementsOf(formula{expression: c}, f.sizeOf(c, "")) {
			constraints = append(constraints, element.expression)
		}
	}
	f.reactions, f.constraints = reactions, constraints
}

func (f *file) expandAll(lines []formula, expand func(formula) []formula) (all []formula) {
	for _, line := range lines {
		if all = append(all, expand(line)...); len(all) > maxElements {
			line.at.fail("use shorter vectors", "a section has %d elements at most", maxElements)
		}
	}
	return all
}

// sizeByUse returns the number of elements that the right side of a line has.
func (f *file) sizeByUse(line formula) int {
	switch {
	case line.list != nil:
		return len(line.list)
	case line.index != nil && line.index.kind == nameExpression:
		return cmp.Or(f.sizeOf(line.expression, line.index.text), f.sizeOf(line.expression, ""))
	}
	return f.sizeOf(line.expression, "")
}

func (f *file) learnSize(line formula) {
	size := f.sizeByUse(line)
	if line.index != nil && line.index.isFixed() {
		if size = f.fixed(line.index); size < 1 || size > maxEntries {
			line.index.at.fail("", "a vector has 1 to %d elements, not %d", maxEntries, size)
		}
	}
	if size > 0 {
		f.sizes[line.name] = size
	}
}

func (f *file) declareElements(line formula) []formula { return f.elementsOf(line, f.sizes[line.name]) }

// elementsOf returns a line for each element, or for size 0, the line itself.
func (f *file) elementsOf(line formula, size int) (elements []formula) {
	index := usualIndex
	if line.index != nil && !line.index.isFixed() {
		index = f.indexLetter(line.index)
	}
	switch {
	case size == 0 && line.index != nil:
		line.at.fail("declare its size, as in `"+line.name+"[3]: …`", "%s is not a vector", quote(line.name))
	case line.list != nil && len(line.list) != size:
		line.at.fail("", "%s takes %d values, not a list of %d", quote(line.name), max(size, 1), len(line.list))
	case size == 0:
		line.expression = expander{file: f}.expand(line.expression)
		return []formula{line}
	}
	for i := 1; i <= size; i++ {
		x, element := expander{file: f, size: size, element: i}, line
		if f.declared[index] == "" {
			x = x.with(index, i)
		}
		if line.list != nil {
			element.expression = line.list[i-1]
		}
		element.name, element.expression, element.withNext = elementName(line.name, i), x.expand(element.expression), i < size
		elements = append(elements, element)
	}
	return elements
}

// expandTarget expands a line that sets one element, or all, of something that is declared elsewhere.
func (f *file) expandTarget(line formula) []formula {
	size := f.sizes[line.name]
	if size == 0 || line.index == nil || !line.index.isFixed() {
		return f.elementsOf(line, size)
	}
	i := f.fixed(line.index)
	if i < 1 || i > size {
		line.index.at.fail("", "%s has the elements 1 to %d", quote(line.name), size)
	}
	line.name, line.expression = elementName(line.name, i), expander{file: f, size: size, element: i}.expand(line.expression)
	return []formula{line}
}

// expandTargets lets a line for one element take the place of its vector's.
func (f *file) expandTargets(lines []formula) (targets []formula) {
	single := func(line formula) bool { return line.index != nil && line.index.isFixed() }
	all := f.expandAll(lines, f.expandTarget)
	for _, line := range all {
		same := func(other formula) bool { return other.name == line.name }
		switch {
		case !single(line) && slices.ContainsFunc(all, func(other formula) bool { return same(other) && single(other) }):
		case slices.ContainsFunc(targets, same):
			line.at.fail("remove one", "%s is given twice", quote(line.name))
		default:
			targets = append(targets, line)
		}
	}
	return targets
}

// expandAssignment also makes a vector of a new name that is set from vectors.
func (f *file) expandAssignment(line formula) []formula {
	line.checkName()
	if size := f.sizeByUse(line); f.declared[line.name] == "" && f.sizes[line.name] == 0 && size > 0 {
		f.sizes[line.name] = size
	}
	if line.index != nil && f.sizes[line.name] == 0 {
		line.at.fail(presentHint(line.name), "only the present value can be set")
	}
	return f.expandTarget(line)
}

// expandColumn keeps a column's name as it is, brackets included, unless it observes a vector.
func (f *file) expandColumn(line formula) []formula {
	if vector, rest, ok := strings.Cut(line.name, "["); ok && wholeName.MatchString(strings.TrimSuffix(rest, "]")) {
		indexed := line
		indexed.name, indexed.index = vector, &expression{kind: nameExpression, text: strings.TrimSuffix(rest, "]"), at: line.at}
		if size := f.sizeByUse(indexed); size > 0 {
			return f.elementsOf(indexed, size)
		}
	} else if ok {
		return f.elementsOf(line, 0)
	}
	return f.elementsOf(line, f.sizeByUse(line))
}

// expandReaction returns a reaction for each value of the letters that index
// its counts, but for those that change nothing or reach beyond a vector.
func (f *file) expandReaction(r reaction) (reactions []reaction) {
	all, seen := []expander{{file: f}}, map[string]bool{}
	for _, t := range slices.Concat(r.takes, r.gives) {
		index, size := usualIndex, f.sizes[t.name]
		if t.index != nil && t.index.kind == nameExpression {
			index = f.indexLetter(t.index)
		} else if t.index != nil {
			continue
		}
		if size == 0 || seen[index] {
			continue
		}
		var more []expander
		for _, x := range all {
			for i := 1; i <= size; i++ {
				if len(seen) == 0 {
					x.size, x.element = size, i
				}
				if more = append(more, x); f.declared[index] == "" {
					more[len(more)-1] = x.with(index, i)
				}
			}
		}
		if all, seen[index] = more, true; len(all) > maxElements {
			t.at.fail("use shorter vectors", "a line makes %d reactions at most", maxElements)
		}
	}
	for _, x := range all {
		takes, takesFit := x.terms(r.takes)
		gives, givesFit := x.terms(r.gives)
		one := reaction{takes: takes, gives: gives}
		changes := slices.ContainsFunc(slices.Concat(takes, gives), func(t term) bool { return one.change(t.name) != 0 })
		if len(seen) == 0 || takesFit && givesFit && changes {
			one.rate = x.expand(r.rate)
			reactions = append(reactions, one)
		}
	}
	return reactions
}

func (x expander) terms(terms []term) (expanded []term, fit bool) {
	expanded, fit = slices.Clone(terms), true
	for j, t := range terms {
		if t.index != nil {
			i := x.fixed(x.expand(t.index))
			expanded[j].name, fit = elementName(t.name, i), fit && i >= 1 && i <= x.sizes[t.name]
		} else if x.sizes[t.name] > 0 {
			expanded[j].name = x.ownElement(&expression{text: t.name, at: t.at})
		}
	}
	return expanded, fit
}
