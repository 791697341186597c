package xlsx

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/dire-go/dire/pkg/series"
)

const maxSheets = 1000

type workbook struct {
	file       *excelize.File
	from1904   bool
	uncomputed map[string]bool
	room       int // the cells that may still be read
}

// readRows streams a sheet twice over: once for the values as they are stored,
// and once as they are shown, which is the meaning of their format. Asking
// for each cell's style instead would load the whole sheet.
func (b *workbook) readRows(sheet string) (rows [][]string, units []series.CellUnit, err error) {
	stored, err := b.file.Rows(sheet)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, stored.Close()) }()
	shown, err := b.file.Rows(sheet)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, shown.Close()) }()

	for stored.Next() && shown.Next() {
		row, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, nil, err
		}
		b.room--
		for _, cell := range row {
			b.room -= 1 + len(cell)/32 // a long text that cells share is copied for each
		}
		if b.room < 0 {
			return nil, nil, refuse("the workbook has more than %d million cells, empty ones included; save the series alone in a smaller one", series.MaxCells/1_000_000)
		}
		looks, err := shown.Columns()
		if err != nil {
			return nil, nil, err
		}
		for c := range min(len(row), len(looks)) {
			_, meaning, _ := strings.Cut(looks[c], meaningMark)
			if unit, ok := strings.CutPrefix(meaning, aUnitLead); ok && row[c] != looks[c] {
				units = append(units, series.CellUnit{Row: len(rows), Column: c, Unit: unit})
			}
			if row[c] = b.spell(row[c], looks[c], meaning); row[c] == "" && b.isUncomputed(sheet, len(rows), c) {
				row[c] = series.Uncomputed
			}
		}
		rows = append(rows, row)
	}
	return rows, units, stored.Error()
}

func (b *workbook) isUncomputed(sheet string, r, c int) bool {
	if len(b.uncomputed) == 0 {
		return false
	}
	name, err := excelize.CoordinatesToCellName(c+1, r+1)
	if err != nil || !b.uncomputed[name] {
		return false
	}
	formula, err := b.file.GetCellFormula(sheet, name)
	return err == nil && formula != ""
}

// spell returns a cell as package series takes it.
func (b *workbook) spell(stored, shown, meaning string) string {
	if shown == "TRUE" || shown == "FALSE" {
		return shown
	}
	serial, err := strconv.ParseFloat(stored, 64)
	isTime := meaning == aDate || meaning == aClock || meaning == aYear && serial > 3000 // a year may be formatted as one
	if !isTime || err != nil || !(serial >= 0 && serial < 3e6) {
		return stored
	}
	if meaning == aClock && serial < 41 || serial < 1 { // under 1,000 hours
		clock := time.Duration(math.Round(serial*86400e3)) * time.Millisecond
		return fmt.Sprintf("%02d:%s", clock/time.Hour, time.Time{}.Add(clock).Format("04:05.999"))
	}
	date, err := excelize.ExcelDateToTime(serial, b.from1904)
	if err != nil {
		return stored
	}
	if date = date.Round(time.Second); date.Equal(date.Truncate(24 * time.Hour)) {
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateTime)
}
