package series

// Read takes a series from the content of a file: delimited or aligned text,
// JSON or NumPy's .npy, told apart by content. Package formats adds workbooks,
// archives and code pages. An error is an [*Error] or a [*ChoiceError].
func Read(data []byte, opts Options) (*Reading, error) { return Source{Data: data}.Read(opts) }

// ReadAll is [Read] for a file of several series: it returns one for each value
// of the column Options.By, in the file's order, and without By the only one.
func ReadAll(data []byte, opts Options) ([]*Reading, error) { return Source{Data: data}.ReadAll(opts) }

// A Source is a file after its format has been undone, as by package formats.
type Source struct {
	// Data is text, JSON or .npy. It is read if Sheets is nil.
	Data   []byte
	Sheets []Sheet
	// Notes tells how the file was opened. They head the notes of each Reading.
	Notes []string
}

// Read is [Read] for a Source.
func (s Source) Read(opts Options) (*Reading, error) {
	readings, err := s.ReadAll(opts)
	if err != nil {
		return nil, err
	}
	if len(readings) > 1 {
		failure := errorf("%s tells %d series apart, and one is needed here; choose it", quote(opts.By), len(readings)).setBy("where")
		failure.Preview = &readings[0].Preview
		return nil, failure
	}
	return readings[0], nil
}

// ReadAll is [ReadAll] for a Source.
func (s Source) ReadAll(opts Options) ([]*Reading, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	n := append(notes(nil), s.Notes...)
	var grids []*grid
	var err error
	if s.Sheets != nil {
		grids, err = sheetGrids(s.Sheets)
	} else {
		grids, err = parse(s.Data, opts, &n)
	}
	if err != nil {
		return nil, err
	}
	return readGrids(grids, opts, n)
}
