package series

import (
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// A wide is a table with time along its top, after any number of columns of labels.
type wide struct {
	*grid
	across
	rows []int
	// labelled lists the columns of labels.
	labelled []int
	notes    notes
}

// collectRows lists the rows that hold numbers under the times, and reports whether there are any.
func (w *wide) collectRows() bool {
	top, times := w.across.row, w.cells(w.across.row)
	for top > 0 && w.columns[0] > 0 && w.hasNumbers(w.grid, top-1) && w.filled(top-1) == len(times) {
		top-- // such as a plate reader's cycles
	}
	var empty []int
	for r := top; r < w.height(); r++ {
		switch {
		case r == w.across.row, w.parts > 0 && r == w.parts, w.filled(r) == 0:
		case !w.hasNumbers(w.grid, r):
			empty = append(empty, r)
		case w.cell(r, 0) == times[0] && slices.Equal(w.cells(r), times):
		case r > w.across.row && w.filled(r-1) == 0 && w.cell(r, 0) == times[0] && timesAcross(w.grid, r).areDates:
			w.notes.addf("The table ends before %s, where other times start; the rest was left out.", w.lineName(r))
			r = w.height()
		default:
			w.rows = append(w.rows, r)
		}
	}
	if len(empty) > 0 {
		w.notes.addf("Left out %s without values, the first on %s (%s).", wording.Counted(len(empty), "row"), w.lineName(empty[0]), quote(w.cell(empty[0], 0)))
	}
	if len(w.rows) == 0 {
		return false
	}
	var others []string
	w.labelled = upTo(w.columns[0])
	for c := w.columns[0]; c < len(times); c++ {
		// A single letter is rather a flag.
		if c > w.columns[len(w.columns)-1] && w.kind(w.rows[0], c) == textCell && len(w.cell(w.rows[0], c)) > 1 {
			w.labelled = append(w.labelled, c)
		} else if _, isTime := slices.BinarySearch(w.columns, c); !isTime && times[c] != "" {
			others = append(others, times[c])
		} else if !isTime && w.kind(w.rows[0], c) == numberCell {
			others = append(others, "col"+itoa(c+1))
		}
	}
	if len(others) > 0 {
		w.notes.addf("Left out the columns that are no times: %s.", listQuoted(others))
	}
	return true
}

// labels returns the columns beside the times as a table, with a row for each of w.rows. Eurostat's
// "unit,geo\time" is also parted into a column for each label.
func (w *wide) labels() (*table, []*column) {
	g := &grid{format: w.format}
	var names []string
	for _, c := range w.labelled {
		name := w.cell(w.across.row, c)
		if w.parts > 0 && name == "" {
			name = w.cell(w.parts, c)
		}
		names = append(names, name)
	}
	var pieces []string
	if len(names) == 1 && strings.Contains(names[0], `\`) {
		joined, _, _ := strings.Cut(names[0], `\`)
		pieces = strings.Split(joined, ",")
	}
	for _, r := range w.rows {
		for _, c := range w.labelled {
			g.addKind(w.cell(r, c), w.kind(r, c))
		}
		cells := strings.Split(w.cell(r, 0), ",")
		for i := range min(len(pieces), len(cells)) {
			g.addName(cells[i])
		}
		g.endRow(int(w.lines[r]))
	}
	t := &table{grid: g, rows: upTo(len(w.rows))}
	var columns []*column
	for c, name := range slices.Concat(names, pieces) {
		if col := newColumn(c, name, "col"); len(columns) < maxLabelColumns {
			if slices.ContainsFunc(t.rows, func(r int) bool { return g.kind(r, c) == textCell }) {
				col.kind = textCell
			}
			columns = append(columns, col)
		}
	}
	return t, columns
}

// readWide returns a series with a column for each row, or one for each value of Options.By.
func (r *reader) readWide(w *wide) (readings []*Reading, err error) {
	labels, columns := w.labels()
	for _, c := range columns {
		labels.fillLabelsDown(c)
	}
	r.preview.Layout = InRows
	if naming := labels.namingColumns(columns, labels.rows); len(naming) > 0 && len(w.rows) > 1 && len(r.opts.Where) == 0 && r.opts.By == "" {
		r.preview.Groups = []Group{labels.group(naming[0], columns)}
	}
	sets, _, err := r.partition(labels, columns)
	if err != nil {
		return nil, err
	}
	r.notes = append(r.notes, w.notes...)
	if len(w.rows) > 1 {
		r.notes.addf("Each row was read as a variable, with time running to the right.")
	}
	for _, set := range sets {
		one := &reader{opts: r.opts, notes: slices.Clone(r.notes), preview: r.preview}
		one.opts.Where, one.opts.By = nil, ""
		var taken []*Reading
		t, err := w.transpose(labels, columns, labels.rowsAt(set.positions), &one.notes)
		if err == nil {
			taken, err = one.readTable(t)
		}
		if err != nil {
			r.preview = one.preview
			return nil, inSeries(set.name, len(sets), err)
		}
		taken[0].Series.Name = set.name
		readings = append(readings, taken[0])
	}
	return readings, nil
}

// namingColumns returns the first column of text that tells all the rows apart, or else all those that vary.
func (t *table) namingColumns(columns []*column, rows []int) (varying []*column) {
	texts := filter(columns, func(c *column) bool { return c.kind == textCell })
	if len(texts) == 0 {
		texts = columns[:min(len(columns), 1)]
	}
	for _, c := range texts {
		_, labels := (&table{grid: t.grid, rows: rows, filledFrom: t.filledFrom}).codes(c)
		if len(labels) == len(rows) && !slices.Contains(labels, "") && (len(rows) > 1 || !c.settled) {
			return []*column{c}
		}
		if len(labels) > 1 || len(rows) == 1 && labels[0] != "" && varying == nil {
			varying = append(varying, c)
		}
	}
	return varying
}

// transpose returns a table with the times in its first column, and a column for each of the rows of labels.
func (w *wide) transpose(labels *table, columns []*column, rows []int, n *notes) (*table, error) {
	if len(rows) > maxColumns {
		return nil, errorf("the table has more than %d series; keep the rows of some", maxColumns).setBy("where")
	}
	from := []int{w.across.row}
	g := &grid{name: w.name, format: w.format, delimiter: w.delimiter, headed: true, aliases: [][]string{nil}}
	g.addName(w.timeName())
	if w.parts > 0 {
		from, g.aliases = append(from, w.parts), append(g.aliases, nil)
		g.addName("period")
	}
	naming := labels.namingColumns(columns, rows)
	for _, r := range rows {
		var aliases []string
		for _, c := range columns {
			aliases = append(aliases, labels.label(r, c))
		}
		from, g.aliases = append(from, w.rows[r]), append(g.aliases, aliases)
		g.addName(labels.nameOf(naming, r))
	}
	g.endRow(0)
	g.origin = func(r, c int) (int, int) { return w.place(from[min(c, len(from)-1)], w.columns[max(r-1, 0)]) }
	if err := checkSize(len(w.columns), len(from)); err != nil {
		return nil, err
	}
	for _, c := range w.columns {
		g.add(strings.TrimPrefix(w.cell(from[0], c), w.stem))
		for _, r := range from[1:] {
			g.addKind(w.cell(r, c), w.kind(r, c))
		}
		g.endRow(0)
	}
	if parts := g.partByPeriod(block{end: g.height(), first: 1, last: g.height() - 1, size: g.height() - 1}); len(parts) > 1 {
		n.addf("The times are of several lengths; the %s were taken, and the others left out.", parts[0].title)
		g = g.cut(parts[0])
	}
	t, err := locateTable(g)
	if err != nil {
		return nil, err
	}
	t.layout = InRows
	return t, nil
}

// timeName returns the label before the times if it names them, and otherwise a word that does.
func (w *wide) timeName() string {
	r, first := w.across.row, w.columns[0]
	for c := first - 1; c >= 0 && w.parts == 0; c-- {
		if label := w.cell(r, c); namesTime(label) && !strings.Contains(label, `\`) {
			return label
		}
	}
	if w.parts > 0 || w.stem != "" || w.areDates && w.kind(r, first) == numberCell {
		return "year"
	}
	return "time"
}
