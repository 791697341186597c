//go:build !js

package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/formats"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

// readAnyFormat adds Parquet, whose library is too large for the page, to package formats.
func readAnyFormat(data []byte, opts series.Options) ([]*series.Reading, error) {
	if !bytes.HasPrefix(data, []byte("PAR1")) || !bytes.ContainsRune(data, 0) || len(data) > series.MaxBytes {
		return formats.ReadAll(data, opts)
	}
	rows, err := parquetRows(data)
	if refusal := new(series.Error); err != nil && !errors.As(err, &refusal) {
		err = &series.Error{Message: fmt.Sprintf("the Parquet file is damaged or cut short (%.100q); save it again", err.Error())}
	}
	if err != nil {
		return nil, err
	}
	return series.Source{Sheets: []series.Sheet{{Rows: rows, Records: true}}}.ReadAll(opts)
}

// parquetRows returns a row of names, and then the file's rows as the cells of a sheet.
func parquetRows(data []byte) (rows [][]string, err error) {
	// The library trusts some of a file's offsets, and panics at wrong ones.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	var names []string
	var types []parquet.Type
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		name := strings.Join(path, ".")
		if leaf.MaxRepetitionLevel > 0 {
			return nil, &series.Error{Message: fmt.Sprintf("the column %.40q holds lists; save a table with one value in each cell", name)}
		}
		names, types = append(names, strings.Replace(name, "__index_level_0__", "index", 1)), append(types, leaf.Node.Type())
	}
	tooLarge := &series.Error{Message: fmt.Sprintf("the table has more than %d million cells or unpacks to more than %d MB; save the series alone in a smaller file",
		series.MaxCells/1_000_000, xlsx.MaxUnpackedBytes/1_000_000)}
	room := int64(xlsx.MaxUnpackedBytes)
	for _, group := range file.Metadata().RowGroups {
		room -= max(group.TotalByteSize, 0)
	}
	if room < 0 || file.NumRows() > int64(series.MaxCells/max(len(names), 1)) {
		return nil, tooLarge
	}
	rows, room = [][]string{names}, xlsx.MaxUnpackedBytes
	reader := parquet.NewReader(file)
	defer func() { err = errors.Join(err, reader.Close()) }()
	for batch := make([]parquet.Row, 256); ; {
		n, err := reader.ReadRows(batch)
		for _, values := range batch[:n] {
			row := make([]string, len(names))
			for _, v := range values {
				row[v.Column()] = spellParquet(v, types[v.Column()])
				if room -= int64(1 + len(row[v.Column()])); room < 0 || len(rows) > series.MaxCells/len(names) {
					return nil, tooLarge
				}
			}
			rows = append(rows, row)
		}
		if errors.Is(err, io.EOF) || err == nil && n == 0 {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
	}
}

// spellParquet returns a value as a cell that reads back exactly.
func spellParquet(v parquet.Value, of parquet.Type) string {
	const stamp = "2006-01-02 15:04:05.999999"
	if v.IsNull() {
		return ""
	}
	var logical format.LogicalTypeValue
	if of.LogicalType() != nil {
		logical = of.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return time.Unix(86400*v.Int64(), 0).UTC().Format(time.DateOnly)
	case *format.TimestampType:
		if logical.IsAdjustedToUTC {
			return sinceEpoch(v.Int64(), logical.Unit).Format(stamp) + "Z"
		}
		return sinceEpoch(v.Int64(), logical.Unit).Format(stamp)
	case *format.TimeType:
		return sinceEpoch(v.Int64(), logical.Unit).Format("15:04:05.999999")
	case *format.DecimalType:
		return unscaled(v).String() + "e" + strconv.Itoa(-int(logical.Scale))
	case *format.IntType:
		if !logical.IsSigned && v.Kind() == parquet.Int32 {
			return strconv.FormatUint(uint64(v.Uint32()), 10)
		} else if !logical.IsSigned {
			return strconv.FormatUint(v.Uint64(), 10)
		}
	}
	switch v.Kind() {
	case parquet.Double:
		return strconv.FormatFloat(v.Double(), 'g', -1, 64)
	case parquet.Int96: // nanoseconds of a Julian day, as Spark writes times
		const epoch = 2440588
		words := v.Int96()
		return time.Unix(86400*(int64(words[2])-epoch), int64(words[1])<<32|int64(words[0])).UTC().Format(stamp)
	case parquet.ByteArray, parquet.FixedLenByteArray:
		return strings.ToValidUTF8(string(v.ByteArray()), "?")
	}
	return v.String()
}

func sinceEpoch(n int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(n).UTC()
	case *format.MicroSeconds:
		return time.UnixMicro(n).UTC()
	}
	return time.Unix(0, n).UTC()
}

// unscaled returns a decimal's digits, which bytes hold in two's complement.
func unscaled(v parquet.Value) *big.Int {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return big.NewInt(v.Int64())
	}
	digits := v.ByteArray()[:min(len(v.ByteArray()), 64)]
	n := new(big.Int).SetBytes(digits)
	if len(digits) > 0 && digits[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(digits))))
	}
	return n
}
