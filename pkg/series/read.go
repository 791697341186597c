package series

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
)

// Read takes a series from the content of a file.
func Read(data []byte, opts Options) (*Reading, error) {
	steps, err := parseTransforms(opts.Transforms)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(records) < 2 {
		return nil, errorf("the file is no CSV table with a header")
	}
	rows := records[1:]
	out := &Reading{Preview: Preview{RowCount: len(rows), Rows: Range{1, len(rows)}, Head: rows[:min(8, len(rows))]}}
	for c, name := range records[0] {
		out.Preview.Columns = append(out.Preview.Columns, Column{c + 1, name, Candidate})
		if len(opts.Columns) > 0 && !slices.Contains(opts.Columns, name) && !slices.Contains(opts.Columns, strconv.Itoa(c+1)) {
			continue
		}
		values := make([]float64, len(rows))
		for r, row := range rows {
			if values[r], err = strconv.ParseFloat(row[c], 64); err != nil {
				return nil, errorf("line %d: %s is no number", r+2, quote(row[c]))
			}
		}
		for _, step := range steps {
			var refused *refusal
			if values, refused = step.apply(values); refused != nil {
				return nil, errorf("%s", refused.cause)
			}
		}
		out.Preview.Taken = append(out.Preview.Taken, c+1)
		out.Series.Columns = append(out.Series.Columns, name)
		out.Series.Values = append(out.Series.Values, values)
	}
	if len(opts.Want) > 0 && len(opts.Want) != len(out.Series.Columns) {
		return nil, &ChoiceError{opts.Want, out.Preview}
	}
	return out, nil
}
