package modelfile

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/model"
)

// uses returns the names that some expressions mention, and those that the formulas for these names mention in turn.
func (f *file) uses(roots []*expression, formulas []formula) map[string]bool {
	used, byName := map[string]bool{}, map[string][]*expression{}
	for _, line := range formulas {
		byName[line.name] = append(byName[line.name], line.expression)
	}
	use := func(name string) {
		if !used[name] {
			used[name], roots = true, append(roots, byName[name]...)
		}
	}
	for roots = slices.Clip(roots); len(roots) > 0; {
		e := roots[len(roots)-1]
		if roots = roots[:len(roots)-1]; e == nil {
			continue
		}
		switch roots = append(roots, e.arguments...); e.kind {
		case nameExpression, lagExpression:
			use(e.text)
		case pickExpression:
			for i := range f.sizes[e.text] {
				use(elementName(e.text, i+1))
			}
		}
	}
	return used
}

// changes returns every formula that sets a variable. A reaction gives one to each of its counts.
func (f *file) changes() []formula {
	all := slices.Concat(f.state, f.step, f.derivatives, f.noise)
	for _, e := range f.events {
		all = append(all, e.assignments...)
	}
	for i, r := range f.reactions {
		whole := &expression{kind: callExpression, text: fmt.Sprint("reaction ", i), arguments: []*expression{r.rate}}
		for _, t := range r.takes {
			whole.arguments = append(whole.arguments, &expression{kind: nameExpression, text: t.name, number: t.count})
		}
		for _, t := range slices.Concat(r.takes, r.gives) {
			all = append(all, formula{name: t.name, expression: &expression{kind: callExpression, number: r.change(t.name), arguments: []*expression{whole}}})
		}
	}
	return all
}

func expressionsOf(formulas []formula) (all []*expression) {
	for _, line := range formulas {
		all = append(all, line.expression)
	}
	return all
}

// warnings names the parameters, temporary values and inputs that no observation depends on.
func (f *file) warnings() (warnings []string) {
	if len(f.observe) == 0 {
		return nil
	}
	used := f.uses(expressionsOf(f.observe), slices.Concat(f.definitions, f.derived, f.changes()))
	for _, p := range f.parameters {
		if !used[p.name] {
			warnings = append(warnings, fmt.Sprintf("Nothing that is observed depends on the parameter %s (line %d), so no series can inform it. Use it or remove it.", p.name, p.at.line))
		}
	}
	for i, step := range f.step {
		if !used[step.name] && indexOf(f.state, step.name) < 0 && indexOf(f.step, step.name) == i && !strings.Contains(step.name, "[") {
			warnings = append(warnings, fmt.Sprintf("The step on line %d sets %s, which is not under `state` and which nothing that is observed depends on. Check its spelling, or remove it.", step.at.line, step.name))
		}
	}
	for _, input := range f.inputs {
		if !used[input.name] {
			warnings = append(warnings, fmt.Sprintf("Nothing that is observed depends on the input %s (line %d). Use it or remove it.", input.name, input.at.line))
		}
	}
	return warnings
}

// setStructure spells all that m's simulations and constraints depend on, but for the constants' values.
func (f *file) setStructure(m *model.Model) {
	settings := slices.Concat([]*expression{f.interval, f.dt, f.firstRow, f.maxEvents, f.start, f.given, f.tolerance}, f.constraints)
	for _, e := range f.events {
		settings = slices.Concat(settings, []*expression{{kind: callExpression, text: fmt.Sprint("event ", len(e.assignments)), arguments: e.times}, e.every, e.until})
	}
	formulas, named := slices.Concat(f.changes(), f.observe), slices.Concat(f.constants, f.definitions, f.derived)
	used := f.uses(slices.Concat(settings, expressionsOf(formulas)), named)
	for i, line := range named {
		if used[line.name] && (i >= len(f.constants) || line.mentionsNames()) {
			formulas = append(formulas, line)
		}
	}
	text := fmt.Appendf(nil, "%q %q %q %q %q %v %v", namesOf(f.parameters), namesOf(f.inputs), namesOf(f.columns), f.timeColumn, f.values, f.leaping,
		[]int{len(f.state), len(f.step), len(f.derivatives), len(f.noise), len(f.observe), len(f.constraints)})
	for _, line := range formulas {
		text = line.appendTo(fmt.Appendf(text, "\n%q %v ", line.name, line.withNext))
	}
	for _, e := range settings {
		text = e.appendTo(append(text, '\n'))
	}
	m.Structure = fmt.Sprintf("%x", sha256.Sum256(text))
	for i, c := range m.Constants {
		m.Constants[i].Idle = len(f.observe) > 0 && !used[c.Name]
	}
}

// appendTo spells an expression in one way only.
func (e *expression) appendTo(text []byte) []byte {
	if e == nil {
		return text
	}
	text = fmt.Appendf(text, "(%d %s %v", e.kind, e.text, e.number)
	for _, argument := range e.arguments {
		text = argument.appendTo(text)
	}
	return append(text, ')')
}
