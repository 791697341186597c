package formats

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

// An odsBook collects the sheets of an OpenDocument spreadsheet. Empty rows and
// cells, which it repeats to the edge of the sheet, are only counted until something follows them.
type odsBook struct {
	sheets                []series.Sheet
	hiddenStyles          map[string]bool
	style                 string // being defined
	row                   []string
	emptyRows, emptyCells int
	rowRepeats            int
	room                  int // the cells that may still be read
}

func readODS(content *zip.File) ([]series.Sheet, error) {
	if content.UncompressedSize64 > xlsx.MaxUnpackedBytes {
		return nil, refuse("the file unpacks to more than %d MB; save the series alone in a smaller one", xlsx.MaxUnpackedBytes/1_000_000)
	}
	stream, err := content.Open()
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = stream.Close() }() // it is only read
	book := &odsBook{sheets: []series.Sheet{}, hiddenStyles: map[string]bool{}, room: series.MaxCells}
	decoder := &shallowDecoder{Decoder: xml.NewDecoder(stream)}
	for book.room >= 0 {
		token, err := decoder.next()
		if errors.Is(err, io.EOF) {
			return book.sheets, nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = book.start(start, decoder)
		} else if end, ok := token.(xml.EndElement); ok && end.Name.Local == "table-row" {
			book.endRow()
		}
		if err != nil {
			return nil, damaged(err)
		}
	}
	return nil, refuse("the workbook has more than %d million cells, empty ones included; save the series alone in a smaller one", series.MaxCells/1_000_000)
}

// A shallowDecoder refuses XML that is nested deeper than a spreadsheet's.
type shallowDecoder struct {
	*xml.Decoder
	depth int
}

func (d *shallowDecoder) next() (xml.Token, error) {
	token, err := d.Token()
	switch token.(type) {
	case xml.StartElement:
		if d.depth++; d.depth > 100 {
			return nil, errors.New("its XML is nested more than 100 deep")
		}
	case xml.EndElement:
		d.depth--
	}
	return token, err
}

func attribute(element xml.StartElement, name string) string {
	if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return element.Attr[i].Value
	}
	return ""
}

func repeats(element xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attribute(element, name)) // without a number it stands once
	return min(max(n, 1), series.MaxCells+1)
}

func (b *odsBook) start(element xml.StartElement, decoder *shallowDecoder) error {
	const sheetCost = series.MaxCells / 2000
	switch element.Name.Local {
	case "style":
		b.style = attribute(element, "name")
	case "table-properties":
		b.hiddenStyles[b.style] = attribute(element, "display") == "false"
	case "table":
		b.sheets = append(b.sheets, series.Sheet{Name: attribute(element, "name"), Hidden: b.hiddenStyles[attribute(element, "style-name")]})
		b.emptyRows, b.room = 0, b.room-sheetCost
	case "table-row":
		b.row, b.emptyCells, b.rowRepeats = nil, 0, repeats(element, "number-rows-repeated")
	case "table-cell", "covered-table-cell":
		shown, err := readODSText(decoder)
		cell, n := odsValue(element, shown), repeats(element, "number-columns-repeated")
		if attribute(element, "value-type") == "float" {
			b.keepUnit(shown)
		}
		if cell == "" {
			b.emptyCells = min(b.emptyCells+n, series.MaxCells+1)
		} else if b.room -= b.emptyCells + n; b.room >= 0 {
			b.row = append(append(b.row, make([]string, b.emptyCells)...), slices.Repeat([]string{cell}, n)...)
			b.emptyCells = 0
		}
		return err
	}
	return nil
}

var shownUnit = regexp.MustCompile(`\d ?([\pL°/]{1,8})$`)

// keepUnit records the unit that the next cell shows, if any.
func (b *odsBook) keepUnit(shown string) {
	if len(b.sheets) == 0 || strings.TrimRight(shown, "0123456789") != shown {
		return
	}
	if unit := shownUnit.FindStringSubmatch(shown); unit != nil {
		sheet := &b.sheets[len(b.sheets)-1]
		sheet.Units = append(sheet.Units, series.CellUnit{Row: len(sheet.Rows) + b.emptyRows, Column: len(b.row) + b.emptyCells, Unit: unit[1]})
	}
}

func (b *odsBook) endRow() {
	if len(b.row) == 0 || len(b.sheets) == 0 {
		b.emptyRows = min(b.emptyRows+b.rowRepeats, series.MaxCells+1)
		return
	}
	if b.room -= b.emptyRows + (b.rowRepeats-1)*len(b.row); b.room >= 0 {
		sheet := &b.sheets[len(b.sheets)-1]
		sheet.Rows = append(append(sheet.Rows, make([][]string, b.emptyRows)...), slices.Repeat([][]string{b.row}, b.rowRepeats)...)
		b.emptyRows, b.row = 0, nil
	}
}

var odsDuration = regexp.MustCompile(`^PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S$`)

// readODSText reads to the end of a cell, and returns what it shows.
func readODSText(decoder *shallowDecoder) (string, error) {
	var text strings.Builder
	for depth, inNote := decoder.depth, 0; decoder.depth >= depth; {
		token, err := decoder.next()
		if err != nil {
			return "", fmt.Errorf("in a cell: %w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if name := token.Name.Local; name == "annotation" || inNote > 0 {
				inNote++
			} else if name == "p" || name == "s" || name == "line-break" || name == "tab" {
				text.WriteByte(' ')
			}
		case xml.EndElement:
			inNote = max(inNote-1, 0)
		case xml.CharData:
			if inNote == 0 {
				text.Write(token)
			}
		}
	}
	return strings.TrimSpace(text.String()), nil
}

// odsValue returns a cell's stored value, or else its text.
func odsValue(cell xml.StartElement, shown string) string {
	kind := attribute(cell, "value-type")
	switch {
	case strings.HasPrefix(shown, "#") || strings.HasPrefix(shown, "Err:"): // an error may be stored as 0
		return shown
	case kind == "" && shown == "" && attribute(cell, "formula") != "":
		return series.Uncomputed
	case kind == "time":
		return odsDuration.ReplaceAllString(attribute(cell, "time-value"), "$1:$2:$3")
	case kind == "string":
		return cmp.Or(attribute(cell, "string-value"), shown)
	}
	return cmp.Or(attribute(cell, "value"), attribute(cell, "date-value"), shown)
}
