package series

import (
	"cmp"
	"slices"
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
	// Records says that the first row holds the names and all others the data, as in a database.
	Records bool
	// Units lists the numbers whose format shows a unit, so that a column with several is refused.
	Units []CellUnit
}

// A CellUnit is the unit that is shown after a number in Sheet.Rows. Row and Column count from 0.
type CellUnit struct {
	Row, Column int
	Unit        string
}

// mixedUnits returns what to write after the numbers of each column that has several units.
func (s Sheet) mixedUnits() map[[2]int]string {
	first, mixed, units := map[int]string{}, map[int]bool{}, map[[2]int]string{}
	for _, cell := range s.Units {
		first[cell.Column] = cmp.Or(first[cell.Column], cell.Unit)
		mixed[cell.Column] = mixed[cell.Column] || first[cell.Column] != cell.Unit
	}
	for _, cell := range s.Units {
		if mixed[cell.Column] {
			units[[2]int{cell.Row, cell.Column}] = " " + cell.Unit
		}
	}
	return units
}

// Uncomputed stands in a Sheet for a formula whose result the file does not hold.
const Uncomputed = "=(no result)"

// ReadSheets is [Read] for a workbook that is already parsed, as by package xlsx.
func ReadSheets(sheets []Sheet, opts Options) (*Reading, error) {
	return Source{Sheets: append([]Sheet{}, sheets...)}.Read(opts)
}

func sheetGrids(sheets []Sheet) ([]*grid, error) {
	var grids []*grid
	for _, sheet := range sheets {
		g := &grid{name: sheet.Name, hidden: sheet.Hidden, format: workbookFormat}
		if sheet.Records {
			g.format = recordFormat
		}
		units := sheet.mixedUnits()
		for r, row := range sheet.Rows {
			if len(row) > 0 && strings.HasPrefix(row[0], "# ") && strings.Join(row[1:], "") == "" && !sheet.Records {
				continue
			}
			for c, cell := range row {
				// Many cells can share one long text, which would be copied for each.
				switch cell = wording.Shortened(cell, 400); {
				case r == 0 && sheet.Records:
					g.addName(cell)
				case cell == Uncomputed:
					g.addKind(cell, doubtfulCell)
					g.numbers++
				default:
					g.add(cell + units[[2]int{r, c}])
				}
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

// chooseSheet returns the table asked for. By default that is the first of the
// visible sheet with the most numbers, unless another has the columns asked for.
func (r *reader) chooseSheet(grids []*grid) (*grid, error) {
	if len(grids) == 0 {
		return nil, errorf("the file holds no list or table of numbers")
	}
	asked := r.opts.Sheet
	if len(grids) == 1 && grids[0].format != workbookFormat {
		return r.chooseBlock(grids[0], "", asked)
	}
	for _, g := range grids {
		r.preview.Sheets = append(r.preview.Sheets, g.name)
	}
	best, table := findSheet(grids, asked), ""
	if sheet, rest, ok := strings.Cut(asked, "/"); best == nil && ok {
		best, table = findSheet(grids, sheet), rest
	}
	if asked == "" {
		best = mainSheet(grids, r.opts.Columns)
	}
	if best == nil {
		return nil, errorf("there is no sheet %s; the file has %s", quote(asked), listQuoted(r.preview.Sheets)).setBy("sheet")
	}
	if r.preview.Sheet = best.name; asked == "" && len(grids) > 1 {
		var others []string
		for _, g := range grids {
			if g != best && g.numbers > 1 {
				others = append(others, g.name)
			}
		}
		note := "The series was taken from " + quote(best.name)
		if len(others) > 0 && best == mainSheet(grids, nil) {
			note += ", which has the most numbers"
		}
		if len(others) > 0 {
			note += "; others to choose as the sheet are " + listQuoted(others)
		}
		r.notes = append(r.notes, note+".")
	}
	return r.chooseBlock(best, best.name+"/", table)
}

// chooseBlock returns one of a grid's stacked tables, which are offered as sheets whose names start with prefix.
func (r *reader) chooseBlock(g *grid, prefix, asked string) (*grid, error) {
	blocks := g.blocks()
	if len(blocks) == 1 {
		return g, nil
	}
	names := make([]string, len(blocks))
	for i, b := range blocks {
		names[i] = prefix + itoa(i+1) + ": " + wording.Shortened(cmp.Or(b.title, "from "+g.lineName(b.first)), 60)
	}
	at := slices.Index(r.preview.Sheets, g.name)
	r.preview.Sheets = slices.Replace(r.preview.Sheets, max(at, 0), at+1, names...)
	best := g.mainBlock(blocks)
	if i := slices.IndexFunc(blocks, func(b block) bool { return g.mentions(b.top, b.end, r.opts.Columns) }); i >= 0 &&
		!g.mentions(blocks[best].top, blocks[best].end, r.opts.Columns) {
		best = i
	}
	if number, _, _ := strings.Cut(asked, ":"); asked != "" {
		best = slices.IndexFunc(blocks, func(b block) bool { return strings.EqualFold(b.title, asked) })
		if n := atoi(number); n >= 1 && n <= len(blocks) {
			best = n - 1
		}
	}
	if best < 0 {
		return nil, errorf("there is no table %s; the file has %s", quote(asked), listQuoted(names)).setBy("sheet")
	}
	if r.preview.Sheet = names[best]; asked == "" {
		r.notes.addf("There are %d tables, one above the other or in turns. %s was taken; others to choose as the sheet are %s.",
			len(blocks), quote(names[best]), listQuoted(slices.Delete(slices.Clone(names), best, best+1)))
	}
	return g.cut(blocks[best]), nil
}

// mentions reports whether each of the names stands near the top or the left of some rows.
func (g *grid) mentions(top, end int, names []string) bool {
	missing := map[string]bool{}
	for _, name := range names {
		missing[nameKey(name)] = true
	}
	for r := top; r < min(end, top+2000) && len(missing) > 0; r++ {
		for c, k := range g.row(r) {
			if k == textCell && (r < top+30 || c < 4) {
				delete(missing, nameKey(g.cell(r, c)))
				delete(missing, nameKey(unitInBrackets.ReplaceAllString(g.cell(r, c), "")))
			}
		}
	}
	return len(missing) == 0
}

func mainSheet(grids []*grid, columns []string) *grid {
	size := func(g *grid) int {
		if g.hidden {
			return min(g.numbers, 1)
		}
		return g.numbers
	}
	bySize := slices.Clone(grids)
	slices.SortStableFunc(bySize, func(a, b *grid) int { return size(b) - size(a) })
	return bySize[max(slices.IndexFunc(bySize, func(g *grid) bool { return g.numbers > 1 && g.mentions(0, g.height(), columns) }), 0)]
}

func findSheet(grids []*grid, asked string) (best *grid) {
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
