package series

import (
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// Pharmacometric tables, which mix rows of doses with rows of observations.

var (
	// recordNames are the columns by which such a table says what each row is.
	recordNames = wordSet("mdv|evid|cmt|ss|ii|addl|dvid")
	doseNames   = wordSet("amt|rate|ss|ii|addl")
)

func headedBy(columns []*column, names ...string) []*column {
	return filter(columns, func(c *column) bool { return slices.Contains(names, strings.ToLower(c.header)) })
}

// unobservedMarks returns the columns that are not 0 in a row without an observation, or nil for any other kind of table.
func unobservedMarks(columns []*column) []*column {
	if marks := headedBy(columns, "mdv", "evid"); len(marks) > 0 {
		return marks
	}
	if doses := headedBy(columns, "amt"); len(doses) > 0 && len(headedBy(columns, "dv")) > 0 {
		return doses
	}
	return nil
}

// isPlaceholder knows the value that is written in a row that is no observation.
func (p *plan) isPlaceholder(r int, c *column) bool {
	if p.unobserved == nil || c.Role != Candidate || slices.Contains(p.inputs, c) || doseNames[nameKey(c.header)] {
		return false
	}
	if isDV := func(c *column) bool { return strings.Contains(nameKey(c.header), "dv") && c.Role == Candidate }; !isDV(c) && slices.ContainsFunc(p.columns, isDV) {
		return false
	}
	if doseNames[nameKey(p.unobserved[0].header)] && p.isSet(r, c) { // a level that was measured before the dose
		return false
	}
	return slices.ContainsFunc(p.unobserved, func(mark *column) bool { return p.isSet(r, mark) })
}

func (t *table) isSet(r int, c *column) bool { return readNumeral(t.cell(r, c.at())).point != 0 }

// dropCommentedRows leaves out the rows that have a C in a first column of that name.
func (t *table) dropCommentedRows(columns []*column) {
	isCommented := func(r int) bool { return t.cell(r, 0) == "C" }
	first := slices.IndexFunc(t.rows, isCommented)
	if columns[0].header != "C" || first < 0 || unobservedMarks(columns) == nil {
		return
	}
	if kept := slices.DeleteFunc(slices.Clone(t.rows), isCommented); len(kept) > 0 {
		t.notes.addf("Left out %s marked C, the first on %s.", wording.Counted(len(t.rows)-len(kept), "row"), t.lineName(t.rows[first]))
		t.rows = kept
	}
}

// checkImpliedDoses refuses doses that have no row, and so would not reach the model.
func (k *taking) checkImpliedDoses() error {
	if len(headedBy(k.inputs, "amt")) == 0 {
		return nil
	}
	for _, c := range headedBy(k.columns, "addl", "ss") {
		if i := slices.IndexFunc(k.rows, func(r int) bool { return r != gapRow && k.isSet(r, c) }); i >= 0 && !slices.Contains(k.inputs, c) {
			return k.errorAtRow(i, c, "%s stands for doses that have no row, which the model would miss; give each dose a row, or write them as events and remove the column", quote(c.Name))
		}
	}
	return nil
}
