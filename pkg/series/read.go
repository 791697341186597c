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
	if table, ok := ownJSONAsTable(text); ok {
		text = table
	}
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

// A reader takes series from a file's grids. It holds what they all share.
type reader struct {
	opts    Options
	notes   notes
	preview Preview
}

// readGrids takes the series from one of the grids. An error gets the preview
// as far as it was filled.
func readGrids(grids []*grid, opts Options, n notes) ([]*Reading, error) {
	r := &reader{opts: opts, notes: n}
	readings, err := r.read(grids)
	var failure *Error
	var choice *ChoiceError
	switch {
	case err == nil:
		return readings, nil
	case errors.As(err, &choice):
		choice.Preview = r.preview
	case errors.As(err, &failure) && len(r.preview.Columns)+len(r.preview.Sheets)+len(r.preview.Groups) > 0:
		failure.Preview = &r.preview
	}
	return nil, err
}

func (r *reader) read(grids []*grid) ([]*Reading, error) {
	g, err := r.chooseSheet(grids)
	if err != nil {
		return nil, err
	}
	if w := findWide(g, r.opts); w != nil {
		return r.readWide(w)
	}
	t, err := findTable(g, r.opts)
	if failure := new(Error); errors.As(err, &failure) && len(r.preview.Sheets) > 1 {
		failure.Message = "in " + quote(r.preview.Sheet) + ", " + failure.Message
		return nil, failure.setBy("sheet")
	} else if err != nil {
		return nil, err
	}
	return r.readTable(t)
}

// A plan says what each column of a table is to the series.
type plan struct {
	*table
	columns []*column
	taken   []*column
	inputs  []*column
	axis    *axis
	// panel holds the columns of one of several tables that stand side by side.
	panel []*column
	// labels is a column that names the rows and cannot be read as times.
	labels *column
	// unobserved holds the columns that mark the doses of a pharmacometric table.
	unobserved []*column
}

// readTable returns the series of a table that has a column for each variable.
func (r *reader) readTable(t *table) ([]*Reading, error) {
	p := &plan{table: t}
	sets, err := r.selectRows(p)
	if err != nil {
		return nil, err
	}
	// The preview is filled before a wrong choice is reported, so that it can be corrected.
	named, choiceErr := p.assignRoles(sets, r.opts)
	if choiceErr == nil {
		sets, choiceErr = p.keepOnePanel(sets, r.opts)
	}
	r.show(p)
	if p.axis, err = t.findAxis(p.timeColumns(), named, r.opts); err != nil {
		return nil, err
	}
	if sets, err = r.checkGroups(p, sets); err != nil {
		return nil, err
	}
	if choiceErr != nil {
		_, _, _ = r.takeRows(p, sets[0], 0, &r.preview) // only for the preview's rows
		return nil, choiceErr
	}
	if err := p.checkTimes(r.opts); err != nil {
		return nil, err
	}
	t.noteChoice(p.taken, r.opts.Want)
	r.notes = append(r.notes, t.notes...)
	if p.axis != nil {
		r.notes = append(r.notes, p.axis.notes...)
	}
	return r.takeAll(p, sets)
}

// show puts the table's columns and its first rows in the preview.
func (r *reader) show(p *plan) {
	r.preview.Layout, r.preview.Columns, r.preview.Taken = p.layout, describe(p.columns), nil
	for _, c := range p.taken {
		r.preview.Taken = append(r.preview.Taken, c.Number)
	}
	r.preview.RowCount, r.preview.Rows, r.preview.Head = len(p.rows), Range{1, len(p.rows)}, p.head(p.columns, p.rows)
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

// takeAll returns a reading for each set of rows. Among several, one without a value is left out.
func (r *reader) takeAll(p *plan, sets []rowSet) (readings []*Reading, err error) {
	var empty []string
	step := p.sharedStep(sets)
	for _, set := range sets {
		if len(sets) > 1 && !r.opts.DesignOnly && !p.hasValues(set) && len(empty) < len(sets)-1 {
			empty = append(empty, quote(set.name))
			continue
		}
		reading := &Reading{Notes: slices.Clone(r.notes), Preview: r.preview}
		if err := r.take(p, set, step, reading); err != nil {
			r.preview = reading.Preview
			return nil, inSeries(set.name, len(sets), err)
		}
		readings = append(readings, reading)
	}
	for i := 0; len(empty) > 0 && i < len(readings); i++ {
		(*notes)(&readings[i].Notes).addf("Left out %d of the series, which have no values: %s.", len(empty), list(empty))
	}
	return readings, nil
}

// inSeries says in which of several series an error lies.
func inSeries(name string, count int, err error) error {
	if failure := new(Error); count > 1 && errors.As(err, &failure) {
		failure.Message = "in the series " + quote(name) + ", " + failure.Message
	}
	return err
}

func (p *plan) hasValues(set rowSet) bool {
	return slices.ContainsFunc(set.positions, func(i int) bool {
		return slices.ContainsFunc(p.taken, func(c *column) bool { return !p.kind(p.rows[i], c.at()).isGap() && !p.isPlaceholder(p.rows[i], c) })
	})
}

// sharedStep returns the least step of several even series, so that a row means the same in each.
func (p *plan) sharedStep(sets []rowSet) (step float64) {
	for i := 0; len(sets) > 1 && p.axis != nil && i < len(sets); i++ {
		var times []float64
		for _, at := range sets[i].positions {
			times = append(times, p.axis.times[at])
		}
		if s := p.axis.spacing(slices.Compact(sorted(observed(times))), 0); s.even && len(times) > 2 && (step == 0 || s.step < step) {
			step = s.step
		}
	}
	return step
}
