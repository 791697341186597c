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

	var units unitCells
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
			_, meaning, _ := strings.Cut(looks[c], meaningMark)
			if unit, ok := strings.CutPrefix(meaning, aUnitLead); ok && row[c] != looks[c] {
				units = append(units, unitCell{len(rows), c, unit})
			}
			if row[c] = b.spell(row[c], looks[c], meaning); row[c] == "" && b.isUncomputed(sheet, len(rows), c) {
				row[c] = series.Uncomputed
			}
		}
		rows = append(rows, row)
	}
	units.showIfMixed(rows)
	return rows, stored.Error()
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

// A unitCell is a number whose format shows a unit after it.
type unitCell struct {
	r, c int
	unit string
}

type unitCells []unitCell

// showIfMixed writes out the units in each column that has several, so that the reader refuses it.
func (cells unitCells) showIfMixed(rows [][]string) {
	first, mixed := map[int]string{}, map[int]bool{}
	for _, cell := range cells {
		if first[cell.c] == "" {
			first[cell.c] = cell.unit
		}
		mixed[cell.c] = mixed[cell.c] || first[cell.c] != cell.unit
	}
	for _, cell := range cells {
		if mixed[cell.c] {
			rows[cell.r][cell.c] += " " + cell.unit
		}
	}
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
