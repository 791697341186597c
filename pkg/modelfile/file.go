package modelfile

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

// A file is a model file that has been read, but not yet compiled. It does not
// change afterwards, so many goroutines may compile it.
type file struct {
	name, title, about, values string
	equations                  []string
	// keys holds the place of each top-level key.
	keys map[string]place
	// declared holds the section that declares each name, and sizes those of the vectors.
	declared map[string]string
	sizes    map[string]int
	// expanded counts the terms that vectors have been spelt out into.
	expanded int

	parameters, constants, definitions, state, example, derived []formula
	constraints                                                 []*expression
	step, derivatives, noise                                    []formula
	reactions                                                   []reaction
	leaping                                                     bool
	observe, columns                                            []formula
	inputs, sample                                              []formula
	events                                                      []event
	timeColumn                                                  string
	start, given, tolerance                                     *expression
	rows, interval, dt, firstRow, maxEvents                     *expression
}

func (f *file) timed() bool { return f.timeColumn != "" }

func wordNames(words []syntax.Word) (names []string) {
	for _, word := range words {
		names = append(names, word.Name)
	}
	return names
}

var topKeys = wordNames(syntax.Keys())

var modelName = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN_. -]{0,63}$`)

func readFile(text string) *file {
	f := &file{name: "my-model", keys: map[string]place{}, declared: map[string]string{}, sizes: map[string]int{}}
	for _, e := range readYAML(text).entries("parameters: …") {
		if e.absent() && !e.empty() && slices.Contains(topKeys, e.key) && e.key != "name" {
			continue
		}
		f.keys[e.key] = e.at
		f.readKey(e)
	}
	f.title = cmp.Or(f.title, f.name)
	f.checkSections()
	f.checkNames()
	f.expandVectors()
	f.checkSizes()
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
		f.keepEquations(e.value, "y: normal(x, 1)", "observed NAME = ")
		f.observe = readColumns(e.value, "y: normal(x, 1)", false)
	case "sample":
		f.sample = readColumns(e.value, "dose: [100, 0]", true)
	case "time":
		if f.timeColumn = e.text(); !isColumnName(f.timeColumn) {
			e.fail("name the column that holds the times, as in `time: day`", "%s cannot name a column", quote(f.timeColumn))
		}
	case "inputs":
		for _, item := range e.items("rain") {
			f.inputs = append(f.inputs, formula{name: item.text(), at: item.place})
		}
	case "events":
		for _, item := range f.readLines(e.value, "gut = gut + 100 at 12") {
			f.events = append(f.events, parseEvent(item))
		}
	case "start":
		f.start = parseExpression(e.value)
	case "given":
		f.given = parseExpression(e.value)
	case "tolerance":
		f.tolerance = parseExpression(e.value)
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
		e.at.fail(suggestKey(e.key), "unknown key %s", quote(e.key))
	}
}

func (e entry) choice(choices ...string) string {
	if !slices.Contains(choices, e.text()) {
		e.fail(suggestAmong(e.text(), choices), "`%s` cannot be %s", e.key, quote(e.text()))
	}
	return e.text()
}

func (f *file) usualRows() int {
	usual := max(100, 2*f.givenRows())
	if i := indexOf(f.sample, f.timeColumn); i >= 0 && len(f.sample[i].list) > f.givenRows() {
		usual = len(f.sample[i].list)
	}
	return newScope(f, &graph{}).within("`rows`", "write the number itself").whole(f.rows, "rows", usual, f.givenRows()+1, maxRows)
}
