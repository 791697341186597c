package series

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// A taking is the making of one series from its rows.
type taking struct {
	*plan
	arrangement
	opts Options
	out  *Reading
}

// take fills a reading with the series in a set of rows.
func (r *reader) take(p *plan, set rowSet, sharedStep float64, out *Reading) error {
	arranged, labelled, err := r.takeRows(p, set, sharedStep, &out.Preview)
	if err != nil {
		return err
	}
	k := &taking{p, arranged, r.opts, out}
	if err := k.checkImpliedDoses(); err != nil {
		return err
	}
	steps, err := parseTransforms(r.opts.Transforms)
	if err != nil {
		return err
	}
	s := &out.Series
	for _, c := range p.taken {
		values, err := k.takeColumn(c, steps)
		if err != nil {
			return err
		}
		s.Columns, s.Values = append(s.Columns, c.Name), append(s.Values, values)
	}
	for i := 0; r.opts.DesignOnly && i < len(r.opts.Want); i++ {
		s.Columns, s.Values = append(s.Columns, r.opts.Want[i]), append(s.Values, slices.Repeat([]float64{math.NaN()}, len(arranged.rows)))
	}
	for i := 0; !r.opts.DesignOnly && i < len(steps); i++ {
		out.Transforms = append(out.Transforms, steps[i].String())
	}
	// Differences lose the first rows.
	lost := len(arranged.rows) - s.Rows()
	for i, c := range p.inputs {
		input, err := k.takeInput(c, i)
		if err != nil {
			return err
		}
		input.Values = input.Values[lost:]
		s.Inputs = append(s.Inputs, input)
	}
	s.Name, s.Transforms, s.Times = set.name, out.Transforms, k.timesFrom(lost, labelled)
	k.noteValues()
	out.Notes = append(out.Notes, k.notes...)
	return nil
}

// takeRows puts a set's rows in order and returns those that Options.Rows
// selects, with the columns that label them if they have no times.
func (r *reader) takeRows(p *plan, set rowSet, sharedStep float64, preview *Preview) (out arrangement, labelled []*column, err error) {
	if p.axis == nil {
		out = p.arrangeByLabels(set)
	} else if out, err = p.arrange(p.axis, set.positions, r.opts.Time != "", sharedStep); err != nil {
		return out, nil, err
	}
	switch {
	case p.axis == nil && p.labels != nil && p.labels.Role == Time:
		labelled = []*column{p.labels}
	case p.axis != nil && p.axis.finer != nil:
		labelled = []*column{p.axis.column, p.axis.finer}
	case p.axis != nil && !p.axis.isIndex:
		labelled = append([]*column{p.axis.column}, p.axis.parts...)
	}
	total, taken := len(out.rows), r.opts.Rows
	if taken.From = max(taken.From, 1); taken.To == 0 {
		taken.To = total
	}
	preview.RowCount, preview.Rows = total, Range{1, total}
	if taken.From > total || taken.To > total {
		preview.Head = p.head(p.columns, out.rows)
		return out, nil, errorf("there is no row %d: the series has %s", max(taken.From, taken.To), wording.Counted(total, "row")).setBy("rows")
	}
	if out.rows = out.rows[taken.From-1 : taken.To]; out.times != nil {
		out.times = out.times[taken.From-1 : taken.To]
	}
	preview.Rows, preview.Head = taken, p.head(p.columns, out.rows)
	// Text in place of a time marks a subtotal or another table, which is no observation.
	for i := 0; p.axis != nil && out.times == nil && i < len(out.rows); i++ {
		if c, row := p.axis.column, out.rows[i]; c.kind != textCell && p.kind(row, c.at()) == textCell {
			return out, nil, p.errorAt(row, c.at(), "%s is not a time, as the rest of %s is; correct it, or take other rows", quote(p.cell(row, c.at())), quote(c.Name)).setBy("rows")
		}
	}
	return out, labelled, nil
}

var yearInLabel = regexp.MustCompile(`(?:^|\D)(1[5-9]\d\d|2[01]\d\d)(?:\D|$)`)

// arrangeByLabels keeps the file's order, unless the years or numbers in the rows' labels run backwards.
func (p *plan) arrangeByLabels(set rowSet) (out arrangement) {
	var years []float64
	for _, i := range set.positions {
		if out.rows = append(out.rows, p.rows[i]); p.labels == nil {
			continue
		}
		if m := yearInLabel.FindStringSubmatch(p.cell(p.rows[i], p.labels.at())); m != nil {
			years = append(years, float64(atoi(m[1])))
		}
	}
	if ups, downs := countSteps(years); len(years) == len(out.rows) && ups == 0 && downs > 0 {
		slices.Reverse(out.rows)
		out.notes.addf("%s could not be read as times. Its years run backwards, so the last row was taken for the oldest.", quote(p.labels.Name))
	} else if p.labels != nil && p.countsDown(out.rows, p.labels) {
		slices.Reverse(out.rows)
		out.notes.addf("%s could not be read as times. Its numbers run backwards, so the last row was taken for the oldest.", quote(p.labels.Name))
	} else if p.labels != nil {
		out.notes.addf("%s could not be read as times, so the first row was taken for the oldest.", quote(p.labels.Name))
	}
	return out
}

