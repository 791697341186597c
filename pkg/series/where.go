package series

import (
	"slices"
	"strings"
)

// A rowSet is the rows of one series, as positions in its table's rows.
type rowSet struct {
	name      string
	positions []int
}

// selectRows describes the table's columns, keeps the rows that Options.Where
// asks for, and parts them as Options.By does.
func (r *reader) selectRows(p *plan) (sets []rowSet, err error) {
	if p.columns, err = p.describeColumns(); err != nil {
		return nil, err
	}
	if len(p.rows) == 0 || len(p.columns) == 0 {
		return nil, errorf("the table has a header and no rows; check that it is the right file")
	}
	p.dropYearlyRows(p.columns)
	p.dropCommentedRows(p.columns)
	r.show(p)
	sets, used, err := r.partition(p.table, p.columns)
	if err != nil {
		return nil, err
	}
	if len(r.opts.Where) > 0 { // a column may be empty in the rows that are left
		if p.columns, err = p.describeColumns(); err != nil {
			return nil, err
		}
	}
	for _, c := range p.columns {
		if c.settled = slices.Contains(used, c.Number); c.settled && c.Role == Candidate {
			c.Role = Label
		}
	}
	return sets, nil
}

// partition applies Options.Where to t.rows and returns their sets, with the numbers of the columns that it used.
func (r *reader) partition(t *table, columns []*column) (sets []rowSet, used []int, err error) {
	var conditioned []*column
	wanted := map[*column][]string{}
	for _, condition := range r.opts.Where {
		c, err := findColumn(columns, condition.Column, "where")
		if err != nil {
			return nil, nil, err
		}
		if wanted[c] == nil {
			conditioned = append(conditioned, c)
		}
		wanted[c] = append(wanted[c], condition.Value)
	}
	by, err := byColumns(columns, r.opts.By)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range slices.Concat(conditioned, by) {
		if !slices.Contains(used, c.Number) {
			t.fillLabelsDown(c)
			c.settled = true
			used, r.preview.Groups = append(used, c.Number), append(r.preview.Groups, t.group(c, columns))
		}
	}
	for _, c := range conditioned {
		if err := t.keepRows(c, wanted[c]); err != nil {
			return nil, nil, err
		}
	}
	if len(by) == 0 {
		return []rowSet{{t.nameOf(filter(conditioned, func(c *column) bool { return len(wanted[c]) == 1 }), t.rows[0]), upTo(len(t.rows))}}, used, nil
	}
	index := map[string]int{}
	for i, row := range t.rows {
		name := t.nameOf(by, row)
		if _, seen := index[name]; !seen {
			if t.kinds != nil && !slices.ContainsFunc(t.row(row), kind.isValue) {
				continue
			}
			if len(sets) == MaxSeries {
				return nil, nil, errorf("%s tells more than %d series apart; keep fewer rows, or take another column", quote(r.opts.By), MaxSeries).setBy("by")
			}
			index[name], sets = len(sets), append(sets, rowSet{name: name})
		}
		sets[index[name]].positions = append(sets[index[name]].positions, i)
	}
	if i := slices.IndexFunc(sets, func(set rowSet) bool { return summaryLabel.MatchString(set.name) }); i >= 0 && len(sets) > 2 {
		r.notes.addf("The series %s seems to sum up the others. To leave it out, name those to keep.", quote(sets[i].name))
	}
	if len(sets) == 0 {
		return nil, nil, errorf("these rows hold no values; take others").setBy("where")
	}
	return sets, used, nil
}

func byColumns(columns []*column, by string) (found []*column, err error) {
	if by == "" {
		return nil, nil
	}
	if c, err := findColumn(columns, by, "by"); err == nil || !strings.Contains(by, ",") {
		return []*column{c}, err
	}
	for entry := range strings.SplitSeq(by, ",") {
		c, err := findColumn(columns, entry, "by")
		if err != nil {
			return nil, err
		}
		found = append(found, c)
	}
	return found, nil
}

// label returns the cell that names a row, which may stand above it.
func (t *table) label(r int, c *column) string {
	if above, ok := t.filledFrom[spot{int32(r), int32(c.at())}]; ok {
		r = above
	}
	return t.cell(r, c.at())
}

func (t *table) nameOf(columns []*column, r int) string {
	var labels []string
	for _, c := range columns {
		if label := t.label(r, c); label != "" {
			labels = append(labels, label)
		}
	}
	return strings.Clone(cleanName(strings.Join(labels, ", ")))
}

// fillLabelsDown lets empty cells take the label above, if each label is written once, as merged cells leave it.
func (t *table) fillLabelsDown(c *column) {
	seen := map[string]bool{}
	for i, r := range t.rows {
		cell := t.cell(r, c.at())
		if seen[cell] && cell != "" || i == 0 && cell == "" {
			return
		}
		seen[cell] = true
	}
	if !seen[""] || 2*(len(seen)-1) > len(t.rows) || c.Number > 2 {
		return
	}
	if t.filledFrom == nil {
		t.filledFrom = map[spot]int{}
	}
	above := 0
	for _, r := range t.rows {
		if t.kind(r, c.at()) != emptyCell {
			above = r
		} else {
			t.filledFrom[spot{int32(r), int32(c.at())}] = above
		}
	}
}

// codes numbers the labels of a column in the order in which they come, and returns each row's number.
func (t *table) codes(c *column) (codes []int, labels []string) {
	codes = make([]int, len(t.rows))
	index := map[string]int{}
	for i, r := range t.rows {
		label := t.label(r, c)
		code, seen := index[label]
		if !seen {
			code, index[label], labels = len(labels), len(labels), append(labels, label)
		}
		codes[i] = code
	}
	return codes, labels
}

// group describes a column as a choice of series.
func (t *table) group(c *column, columns []*column) Group {
	_, labels := t.codes(c)
	g := Group{Column: c.Name, Count: len(labels)}
	if found, _ := findColumn(columns, c.Name, ""); found != c || strings.Contains(c.Name, "=") {
		g.Column = itoa(c.Number)
	}
	for _, label := range labels[:min(len(labels), MaxSeries)] {
		g.Values = append(g.Values, strings.Clone(cleanName(label)))
	}
	return g
}

// keepRows keeps the rows in which a column has one of the values: as it is spelt, or else nearly.
func (t *table) keepRows(c *column, values []string) error {
	codes, labels := t.codes(c)
	keep := make([]bool, len(labels))
	for _, value := range values {
		value, found := cleanName(value), false
		number := readNumeral(value)
		for _, matches := range []func(string) bool{
			func(label string) bool { return cleanName(label) == value },
			func(label string) bool { return strings.EqualFold(cleanName(label), value) },
			func(label string) bool {
				return number.byPoint && classify(label) == numberCell && readNumeral(label).value('.') == number.point
			},
		} {
			for code, label := range labels {
				if matches(label) {
					keep[code], found = true, true
				}
			}
			if found {
				break
			}
		}
		if !found {
			return errorf("no row has %s in %s; it holds %s", quote(value), quote(c.Name), listQuoted(labels)).setBy("where")
		}
	}
	var rows []int
	for i, r := range t.rows {
		if keep[codes[i]] {
			rows = append(rows, r)
		}
	}
	t.rows = rows
	return nil
}
