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
	case len(f.parameters) > model.ParameterLimit:
		f.parameters[model.ParameterLimit].at.fail("make some of them constants", "a model has %d parameters at most", model.ParameterLimit)
	case len(f.observe)+len(f.columns) == 0:
		f.keys["observe"].fail("add `observe:` with a line for each column, such as `y: normal(x, 1)`", "the model observes nothing")
	case dynamics != "" && len(f.step)+len(f.reactions)+len(f.derivatives) == 0:
		f.keys[dynamics].fail("fill it in or remove it", "`%s` is empty", dynamics)
	case len(f.columns) > 0:
		f.refuse("`columns` is for an outside simulator: name this model's columns under `observe`",
			"state", "step", "reactions", "derivatives", "observe", "interval", "first_row")
	}
	if dynamics != "derivatives" {
		f.refuse("it goes with `derivatives`; elsewhere, use a draw such as `normal(0, sigma)`", "noise")
	}
	if dynamics != "reactions" {
		f.refuse("it goes with `reactions`", "method", "max_events")
	}
	if f.leaping {
		f.refuse("tau-leaping counts no events", "max_events")
	}
	if dynamics == "" || dynamics == "step" {
		f.refuse("it goes with `reactions` or `derivatives`", "dt")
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
	for _, declared := range slices.Concat(f.parameters, f.constants, f.definitions, f.state) {
		declared.checkName()
		if line, twice := lines[declared.name]; twice {
			declared.at.fail("rename one", "%s is also declared on line %d", quote(declared.name), line)
		}
		lines[declared.name] = declared.at.line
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
		case name == "" || name != oneLine(name) || utf8.RuneCountInString(name) > maxNameLength:
			column.at.fail("use 1 to 64 visible characters", "%s cannot name a column", quote(name))
		case slices.Contains(names, name):
			column.at.fail("rename one", "there are two columns %s", quote(name))
		}
		names = append(names, column.name)
	}
	return names
}
