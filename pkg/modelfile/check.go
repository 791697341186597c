package modelfile

import (
	"slices"
	"unicode/utf8"

	"github.com/dire-go/dire/pkg/model"
)

func (f *file) checkSections() {
	var dynamics string
	for _, key := range []string{"step", "reactions", "derivatives"} {
		if at, given := f.keys[key]; given {
			if dynamics != "" {
				at.fail("keep one", "a model has one kind of dynamics, and this has `%s` and `%s`", dynamics, key)
			}
			dynamics = key
		}
	}
	switch {
	case len(f.parameters) == 0:
		f.keys["parameters"].fail("add `parameters:` with lines such as `rate: uniform(0, 1)`", "the model has no parameters")
	case len(f.observe)+len(f.columns) == 0:
		f.keys["observe"].fail("add `observe:` with a line for each column, such as `y: normal(x, 1)`", "the model observes nothing")
	case dynamics != "" && len(f.step)+len(f.reactions)+len(f.derivatives) == 0:
		f.keys[dynamics].fail("fill it in or remove it", "`%s` is empty", dynamics)
	case len(f.columns) > 0:
		f.refuse("`columns` is for an outside simulator: name this model's columns under `observe`",
			"state", "step", "reactions", "derivatives", "observe", "interval", "first_row", "start", "events")
	}
	if dynamics != "derivatives" {
		f.refuse("it goes with `derivatives`; elsewhere, use a draw such as `normal(0, sigma)`", "noise")
		f.refuse("it goes with `derivatives`", "tolerance")
	}
	if dynamics != "reactions" {
		f.refuse("it goes with `reactions`", "method", "max_events")
	}
	if f.leaping {
		f.refuse("tau-leaping counts no events", "max_events")
	}
	if dynamics == "" || dynamics == "step" && !f.timed() {
		f.refuse("it goes with `reactions`, `derivatives`, or `step` and `time`", "dt")
	}
	if f.timed() {
		f.refuse("with `time`, say when the state starts under `start`", "first_row")
	}
	if f.timed() && dynamics == "step" {
		f.refuse("with `time`, the rows say how many steps lie between them, and `dt` is the length of one", "interval")
	}
}

// checkSizes counts what vectors have been spelt out into.
func (f *file) checkSizes() {
	if len(f.parameters) > model.ParameterLimit {
		f.parameters[model.ParameterLimit].at.fail("make some of them constants, or random effects under `state`", "a model has %d parameters at most", model.ParameterLimit)
	}
	if len(f.observe) > model.MaxColumns {
		f.observe[model.MaxColumns].at.fail("observe fewer elements", "a model has %d columns at most", model.MaxColumns)
	}
	if _, given := f.keys["reactions"]; given && (len(f.reactions) == 0 || len(f.reactions) > maxElements) {
		f.keys["reactions"].fail("", "these lines make %d reactions, and a model has 1 to %d", len(f.reactions), maxElements)
	}
}

func (f *file) refuse(reason string, keys ...string) {
	for _, key := range keys {
		if at, given := f.keys[key]; given {
			at.fail(reason, "`%s` does not fit this model", key)
		}
	}
}

func (f *file) checkNames() {
	lines := map[string]int{}
	keys := []string{"parameters", "constants", "inputs", "state", "define", "derived"}
	for i, section := range [][]formula{f.parameters, f.constants, f.inputs, f.state, f.definitions, f.derived} {
		for _, declared := range section {
			declared.checkName()
			reported := keys[i] == "derived" && f.declared[declared.name] == "define" && declared.isName(declared.name)
			if line, twice := lines[declared.name]; twice && !reported {
				declared.at.fail("rename one", "%s is also declared on line %d", quote(declared.name), line)
			}
			lines[declared.name], f.declared[declared.name] = declared.at.line, keys[i]
		}
	}
}

func (f formula) checkName() {
	_, isOperator := spellings[f.name]
	switch {
	case !wholeName.MatchString(f.name) || utf8.RuneCountInString(f.name) > maxNameLength:
		f.at.fail("use up to 64 letters, digits and `_`, and start with a letter", "%s cannot be a name", quote(f.name))
	case isOperator || f.name == "t" || f.name == "pi":
		f.at.fail("choose another name", "%s has a meaning of its own", quote(f.name))
	}
}

func (f *file) columnNames() (names []string) {
	for _, column := range slices.Concat(f.observe, f.columns) {
		switch name := column.name; {
		case !isColumnName(name):
			column.at.fail("use 1 to 64 visible characters", "%s cannot name a column", quote(name))
		case slices.Contains(names, name) || name == f.timeColumn || indexOf(f.inputs, name) >= 0:
			column.at.fail("rename one", "there are two columns %s", quote(name))
		}
		names = append(names, column.name)
	}
	return names
}

func isColumnName(name string) bool {
	return name != "" && name == oneLine(name) && utf8.RuneCountInString(name) <= maxNameLength
}
