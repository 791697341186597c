package modelfile

import (
	"fmt"
	"slices"
	"strings"

	k "github.com/dire-go/dire/internal/kernel"
)

// A cell is one value of a series' given rows.
type cell struct {
	*node
	column, index int
}

func (f *file) givenRows() int {
	return newScope(f, &graph{}).within("`given`", "write the number itself").whole(f.given, "given", 0, 0, maxLag)
}

// givenCell returns the node for given(column, row).
func (s *scope) givenCell(e *expression) *node {
	const example = "write `given(y, 1)` for column `y` in the first row"
	rows := s.file.givenRows()
	switch {
	case len(e.arguments) != 2:
		e.at.fail(example, "wrong number of arguments for `given`")
	case s.cells == nil:
		e.at.fail("it works where the state does, and in starting values", "%s cannot use `given`", s.part)
	case rows == 0:
		e.at.fail("say how many are, as in `given: 1`", "no row of the series is given")
	}
	name := e.arguments[0].text
	if e.arguments[0].kind == lagExpression {
		name = elementName(name, s.file.fixed(e.arguments[0].arguments[0]))
	}
	column := slices.IndexFunc(s.file.observe, func(c formula) bool { return strings.ReplaceAll(c.name, " ", "_") == name })
	if column < 0 {
		e.arguments[0].at.fail(suggest(name, namesOf(s.file.observe), example), "this is not a column under `observe`")
	}
	if !s.value(e.arguments[1]).isNumber() {
		e.arguments[1].at.fail(fmt.Sprintf("write a number from 1 to %d", rows), "this row is not known beforehand")
	}
	c := cell{s.input(false), column, s.whole(e.arguments[1], "row", 0, 1, rows) - 1}
	*s.cells = append(*s.cells, c)
	return c.node
}

// takeGiven sets the variables that are observed as they are to a given row's values.
func (s *simulator) takeGiven(row int) {
	for c, column := range s.columns {
		if column.op == opInput && slices.ContainsFunc(s.starts, func(x store) bool { return x.input == column }) {
			k.Fill(column.row, float32(s.design.Given[c][row]))
		}
	}
}
