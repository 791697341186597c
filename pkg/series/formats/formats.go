// Package formats reads a series from every kind of file that the page takes:
// those of package series, and also workbooks, archives and legacy code pages.
// It stands apart because their parsers and tables are large, and most programs
// that handle a series never open a file.
package formats

import (
	"errors"
	"fmt"

	"github.com/dire-go/dire/pkg/series"
)

// Read is [series.Read] for all these formats.
func Read(data []byte, opts series.Options) (*series.Reading, error) {
	f := &file{opts: opts}
	source, err := f.open(data)
	if err != nil {
		return nil, err
	}
	reading, err := source.Read(f.opts)
	if err != nil {
		return nil, f.withMembers(err)
	}
	f.showMembers(&reading.Preview)
	return reading, nil
}

// ReadAll is [series.ReadAll] for all these formats.
func ReadAll(data []byte, opts series.Options) ([]*series.Reading, error) {
	f := &file{opts: opts}
	source, err := f.open(data)
	if err != nil {
		return nil, err
	}
	readings, err := source.ReadAll(f.opts)
	for _, reading := range readings {
		f.showMembers(&reading.Preview)
	}
	return readings, f.withMembers(err)
}

// A file is being unpacked, layer by layer.
type file struct {
	opts   series.Options
	notes  []string
	layers int
	// members names the tables of an archive that has several, and member the one taken.
	members []string
	member  string
}

// open undoes a file's format.
func (f *file) open(data []byte) (source series.Source, err error) {
	const mostLayers = 3
	if f.layers++; f.layers > mostLayers {
		return source, refuse("the file is an archive within archives; unpack it")
	}
	switch unpack := decompressor(data); {
	case len(data) > series.MaxBytes:
		source.Data = data
	case unpack != nil:
		if data, err = readUnpacked(unpack); err != nil {
			return source, err
		}
		return f.open(data)
	case isZip(data):
		return f.openZip(data)
	default:
		source.Data, err = f.decode(data)
	}
	source.Notes = f.notes
	return source, err
}

// showMembers offers an archive's tables as sheets.
func (f *file) showMembers(preview *series.Preview) {
	if f.members == nil {
		return
	}
	inner, taken := preview.Sheets, preview.Sheet
	preview.Sheets, preview.Sheet = nil, f.member
	for _, name := range f.members {
		if name != f.member || len(inner) < 2 {
			preview.Sheets = append(preview.Sheets, name)
			continue
		}
		for _, sheet := range inner {
			preview.Sheets = append(preview.Sheets, name+"/"+sheet)
		}
		preview.Sheet = name + "/" + taken
	}
}

func (f *file) withMembers(err error) error {
	var failure *series.Error
	var choice *series.ChoiceError
	switch {
	case f.members == nil:
	case errors.As(err, &choice):
		f.showMembers(&choice.Preview)
	case errors.As(err, &failure):
		if failure.Preview == nil {
			failure.Preview = &series.Preview{}
		}
		f.showMembers(failure.Preview)
	}
	return err
}

func refuse(format string, args ...any) *series.Error {
	return &series.Error{Message: fmt.Sprintf(format, args...)}
}
