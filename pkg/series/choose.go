package series

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// findColumn resolves a column's name or number, as given for an option. An exact name goes
// before a number, a number before a name spelt a little differently, and that before another label.
func findColumn(columns []*column, entry, option string) (*column, error) {
	entry = strings.TrimSpace(entry)
	number, _ := strconv.Atoi(entry) // a name leaves it 0, which no column has
	key := nameKey(entry)
	for _, matches := range []func(*column) bool{
		func(c *column) bool {
			return c.Name == entry && (number < 1 || number > columns[len(columns)-1].Number)
		},
		func(c *column) bool { return c.Number == number },
		func(c *column) bool { return key != "" && nameKey(c.Name) == key },
		func(c *column) bool { return entry != "" && slices.Contains(c.aliases, entry) },
		func(c *column) bool {
			return key != "" && (slices.Contains(c.keys, key) || slices.ContainsFunc(c.aliases, func(alias string) bool {
				return nameKey(alias) == key || slices.Contains(strings.Split(alias, ","), entry)
			}))
		},
	} {
		switch found := filter(columns, matches); {
		case len(found) == 1:
			return found[0], nil
		case len(found) > 1:
			return nil, errorf("columns %d and %d are both named %s; give the number of the one to take", found[0].Number, found[1].Number, quote(entry)).setBy(option)
		}
	}
	if option == "columns" || option == "inputs" {
		return nil, errorf("there is no column %s; the columns of numbers are %s", quote(entry), listCandidates(describe(columns))).setBy(option)
	}
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return nil, errorf("there is no column %s; the columns are %s", quote(entry), listQuoted(names)).setBy(option)
}

// askedColumns resolves Options.Columns.
func askedColumns(columns []*column, opts Options) ([]*column, error) {
	entries := opts.Columns
	if whole := strings.Join(entries, ","); slices.ContainsFunc(columns, func(c *column) bool { return c.Name == whole }) {
		entries = []string{whole} // a name with commas, which a command line has parted
	}
	var asked []*column
	for _, entry := range entries {
		c, err := findColumn(columns, entry, "columns")
		if err != nil {
			return nil, err
		}
		if slices.Contains(asked, c) {
			return nil, errorf("the column %s is chosen twice; choose each once", quote(c.Name)).setBy("columns")
		}
		if c.kind == dateCell {
			return nil, errorf("the column %s holds dates; the columns of numbers are %s", quote(c.Name), listCandidates(describe(columns))).setBy("columns")
		}
		asked = append(asked, c)
	}
	if len(asked) > 0 && len(opts.Want) > 0 && len(asked) != len(opts.Want) {
		return nil, errorf("the model takes %s (%s), not %d", wording.Counted(len(opts.Want), "column"), list(opts.Want), len(asked)).setBy("columns")
	}
	return asked, nil
}

// chooseColumns picks the model's columns where the file leaves no doubt.
func (p *plan) chooseColumns(want []string) ([]*column, error) {
	columns := p.columns
	candidates := withRole(columns, Candidate)
	switch {
	case len(candidates) == 0:
		return nil, errorf("the table has only times and text, and no column of values; check that it is the right file, or name the column to take").setBy("columns")
	case len(candidates) < len(want):
		return nil, errorf("the model takes %s (%s), and the table has only %s; a column taken for time can be chosen by its number",
			wording.Counted(len(want), "column"), list(want), listCandidates(describe(columns))).setBy("columns")
	case len(want) == 0, len(candidates) == 1:
		return candidates, nil
	}
	var named []*column
	for _, name := range want {
		if found := filter(candidates, func(c *column) bool { return c.answersTo(name) }); len(found) == 1 && !slices.Contains(named, found[0]) {
			named = append(named, found[0])
		}
	}
	if len(named) == len(want) {
		return named, nil
	}
	if dv := filter(candidates, func(c *column) bool { return c.header == "DV" }); len(want) == 1 && len(dv) == 1 {
		p.notes.addf("The column DV was taken for %s.", want[0])
		return dv, nil
	}
	if len(candidates) == len(want) && len(named) == 0 && isNumberedFamily(want) && inNumberedOrder(candidates) {
		p.notes.addf("The %d columns were taken in the file's order for %s to %s.", len(want), want[0], want[len(want)-1])
		return candidates, nil
	}
	return nil, &ChoiceError{Want: want}
}

// isNumberedFamily knows names such as x1, x2, x3, whose order is their meaning.
func isNumberedFamily(names []string) bool {
	stem := strings.TrimRight(names[0], "0123456789")
	start := atoi(names[0][len(stem):])
	for i, name := range names {
		if name != stem+strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

func inNumberedOrder(columns []*column) bool {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = nameKey(c.Name)
	}
	return isNumberedFamily(names)
}

// noteChoice flags a column that was taken for one name and bears another.
func (t *table) noteChoice(taken []*column, want []string) {
	for i, name := range want[:min(len(want), len(taken))] {
		other := slices.IndexFunc(want, taken[i].answersTo)
		if other >= 0 && !taken[i].answersTo(name) {
			t.notes.addf("The column %s was taken for %s, as asked, though its name says %s.", quote(taken[i].Name), name, want[other])
			return
		}
	}
}
