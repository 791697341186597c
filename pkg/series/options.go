package series

// Limits on a file. Up to them, time and memory are linear in its size.
const (
	// MaxBytes is the size of the largest file that is read.
	MaxBytes = 50_000_000
	// MaxCells bounds rows × columns, empty cells included.
	MaxCells = 25_000_000
	// MaxSeries is the most series that Options.By may give.
	MaxSeries = 1000
)

// Options says what to take from a file. The zero value takes every column
// that could be a series.
type Options struct {
	// Sheet is a workbook's sheet, by name or by number from 1.
	Sheet string `json:"sheet,omitempty"`
	// Columns lists names, or numbers from 1, in the model's order.
	Columns []string `json:"columns,omitempty"`
	// Rows selects rows after they are put oldest first and before Transforms.
	Rows Range `json:"rows,omitzero"`
	// Transforms are applied in order: log, diff, returns, center,
	// standardize, scale=K, round.
	Transforms []string `json:"transforms,omitempty"`
	// Decimal is the decimal mark, "." or ",", where the file leaves it open.
	Decimal string `json:"decimal,omitempty"`
	// Layout says how the series lies in the file, where the file leaves it open.
	Layout Layout `json:"layout,omitempty"`
	// Dates is the order in 01/02/03, where the file leaves it open.
	Dates DateOrder `json:"dates,omitempty"`
	// Encoding names a text file's code page, such as "shift_jis", where the
	// file leaves it open. Package formats honours it.
	Encoding string `json:"encoding,omitempty"`
	// Where keeps the rows that meet the conditions: for each column named, one of those on it.
	Where []Condition `json:"where,omitempty"`
	// By names the column whose values tell series apart, or several with commas between.
	By string `json:"by,omitempty"`
	// TimeColumn is the column of times, by name or number, where it is not found unasked.
	TimeColumn string `json:"time_column,omitempty"`
	// InputColumns lists a column for each of Inputs, where the file names them otherwise.
	InputColumns []string `json:"input_columns,omitempty"`

	// Want holds the model's column names.
	Want []string `json:"want,omitempty"`
	// Inputs names the columns that drive the model.
	Inputs []string `json:"inputs,omitempty"`
	// Time names the column from which the model takes its times. They are then
	// kept as they stand, uneven or repeated, and no gaps are put between them.
	Time string `json:"time,omitempty"`
	// DesignOnly takes the times and the inputs alone. Each of Want is then a column of gaps.
	DesignOnly bool `json:"design_only,omitempty"`
	// Counts refuses negative and fractional values.
	Counts bool `json:"counts,omitempty"`
	// ZeroMean says that the model's series moves around zero, so that prices
	// and levels get a suggested transform.
	ZeroMean bool `json:"zero_mean,omitempty"`
}

// A Condition asks for the rows in which a column, given by name or number, has a value.
type Condition struct {
	Column string `json:"column"`
	Value  string `json:"value"`
}

// A Range counts rows from 1, both ends included. Zero leaves an end open.
type Range struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// A Layout is the way in which a series lies in a table.
type Layout string

// The layouts. The empty Layout is found from the file.
const (
	InColumns Layout = "columns" // a column for each variable
	InRows    Layout = "rows"    // a row for each variable
	Wrapped   Layout = "wrapped" // one variable, running on from line to line
)

// A DateOrder is the order of day, month and year in a date.
type DateOrder string

// The orders. The empty DateOrder is found from the file.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// Validate reports an option that is wrong whatever the file.
func (o Options) Validate() error {
	switch {
	case o.Rows.From < 0 || o.Rows.To < 0 || o.Rows.To != 0 && o.Rows.To < o.Rows.From:
		return errorf("rows %d to %d are no range: rows count from 1, and the first comes first", o.Rows.From, o.Rows.To).setBy("rows")
	case o.Decimal != "" && o.Decimal != "." && o.Decimal != ",":
		return errorf(`the decimal mark is "." or ",", not %s`, quote(o.Decimal)).setBy("decimal")
	case o.Dates != "" && o.Dates != DayFirst && o.Dates != MonthFirst && o.Dates != YearFirst:
		return errorf("the order of a date is dmy, mdy or ymd, not %s", quote(string(o.Dates))).setBy("dates")
	case len(o.InputColumns) > 0 && len(o.Inputs) > 0 && len(o.InputColumns) != len(o.Inputs):
		return errorf("the model's inputs are %s; give one column for each, not %d", list(o.Inputs), len(o.InputColumns)).setBy("inputs")
	case o.Layout != "" && o.Layout != InColumns && o.Layout != InRows && o.Layout != Wrapped:
		return errorf("the layout is columns, rows or wrapped, not %s", quote(string(o.Layout))).setBy("layout")
	}
	_, err := parseTransforms(o.Transforms)
	return err
}

// checkSize refuses a table of more than MaxCells cells.
func checkSize(rows, columns int) error {
	if columns > 0 && rows > MaxCells/columns {
		return errorf("the table has more than %d million cells, empty ones included; save the series alone in a smaller file", MaxCells/1_000_000)
	}
	return nil
}
