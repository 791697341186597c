// Package xlsx adds Excel workbooks to the formats that package series reads.
package xlsx

import "github.com/dire-go/dire/pkg/series"

// Read is [series.Read] for every format, workbooks included.
func Read(data []byte, opts series.Options) (*series.Reading, error) {
	return series.Read(data, opts)
}
