package series

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/dire-go/dire/internal/text/safecsv"
)

// WriteCSV writes the series' columns alone, with a header and NA for a gap. A
// name that a spreadsheet would run as a formula gets a leading apostrophe.
func (s Series) WriteCSV(w io.Writer) error { return safecsv.Write(w, s.Columns, s.Values) }

// WriteTable writes series of the same columns as CSV with all that they hold: their
// times, their columns under their labels, and their inputs. Several make a long
// table that starts with their names. It returns the options that, with the
// model's, read the table back as these series.
func WriteTable(w io.Writer, all ...Series) (Options, error) {
	if len(all) == 0 {
		return Options{}, errorf("there is no series to write")
	}
	timed := !slices.ContainsFunc(all, func(s Series) bool { return !s.hasTimes() })
	header, opts := tableHeader(all[0], len(all) > 1, timed)
	out := csv.NewWriter(w)
	if err := out.Write(header); err != nil {
		return opts, err
	}
	names := distinctNames(all)
	for i, s := range all {
		if err := s.Validate(); err != nil {
			return opts, err
		}
		if len(s.Values) != len(all[0].Values) || len(s.Inputs) != len(all[0].Inputs) {
			return opts, errorf("the series differ in their columns, and do not fit in one table")
		}
		var record []string
		for r := range s.Rows() {
			if record = record[:0]; len(all) > 1 {
				record = append(record, names[i])
			}
			if timed {
				record = append(record, s.timeCell(r))
			}
			for _, column := range s.Values {
				record = append(record, safecsv.Number(column[r]))
			}
			for _, input := range s.Inputs {
				record = append(record, safecsv.Number(input.Values[r]))
			}
			if err := out.Write(record); err != nil {
				return opts, err
			}
		}
	}
	out.Flush()
	return opts, out.Error()
}

func tableHeader(s Series, named, timed bool) (header []string, opts Options) {
	add := func(name string) (number string) {
		if classify(name).isValue() { // it would read back as data, or as a time
			name = "column " + name
		}
		header = append(header, safecsv.Text(name))
		return strconv.Itoa(len(header))
	}
	if named {
		opts.By = add("series")
	}
	if timed {
		opts.TimeColumn = add(s.TimeName())
	}
	for c := range s.Columns {
		opts.Columns = append(opts.Columns, add(s.Label(c)))
	}
	for _, input := range s.Inputs {
		opts.InputColumns = append(opts.InputColumns, add(input.Name))
	}
	return header, opts
}

// distinctNames returns a cell for each series by which no two are taken for one.
func distinctNames(all []Series) []string {
	names, used := make([]string, len(all)), map[string]bool{"": true}
	for i, s := range all {
		name := cleanName(s.Name)
		for n := i + 1; used[safecsv.Text(name)]; n++ {
			name = cleanName(s.Name + " " + strconv.Itoa(n))
			if len(s.Name) > 100 {
				name = strconv.Itoa(n)
			}
		}
		names[i] = safecsv.Text(name)
		used[names[i]] = true
	}
	return names
}

func (s Series) timeCell(row int) string {
	switch {
	case s.Times.Labels != nil:
		return safecsv.Text(s.Times.Labels[row])
	case s.Times.Period == "year" && s.Times.Origin != "":
		return s.TimeLabel(row) + "-01-01" // alone, it would read back as a number
	case s.Times.Period == "" && s.Times.Origin == "":
		return safecsv.Number(s.Times.Values[row])
	}
	return s.TimeLabel(row)
}
