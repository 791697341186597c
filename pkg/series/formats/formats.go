// Package formats reads a series from every kind of file that the page takes:
// those of package series, and also workbooks, archives and legacy code pages.
// It stands apart because their parsers and tables are large, and most programs
// that handle a series never open a file.
package formats

import (
	"bytes"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

// Read is [series.Read] for all these formats.
func Read(data []byte, opts series.Options) (*series.Reading, error) {
	source, err := Open(data, opts)
	if err != nil {
		return nil, err
	}
	return source.Read(opts)
}

// ReadAll is [series.ReadAll] for all these formats.
func ReadAll(data []byte, opts series.Options) ([]*series.Reading, error) {
	source, err := Open(data, opts)
	if err != nil {
		return nil, err
	}
	return source.ReadAll(opts)
}

// Open undoes a file's format.
func Open(data []byte, _ series.Options) (series.Source, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) && len(data) <= series.MaxBytes {
		return xlsx.Open(data)
	}
	return series.Source{Data: data}, nil
}