// timesFrom returns the times of the rows from one on, or nil if they are only numbered.
func (k *taking) timesFrom(first int, labelled []*column) *Times {
	switch {
	case labelled == nil:
		return nil
	case k.times != nil:
		return k.axis.timesOf(k.times[first:], k.workingDays)
	}
	t := &Times{Name: labelled[0].header}
	for i, row := range k.rows[first:] {
		var words []string
		for _, c := range labelled {
			words = append(words, k.cell(row, c.at()))
		}
		t.Values, t.Labels = append(t.Values, float64(i+1)), append(t.Labels, strings.Clone(cleanName(strings.Join(words, " "))))
	}
	return t
}

// errorAtRow names a cell by its place in the file, and by its time if it has one.
func (k *taking) errorAtRow(i int, c *column, format string, args ...any) *Error {
	row := k.rows[i]
	if row == gapRow {
		return errorf("at %s: "+format, append([]any{k.axis.when(k.times[i])}, args...)...)
	}
	failure := k.errorAt(row, c.at(), format, args...)
	if k.times != nil && !k.axis.isIndex {
		failure.Message = strings.Replace(failure.Message, ": ", " (at "+k.axis.when(k.times[i])+"): ", 1)
	}
	return failure
}

// takeColumn reads, transforms and checks one column.
func (k *taking) takeColumn(c *column, steps []transform) ([]float64, error) {
	values, err := k.readValues(c)
	if err != nil {
		return nil, err
	}
	hasValue := func() bool { return slices.ContainsFunc(values, isObserved) }
	if !hasValue() && (len(k.taken) == 1 || k.opts.By == "") {
		return nil, errorf("%s has only gaps in these rows; take another column or other rows", quote(c.Name)).setBy("columns")
	}
	refuse := func(r *refusal, advice string) *Error {
		return k.errorAtRow(len(k.rows)-len(values)+max(r.index, 0), c, "%s; %s", r.cause, advice).setBy("transform")
	}
	for _, step := range steps {
		result, refused := step.apply(values)
		if refused != nil {
			return nil, refuse(refused, "take other rows or another transform")
		}
		if values = result; !hasValue() {
			return nil, errorf("%s leaves no value of %s: it needs two in a row", step, quote(c.Name)).setBy("transform")
		}
	}
	if !k.opts.Counts {
		return values, nil
	}
	if refused := findNegative(values); refused != nil {
		return nil, refuse(refused, "correct it, write NA if it marks a gap, or take another column, other rows or other transforms").setBy("")
	}
	if refused := makeWhole(values); refused != nil {
		k.out.Preview.Suggested = []string{"round"}
		return nil, refuse(refused, "round the values, and scale them first if they are in other units (scale=1000 for thousands)")
	}
	return values, nil
}

// takeInput reads the column for input i. A gap in it takes the value above.
func (k *taking) takeInput(c *column, i int) (Input, error) {
	input := Input{Name: c.Name}
	if i < len(k.opts.Inputs) {
		input.Name = k.opts.Inputs[i]
	}
	values, err := k.readValues(c)
	if err != nil {
		return input, err
	}
	gaps, blanks, first := 0, 0, 0
	for at, row := range k.rows {
		switch {
		case isObserved(values[at]):
		case k.unobserved != nil && doseNames[nameKey(c.header)]:
			values[at] = 0
		case at == 0:
			return input, k.errorAtRow(0, c, "the input %s has no value in the first row; fill it in, or start at a later row", quote(c.Name)).setBy("rows")
		default:
			if gaps++; gaps == 1 {
				first = at
			}
			if values[at] = values[at-1]; row != gapRow {
				blanks++
			}
		}
	}
	if blanks > 1 && 3*blanks > len(values) {
		return input, k.errorAtRow(first, c, "the input %s is missing in %d of %d rows; write 0 where there is none of it, or its value where that holds on",
			quote(c.Name), blanks, len(values))
	}
	if gaps > 0 {
		when := "row " + itoa(first+1)
		if k.times != nil {
			when = k.axis.when(k.times[first])
		}
		k.notes.addf("The input %s has %s, the first at %s. Each took the value before it.", quote(c.Name), wording.Counted(gaps, "gap"), when)
	}
	input.Values = values
	return input, nil
}

// noteValues tells of the series' gaps, and of a transform that its model seems to need.
func (k *taking) noteValues() {
	s, n := k.out.Series, &k.notes
	if k.opts.DesignOnly {
		return
	}
	ahead := 0
	for len(s.Inputs) > 0 && ahead < s.Rows()-1 && !slices.ContainsFunc(s.Values, func(x []float64) bool { return isObserved(x[len(x)-1-ahead]) }) {
		ahead++
	}
	if gaps := s.GapCount() - ahead*len(s.Values); gaps > 0 {
		n.addf("The series has %s.", wording.Counted(gaps, "gap"))
	}
	if ahead > 0 {
		n.addf("From %s on there are inputs but no observations: %s to forecast.", s.When(s.Rows()-ahead), wording.Counted(ahead, "row"))
	}
	if k.opts.ZeroMean && len(k.taken) == 1 {
		var reason string
		if k.out.Preview.Suggested, reason = suggest(k.taken[0].Name, s.Values[0]); reason != "" {
			n.addf("%s %s, while the model's series moves around zero. Try the transform %s.", quote(k.taken[0].Name), reason, strings.Join(k.out.Preview.Suggested, ","))
		}
	}
}
