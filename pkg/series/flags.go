package series

import (
	"encoding/csv"
	"strconv"
	"strings"
)

// Flags returns the user's options as the words of a command line, not yet quoted for a shell.
// What the model asks of a file is not among them.
func (o Options) Flags() (words []string) {
	add := func(flag, value string) {
		if value != "" {
			words = append(words, "--"+flag, value)
		}
	}
	add("sheet", o.Sheet)
	add("encoding", o.Encoding)
	add("layout", string(o.Layout))
	add("decimal", o.Decimal)
	add("dates", string(o.Dates))
	for _, condition := range o.Where {
		add("where", condition.Column+"="+condition.Value)
	}
	add("by", o.By)
	add("time", o.TimeColumn)
	add("columns", commaList(o.Columns))
	add("inputs", commaList(o.InputColumns))
	if o.Rows != (Range{}) {
		end := func(row int) string { return strings.TrimPrefix(strconv.Itoa(row), "0") }
		add("rows", end(o.Rows.From)+":"+end(o.Rows.To))
	}
	add("transform", commaList(o.Transforms))
	return words
}

// commaList quotes an item that holds a comma, as a list in a flag needs.
func commaList(items []string) string {
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{items}) // a Builder does not fail
	return strings.TrimSuffix(line.String(), "\n")
}
