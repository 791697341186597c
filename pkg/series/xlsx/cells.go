package xlsx

import (
	"errors"
	"regexp"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/dire-go/dire/pkg/series"
)

const maxSheets = 1000

type workbook struct {
	file     *excelize.File
	from1904 bool
	room     int // the cells that may still be read
}

// readRows streams a sheet twice over: once for the values as they are stored,
// and once as they are shown, which is what tells a date from a number. Asking
// for each cell's style instead would load the whole sheet.
func (b *workbook) readRows(sheet string) (rows [][]string, err error) {
	stored, err := b.file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stored.Close()) }()
	shown, err := b.file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, shown.Close()) }()

	for stored.Next() && shown.Next() {
		row, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		b.room--
		for _, cell := range row {
			b.room -= 1 + len(cell)/32 // a long text that cells share is copied for each
		}
		if b.room < 0 {
			return nil, refuse("the workbook has more than %d million cells, empty ones included; save the series alone in a smaller one", series.MaxCells/1_000_000)
		}
		looks, err := shown.Columns()
		if err != nil {
			return nil, err
		}
		for c := range min(len(row), len(looks)) {
			row[c] = b.spell(row[c], looks[c])
		}
		rows = append(rows, row)
	}
	return rows, stored.Error()
}

var (
	looksLikeDate = regexp.MustCompile(`(?i)\d[-/]\d|\d\.\d+\.\d|\d[年月]|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)`)
	looksLikeTime = regexp.MustCompile(`\d:\d`)
	isFraction    = regexp.MustCompile(`\d \d+/\d+\s*$`)
)

// spell returns a cell as package series takes it.
func (b *workbook) spell(stored, shown string) string {
	if stored == shown {
		return stored
	}
	if shown == "TRUE" || shown == "FALSE" {
		return shown
	}
	serial, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(serial >= 0 && serial < 3e6) {
		return stored
	}
	if serial < 1 && looksLikeTime.MatchString(shown) {
		return time.Time{}.Add(time.Duration(serial * 24 * float64(time.Hour))).Round(time.Millisecond).Format("15:04:05.999")
	}
	date, err := excelize.ExcelDateToTime(serial, b.from1904)
	if err != nil || serial < 1 {
		return stored
	}
	isDate := looksLikeDate.MatchString(shown) && !isFraction.MatchString(shown) || looksLikeTime.MatchString(shown)
	if !isDate && (shown != date.Format("2006") || serial < 3000) {
		return stored
	}
	if date = date.Round(time.Second); date.Equal(date.Truncate(24 * time.Hour)) {
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateTime)
}
