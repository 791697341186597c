package series

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

func parse(data []byte, opts Options, n *notes) ([]*grid, error) {
	if len(data) > MaxBytes {
		return nil, errorf("the file is larger than %d MB; save the series alone in a smaller one", MaxBytes/1_000_000)
	}
	if bytes.HasPrefix(data, []byte(npyMagic)) {
		g, err := parseNPY(data)
		return []*grid{g}, err
	}
	text, err := decodeText(data, n)
	switch {
	case err != nil:
		return nil, err
	case trimCell(text) == "":
		return nil, errorf("the file is empty")
	case isLiteral(text):
		return parseJSON(text)
	}
	g, err := parseText(text, opts)
	return []*grid{g}, err
}

// readGrids takes the series from one of the grids. An error gets the preview
// as far as it was filled.
func readGrids(grids []*grid, opts Options, n notes) ([]*Reading, error) {
	reading := &Reading{Notes: n}
	err := reading.fill(grids, opts)
	var failure *Error
	var choice *ChoiceError
	switch {
	case err == nil:
		return []*Reading{reading}, nil
	case errors.As(err, &choice):
		choice.Preview = reading.Preview
	case errors.As(err, &failure) && len(reading.Preview.Columns)+len(reading.Preview.Sheets) > 0:
		failure.Preview = &reading.Preview
	}
	return nil, err
}

func (out *Reading) fill(grids []*grid, opts Options) error {
	g, err := out.chooseSheet(grids, opts.Sheet)
	if err != nil {
		return err
	}
	t, err := findTable(g, opts)
	if err != nil {
		if failure := new(Error); errors.As(err, &failure) && len(grids) > 1 {
			failure.Message = "in " + quote(g.name) + ", " + failure.Message
			return failure.setBy("sheet")
		}
		return err
	}
	columns, err := t.describeColumns()
	if err != nil {
		return err
	}
	// The preview is filled before a wrong choice is reported, so that it can be corrected.
	taken, choiceErr := askedColumns(columns, opts)
	t.markTimes(columns, taken, opts.Want)
	out.Preview.Layout, out.Preview.Columns = t.layout, describe(columns)
	if choiceErr == nil && len(taken) == 0 {
		taken, choiceErr = t.chooseColumns(columns, opts.Want)
	}
	for _, c := range taken {
		out.Preview.Taken = append(out.Preview.Taken, c.Number)
	}
	rows, err := out.takeRows(t, columns, opts)
	if choiceErr != nil {
		return choiceErr
	}
	if err != nil {
		return err
	}
	t.noteChoice(taken, opts.Want)
	for _, c := range taken {
		if err := out.takeColumn(t, c, columns, rows, opts); err != nil {
			return err
		}
	}
	if gaps := out.Series.GapCount(); gaps > 0 {
		t.notes.addf("The series has %s.", wording.Counted(gaps, "gap"))
	}
	if opts.ZeroMean && len(taken) == 1 {
		var reason string
		if out.Preview.Suggested, reason = suggest(taken[0].Name, out.Series.Values[0]); reason != "" {
			t.notes.addf("%s %s, while the model's series moves around zero. Try the transform %s.", quote(taken[0].Name), reason, strings.Join(out.Preview.Suggested, ","))
		}
	}
	out.Series.Transforms = out.Transforms
	out.Notes = append(out.Notes, t.notes...)
	return nil
}

// takeRows puts the rows in order and returns those that Options.Rows selects.
func (out *Reading) takeRows(t *table, columns []*column, opts Options) ([]int, error) {
	axis, err := t.findAxis(columns, opts.Decimal)
	if err != nil {
		return nil, err
	}
	arranged := t.arrange(axis)
	if axis != nil && axis.note != "" {
		t.notes.addf("%s", axis.note)
	}
	t.notes = append(t.notes, arranged.notes...)

	total, taken := len(arranged.rows), opts.Rows
	taken.From = max(taken.From, 1)
	if taken.To == 0 {
		taken.To = total
	}
	out.Preview.RowCount, out.Preview.Rows = total, Range{1, total}
	if taken.From > total || taken.To > total {
		out.Preview.Head = t.head(columns, arranged.rows)
		return nil, errorf("there is no row %d: the series has %s", max(taken.From, taken.To), wording.Counted(total, "row")).setBy("rows")
	}
	rows := arranged.rows[taken.From-1 : taken.To]
	out.Preview.Rows, out.Preview.Head = taken, t.head(columns, rows)
	if axis == nil {
		if i := slices.IndexFunc(columns, func(c *column) bool { return c.kind == textCell && isTimeName(c.header) }); i >= 0 {
			t.notes.addf("%s could not be read as times, so the first row was taken for the oldest.", quote(columns[i].Name))
		}
		return rows, nil
	}
	// Text in place of a time marks a subtotal or another table, which is no observation.
	for _, r := range rows {
		if at := axis.column.at(); r != gapRow && t.kind(r, at) == textCell {
			return nil, t.errorAt(r, at, "%s is not a time, as the rest of %s is; correct it, or take other rows", quote(t.cell(r, at)), quote(axis.column.Name)).setBy("rows")
		}
	}
	return rows, nil
}

func (t *table) head(columns []*column, rows []int) [][]string {
	const headRows = 8
	var head [][]string
	for _, r := range rows[:min(len(rows), headRows)] {
		cells := make([]string, len(columns))
		for i := 0; r != gapRow && i < len(columns); i++ {
			cells[i] = strings.Clone(wording.Shortened(t.cell(r, columns[i].at()), 40))
		}
		head = append(head, cells)
	}
	return head
}

// takeColumn reads, transforms and checks one column, and adds it to the series.
func (out *Reading) takeColumn(t *table, c *column, columns []*column, rows []int, opts Options) error {
	mark, err := t.decimalMark(c, columns, opts.Decimal)
	if err != nil {
		return err
	}
	values, err := t.readValues(c, rows, mark)
	if err != nil {
		return err
	}
	hasValue := func() bool { return slices.ContainsFunc(values, isObserved) }
	if !hasValue() {
		return errorf("%s has only gaps in these rows; take another column or other rows", quote(c.Name)).setBy("columns")
	}
	refuse := func(r *refusal, advice string) *Error {
		row := rows[len(rows)-len(values)+r.index]
		return t.errorAt(row, c.at(), "%s; %s", r.cause, advice).setBy("transform")
	}
	steps, err := parseTransforms(opts.Transforms)
	if err != nil {
		return err
	}
	out.Transforms = nil
	for _, step := range steps {
		result, refused := step.apply(values)
		if refused != nil {
			return refuse(refused, "take other rows or another transform")
		}
		if values = result; !hasValue() {
			return errorf("%s leaves no value of %s: it needs two in a row", step, quote(c.Name)).setBy("transform")
		}
		out.Transforms = append(out.Transforms, step.String())
	}
	if opts.Counts {
		if refused := findNegative(values); refused != nil {
			return refuse(refused, "correct it, write NA if it marks a gap, or take another column, other rows or other transforms").setBy("")
		}
		if refused := makeWhole(values); refused != nil {
			out.Preview.Suggested = []string{"round"}
			return refuse(refused, "round the values, and scale them first if they are in other units (scale=1000 for thousands)")
		}
	}
	out.Series.Columns = append(out.Series.Columns, c.Name)
	out.Series.Values = append(out.Series.Values, values)
	return nil
}
