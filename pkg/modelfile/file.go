package modelfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/model"
)

// A file is a model file that has been read, but not yet compiled. It does not
// change afterwards, so many goroutines may compile it.
type file struct {
	name, title, about, values string
	equations                  []string
	// keys holds the place of each top-level key.
	keys map[string]place

	parameters, constants, definitions, state, example, derived []formula
	constraints                                        []*expression
	step, derivatives, noise                           []formula
	reactions                                          []reaction
	leaping                                            bool
	observe, columns                                   []formula
	rows, interval, dt, firstRow, maxEvents            *expression
}

// A formula gives a name an expression.
type formula struct {
	name, about string
	at          place
	*expression
}

var topKeys = []string{
	"name", "title", "about", "parameters", "constraints", "example", "constants", "define", "derived", "state",
	"step", "reactions", "derivatives", "noise", "method", "interval", "dt", "max_events",
	"first_row", "observe", "columns", "rows", "values", "format",
}

var modelName = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN_. -]{0,63}$`)

func readFile(text string) *file {
	f := &file{name: "my-model", keys: map[string]place{}}
	for _, e := range readYAML(text).entries("parameters: …") {
		f.keys[e.key] = e.at
		f.readKey(e)
	}
	f.title = cmp.Or(f.title, f.name)
	f.checkSections()
	f.checkNames()
	return f
}

func (f *file) readKey(e entry) {
	switch e.key {
	case "format":
		if e.text() != "1" {
			e.fail("update DIRE", "this version reads model files of format 1, not %s", quote(e.text()))
		}
	case "name":
		if f.name = e.text(); !modelName.MatchString(f.name) {
			e.fail("use up to 64 letters, digits, spaces, dashes and points; free text goes under `title`", "%s cannot name a model", quote(f.name))
		}
	case "title":
		f.title = oneLine(e.text())
	case "about":
		f.about = oneLine(e.text())
	case "values":
		f.values = e.choice("counts", "zero-mean", "other")
	case "method":
		f.leaping = e.choice("exact", "tau-leaping") == "tau-leaping"
	case "parameters":
		f.parameters = readFormulas(e.value, "rate: uniform(0, 1)")
	case "example":
		f.example = readFormulas(e.value, "rate: 0.3")
	case "constants":
		f.constants = readFormulas(e.value, "N: 763")
	case "derived":
		f.derived = readFormulas(e.value, "R0: beta / gamma")
	case "state":
		f.state = readFormulas(e.value, "x: 0")
	case "define":
		f.definitions = f.readEquations(e.value, "total: S + I + R", "NAME = ")
	case "derivatives":
		f.derivatives = f.readEquations(e.value, "x: -rate * x", "dNAME/dt = ")
	case "noise":
		f.noise = f.readEquations(e.value, "x: sigma", "noise in NAME: ")
	case "observe":
		f.observe = f.readEquations(e.value, "y: normal(x, 1)", "observed NAME = ")
	case "constraints":
		for _, item := range f.readLines(e.value, "a < b") {
			f.constraints = append(f.constraints, parseExpression(item))
		}
	case "step":
		for _, item := range f.readLines(e.value, "x = rho * x + normal(0, 1)") {
			f.step = append(f.step, parseAssignment(item))
		}
	case "reactions":
		for _, item := range f.readLines(e.value, "I -> R @ gamma * I") {
			f.reactions = append(f.reactions, parseReaction(item))
		}
	case "columns":
		for _, item := range e.items("cases") {
			f.columns = append(f.columns, formula{name: item.text(), at: item.place})
		}
	case "rows":
		f.rows = parseExpression(e.value)
	case "interval":
		f.interval = parseExpression(e.value)
	case "dt":
		f.dt = parseExpression(e.value)
	case "first_row":
		f.firstRow = parseExpression(e.value)
	case "max_events":
		f.maxEvents = parseExpression(e.value)
	default:
		e.at.fail(suggest(e.key, topKeys, "indent it if it belongs to the section above, or use one of "+strings.Join(topKeys, ", ")), "unknown key %s", quote(e.key))
	}
}

func (e entry) choice(choices ...string) string {
	if !slices.Contains(choices, e.text()) {
		e.fail(suggestAmong(e.text(), choices), "`%s` cannot be %s", e.key, quote(e.text()))
	}
	return e.text()
}

func readFormulas(v value, example string) (formulas []formula) {
	for _, e := range v.entries(example) {
		formulas = append(formulas, formula{e.key, e.comment(), e.at, parseExpression(e.value)})
	}
	return formulas
}

// readEquations also keeps the formulas' text, after a label, to show to users.
func (f *file) readEquations(v value, example, label string) []formula {
	for _, e := range v.entries(example) {
		f.equations = append(f.equations, oneLine(strings.Replace(label, "NAME", e.key, 1)+e.text()))
	}
	return readFormulas(v, example)
}

func (f *file) readLines(v value, example string) []value {
	items := v.items(example)
	for _, item := range items {
		f.equations = append(f.equations, oneLine(item.text()))
	}
	return items
}

func (f *file) usualRows() int {
	return newScope(f, &graph{}).within("`rows`", "write the number itself").whole(f.rows, "rows", 100, 1, model.MaxRows)
}

func namesOf(formulas []formula) []string {
	names := make([]string, len(formulas))
	for i, f := range formulas {
		names[i] = f.name
	}
	return names
}

func indexOf(formulas []formula, name string) int {
	return slices.IndexFunc(formulas, func(f formula) bool { return f.name == name })
}
