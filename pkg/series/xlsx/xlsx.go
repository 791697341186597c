// Package xlsx adds Excel workbooks to the formats that package series reads.
// It stands apart because its parser is large, and most programs that handle
// a series never open a file.
package xlsx

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/dire-go/dire/pkg/series"
)

// MaxUnpackedBytes is the most that a workbook may unpack to.
const MaxUnpackedBytes = 200_000_000

// Read is [series.Read] with workbooks. Package formats reads still more.
func Read(data []byte, opts series.Options) (*series.Reading, error) {
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) || len(data) > series.MaxBytes {
		return series.Read(data, opts)
	}
	source, err := Open(data)
	if err != nil {
		return nil, err
	}
	return source.Read(opts)
}

// Open parses a workbook.
func Open(data []byte) (series.Source, error) {
	sheets, err := readSheets(data)
	var refusal *series.Error
	switch {
	case errors.As(err, &refusal):
		return series.Source{}, refusal
	case err != nil:
		return series.Source{}, refuse("the workbook is damaged (%.100q); open it in a spreadsheet and save it again", err.Error())
	}
	return series.Source{Sheets: append([]series.Sheet{}, sheets...)}, nil
}

func refuse(format string, args ...any) *series.Error {
	return &series.Error{Message: fmt.Sprintf(format, args...)}
}

func readSheets(data []byte) (sheets []series.Sheet, err error) {
	uncomputed, err := checkArchive(data)
	if err != nil {
		return nil, err
	}
	// excelize trusts the indices in a workbook, and panics at some wrong ones.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	// With equal limits nothing goes to temporary files, which a browser lacks.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpackedBytes, UnzipXMLSizeLimit: MaxUnpackedBytes})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	showMeanings(file)
	book := workbook{file: file, uncomputed: uncomputed, from1904: properties.Date1904 != nil && *properties.Date1904, room: series.MaxCells}
	names := file.GetSheetList()
	if len(names) > maxSheets {
		return nil, refuse("the workbook has more than %d sheets; save the series alone in a smaller one", maxSheets)
	}
	for _, name := range names {
		visible, err := file.GetSheetVisible(name)
		if err != nil {
			return nil, err
		}
		rows, units, err := book.readRows(name)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, series.Sheet{Name: name, Hidden: !visible, Rows: rows, Units: units})
	}
	return sheets, nil
}
