package series

import (
	"slices"
	"strings"
)

// assignRoles finds the columns of times, inputs and values. It returns the column of times that was asked for, if any.
func (p *plan) assignRoles(sets []rowSet, opts Options) (named *column, err error) {
	asked, err := askedColumns(p.columns, opts)
	named, timeErr := namedTime(p.columns, asked, opts)
	inputs, inputErr := inputColumns(p.columns, opts)
	p.inputs = inputs
	if named != nil && p.isReadableAsTime(named) {
		named.Role = Time
	} else if named != nil {
		p.labels, named = named, nil
	}
	// An input may be the year, which is time all the same.
	spared := slices.Concat(asked, filter(inputs, func(c *column) bool { return !isTimeName(c.header) }))
	p.markLabels(spared, opts.Want)
	// One series shows best how a column runs.
	all, largest := p.rows, slices.MaxFunc(sets, func(a, b rowSet) int { return len(a.positions) - len(b.positions) })
	if len(sets) > 1 && len(largest.positions) >= 4 {
		p.rows = p.rowsAt(largest.positions)
	}
	p.markTimes(p.columns, spared, opts.Want)
	p.rows = all
	for _, c := range inputs {
		if c.Role == Candidate {
			c.Role = Driver
		}
	}
	for _, failure := range []error{err, timeErr, inputErr} {
		if failure != nil {
			return named, failure
		}
	}
	if p.taken = asked; opts.DesignOnly {
		p.taken = nil
	} else if len(asked) == 0 {
		p.taken, err = p.chooseColumns(opts.Want)
	}
	return named, err
}

func (t *table) rowsAt(positions []int) []int {
	rows := make([]int, len(positions))
	for i, at := range positions {
		rows[i] = t.rows[at]
	}
	return rows
}

// namedTime returns the column that the user gave for time, or else that which bears the model's name for it.
func namedTime(columns, asked []*column, opts Options) (*column, error) {
	if opts.TimeColumn != "" {
		c, err := findColumn(columns, opts.TimeColumn, "time")
		if err == nil && slices.Contains(asked, c) {
			return nil, errorf("the column %s is chosen both as time and as a series; choose another for one of them", quote(c.Name)).setBy("time")
		}
		return c, err
	}
	found := filter(columns, func(c *column) bool { return c.answersTo(opts.Time) && !slices.Contains(asked, c) })
	if len(found) != 1 || found[0].kind == textCell && len(withRole(columns, Time)) > 0 { // "day" may hold Mon, Tue, …
		return nil, nil
	}
	return found[0], nil
}

func (t *table) isReadableAsTime(c *column) bool {
	return c.kind != textCell || !slices.ContainsFunc(t.rows, func(r int) bool {
		_, ok := readPart(t.cell(r, c.at()))
		return !ok && t.kind(r, c.at()) == textCell
	})
}

// inputColumns returns a column for each of the model's inputs.
func inputColumns(columns []*column, opts Options) (inputs []*column, err error) {
	for _, entry := range opts.InputColumns {
		c, err := findColumn(columns, entry, "inputs")
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, c)
	}
	for i := 0; len(opts.InputColumns) == 0 && i < len(opts.Inputs); i++ {
		name := opts.Inputs[i]
		found := filter(columns, func(c *column) bool { return c.header == name })
		if len(found) == 0 {
			found = filter(columns, func(c *column) bool { return c.answersTo(name) })
		}
		if len(found) != 1 {
			return nil, errorf("the model's input %s needs one column of that name, and the file has %d; choose the columns for %s among %s",
				name, len(found), list(opts.Inputs), listCandidates(describe(columns))).setBy("inputs")
		}
		inputs = append(inputs, found[0])
	}
	return inputs, nil
}

// checkTimes refuses a table without times if the model takes them, and finds the labels that stand in their place.
func (p *plan) checkTimes(opts Options) error {
	if p.axis != nil && !p.axis.isIndex {
		return nil
	}
	if p.labels == nil && p.axis == nil {
		p.labels = p.findLabels()
	}
	switch {
	case opts.Time != "" && p.axis == nil && p.labels != nil && namesTime(p.labels.header):
		return p.errorAt(p.rows[0], p.labels.at(), "the model needs times, and %s in %s cannot be read as one; write them as numbers, or as dates like 2024-01-31",
			quote(p.cell(p.rows[0], p.labels.at())), quote(p.labels.Name)).setBy("time")
	case opts.Time != "" && p.axis == nil:
		return errorf("the model takes its times from a column %s, and the file has neither that nor another column of times; add one, or say which it is", opts.Time).setBy("time")
	case p.labels != nil && (opts.TimeColumn != "" || namesTime(p.labels.header) || yearInLabel.MatchString(p.cell(p.rows[0], p.labels.at()))):
		p.labels.Role = Time
	}
	return nil
}

// findLabels returns the column of text that is named for time, or else the first that names each row.
func (p *plan) findLabels() *column {
	texts := filter(p.columns, func(c *column) bool { return c.kind == textCell && c.Role == Text && !c.settled })
	if i := slices.IndexFunc(texts, func(c *column) bool { return namesTime(c.header) }); i >= 0 {
		return texts[i]
	}
	for _, c := range texts[:min(len(texts), maxLabelColumns)] {
		if _, values := p.codes(c); 2*len(values) > len(p.rows) && !strings.HasPrefix(values[0], "[") { // R's [1,] is no label
			return c
		}
	}
	return nil
}

// idNames are those of columns that tell series apart even where their times do not repeat.
var idNames = wordSet("id|subject|subj|usubjid|subjectid|patient|patientid|participant|individual|animal|site|siteid|siteno|station|stationid|" +
	"country|location|series|seriesid|uniqueid|replicate")

// markLabels gives the role Label to numbers that name or mark rows.
func (p *plan) markLabels(asked []*column, want []string) {
	p.unobserved = unobservedMarks(p.columns)
	candidates := withRole(p.columns, Candidate)
	left := len(candidates)
	for _, c := range candidates {
		key := nameKey(c.header)
		if left == 1 || !idNames[key] && (!recordNames[key] || p.unobserved == nil) || slices.Contains(asked, c) || slices.ContainsFunc(want, c.answersTo) {
			continue
		}
		if x := p.numbersIn(c.at()); recordNames[key] || areWhole(x) && countDistinct(x) < len(x) {
			c.Role = Label
			left--
		}
	}
}
