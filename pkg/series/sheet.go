package series

import (
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// A Sheet is one sheet of a workbook. Its cells are spelt as in a CSV file,
// numbers with a decimal point and dates like 2024-01-31.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   [][]string
}

// ReadSheets is [Read] for a workbook that is already parsed, as by package xlsx.
func ReadSheets(sheets []Sheet, opts Options) (*Reading, error) {
	return Source{Sheets: append([]Sheet{}, sheets...)}.Read(opts)
}

func sheetGrids(sheets []Sheet) ([]*grid, error) {
	var grids []*grid
	for _, sheet := range sheets {
		g := &grid{name: sheet.Name, hidden: sheet.Hidden, format: workbookFormat}
		for r, row := range sheet.Rows {
			if len(row) > 0 && strings.HasPrefix(row[0], "# ") && strings.Join(row[1:], "") == "" {
				continue
			}
			for _, cell := range row {
				// Many cells can share one long text, which would be copied for each.
				g.add(wording.Shortened(cell, 400))
			}
			g.endRow(r + 1)
			if err := checkSize(len(g.kinds)+g.text.Len()/64, 1); err != nil {
				return nil, err
			}
		}
		grids = append(grids, g)
	}
	return grids, nil
}

// chooseSheet returns the sheet asked for, or else the visible one with the most numbers.
func (out *Reading) chooseSheet(grids []*grid, asked string) (*grid, error) {
	if len(grids) == 0 {
		return nil, errorf("the file holds no list or table of numbers")
	}
	if len(grids) == 1 && grids[0].format != workbookFormat {
		return grids[0], nil
	}
	var quoted []string
	for _, g := range grids {
		out.Preview.Sheets, quoted = append(out.Preview.Sheets, g.name), append(quoted, quote(g.name))
	}
	best := findSheet(grids, asked)
	if best == nil {
		return nil, errorf("there is no sheet %s; the file has %s", quote(asked), list(quoted)).setBy("sheet")
	}
	out.Preview.Sheet = best.name
	if asked != "" || len(grids) == 1 {
		return best, nil
	}
	var others []string
	for _, g := range grids {
		if g != best && g.numbers > 1 {
			others = append(others, quote(g.name))
		}
	}
	note := "The series was taken from " + quote(best.name)
	if len(others) > 0 {
		note += ", which has the most numbers; others to choose as the sheet are " + list(others)
	}
	out.Notes = append(out.Notes, note+".")
	return best, nil
}

func findSheet(grids []*grid, asked string) (best *grid) {
	if asked == "" {
		size := func(g *grid) int {
			if g.hidden {
				return min(g.numbers, 1)
			}
			return g.numbers
		}
		for _, g := range grids {
			if best == nil || size(g) > size(best) {
				best = g
			}
		}
		return best
	}
	for i, g := range grids {
		if g.name == asked {
			return g
		}
		if strings.EqualFold(strings.TrimSpace(g.name), strings.TrimSpace(asked)) || best == nil && asked == strconv.Itoa(i+1) {
			best = g
		}
	}
	return best
}
