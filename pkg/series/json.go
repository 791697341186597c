package series

import (
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
)

// maxTables bounds the tables that are looked for in one document.
const maxTables = 100

// A tableFinder turns the lists and objects of a document into grids, which
// are named by their paths and chosen among as a workbook's sheets are.
type tableFinder struct {
	*document
	grids []*grid
	cells int
	err   error
}

// A field is a named column of a document's elements, in which 0 is an absent value.
type field struct {
	name     string
	elements []int
}

func parseJSON(text string) ([]*grid, error) {
	d, root, err := parseDocument(text)
	if err != nil {
		return nil, err
	}
	f := &tableFinder{document: d}
	f.find(root, "")
	return f.grids, f.err
}

func (f *tableFinder) find(n int, path string) {
	if f.err != nil || len(f.grids) >= maxTables {
		return
	}
	switch {
	case f.elements[n].shape == objectShape:
		f.findInObject(n, path)
	case f.elements[n].shape == scalarShape:
	case f.isListOf(n, scalarShape):
		f.addFields(path, []field{{lastKey(path), f.list(n)}})
	case f.isMatrix(n):
		f.addMatrix(n, path)
	case f.isListOf(n, objectShape) && !f.holdsLists(n):
		f.addFields(path, f.recordFields(f.list(n)))
	default:
		for i, item := range f.list(n) {
			if f.elements[item].shape != scalarShape {
				f.find(item, subPath(path, strconv.Itoa(i+1)))
			}
		}
	}
}

func subPath(path, key string) string {
	return strings.TrimPrefix(path+"/"+wording.Shortened(key, 60), "/")
}

func lastKey(path string) string { return path[strings.LastIndexByte(path, '/')+1:] }

// isListOf reports whether n is a list of one shape. A null may stand for a whole record.
func (f *tableFinder) isListOf(n int, s shape) bool {
	found := false
	for item := range f.items(n) {
		if f.elements[item].shape == s {
			found = true
		} else if f.scalar(item) != "null" {
			return false
		}
	}
	return found && f.elements[n].shape == listShape
}

func (f *tableFinder) isMatrix(n int) bool {
	for item := range f.items(n) {
		if f.elements[item].shape == listShape && !f.isListOf(item, scalarShape) {
			return false
		}
	}
	return f.isListOf(n, listShape)
}

// holdsLists tells a few objects that each wrap a series from a list of records.
func (f *tableFinder) holdsLists(n int) bool {
	records := f.length(n)
	for inner := n + 2; inner < int(f.elements[n+1].next); inner++ {
		if f.elements[inner].shape == listShape && f.length(inner) > max(records, 4) {
			return true
		}
	}
	return false
}

func (f *tableFinder) findInObject(n int, path string) {
	if fields := f.splitFields(n); fields != nil {
		f.addFields(path, fields)
		return
	}
	if f.isKeyedByTime(n) {
		var keys, values []int
		for _, value := range f.members(n) {
			keys, values = append(keys, value-1), append(values, value)
		}
		f.addFields(path, append([]field{{"index", keys}}, f.recordFields(values)...))
		return
	}
	// Lists of one length make a table, as in Stan's data; so do objects keyed by time.
	var lengths, keyed []int
	byLength := map[int][]field{}
	for key, value := range f.members(n) {
		var fields []field
		switch {
		case f.isListOf(value, scalarShape):
			fields = []field{{key, f.list(value)}}
		case f.isMatrix(value) && f.kindOf(value+2) != textCell:
			fields = f.matrixFields(key, value, f.length(value+1) > f.length(value))
		case f.isKeyedByTime(value) && f.elements[value+2].shape == scalarShape:
			keyed = append(keyed, value)
		default:
			f.find(value, subPath(path, key))
		}
		if len(fields) > 0 {
			length := len(fields[0].elements)
			if byLength[length] == nil {
				lengths = append(lengths, length)
			}
			byLength[length] = append(byLength[length], fields...)
		}
	}
	for _, length := range lengths {
		f.addFields(subPath(path, byLength[length][0].name), byLength[length])
	}
	if len(keyed) > 0 {
		f.addFields(subPath(path, f.scalar(keyed[0]-1)), f.keyedFields(keyed))
	}
}

func (f *tableFinder) kindOf(n int) kind {
	if n >= len(f.elements) {
		return emptyCell
	}
	return classify(trimCell(f.scalar(n)))
}

// isKeyedByTime reports whether n is an object whose keys are all numbers or dates.
func (f *tableFinder) isKeyedByTime(n int) bool {
	keys := 0
	for _, value := range f.members(n) {
		if keys++; !f.kindOf(value - 1).isValue() {
			return false
		}
	}
	return keys > 1
}

// splitFields reads names that stand apart from their values: in "values", a
// list for each column, as dire writes, or in "data", one for each row, as pandas does.
func (f *tableFinder) splitFields(n int) []field {
	names, values, byColumn := f.member(n, "columns"), f.member(n, "values"), true
	if values == 0 {
		values, byColumn = f.member(n, "data"), false
	}
	if names == 0 || values == 0 || !f.isListOf(names, scalarShape) || !f.isMatrix(values) {
		return nil
	}
	fields := f.matrixFields("", values, byColumn && f.length(values) == f.length(names))
	if len(fields) != f.length(names) {
		return nil
	}
	for i, name := range f.list(names) {
		fields[i].name = f.scalar(name)
	}
	if index := f.member(n, "index"); index != 0 && f.isListOf(index, scalarShape) {
		fields = append([]field{{"index", f.list(index)}}, fields...)
	}
	return fields
}

// matrixFields returns the columns of a list of lists, named key[1], key[2] and so on.
func (f *tableFinder) matrixFields(key string, n int, byColumn bool) (fields []field) {
	for i, item := range f.list(n) {
		for j, cell := range f.list(item) {
			c, r := j, i
			if byColumn {
				c, r = i, j
			}
			for len(fields) <= c {
				fields = append(fields, field{name: wording.Shortened(key, 60) + "[" + strconv.Itoa(len(fields)+1) + "]"})
			}
			f.set(&fields[c], r, cell)
		}
	}
	if len(fields) == 1 {
		fields[0].name = key
	}
	return fields
}

// set puts an element in row r of a field, unless the tables have grown too large.
func (f *tableFinder) set(column *field, r, element int) {
	if missing := r + 1 - len(column.elements); missing > 0 {
		if !f.spend(missing) {
			return
		}
		column.elements = append(column.elements, make([]int, missing)...)
	}
	column.elements[r] = element
}

func (f *tableFinder) spend(cells int) bool {
	if f.err == nil {
		f.cells += cells
		f.err = checkSize(f.cells/2, 1) // a cell is counted in its field and again in its grid
	}
	return f.err == nil
}

// recordFields returns a field for each key of the records, nested ones included.
func (f *tableFinder) recordFields(records []int) (fields []field) {
	positions := map[string]int{}
	var visit func(r, n int, name string)
	visit = func(r, n int, name string) {
		switch f.elements[n].shape {
		case objectShape:
			for key, value := range f.members(n) {
				visit(r, value, strings.TrimPrefix(wording.Shortened(name, 100)+"."+key, "."))
			}
		case listShape:
			for i, item := range f.list(n) {
				visit(r, item, wording.Shortened(name, 100)+"["+strconv.Itoa(i+1)+"]")
			}
		case scalarShape:
			if _, known := positions[name]; !known {
				positions[name] = len(fields)
				fields = append(fields, field{name: name})
			}
			f.set(&fields[positions[name]], r, n)
		}
	}
	for r, record := range records {
		visit(r, record, "")
	}
	if len(fields) > 0 && len(fields[0].elements) < len(records) {
		f.set(&fields[0], len(records)-1, 0) // empty records at the end are gaps too
	}
	return fields
}

// keyedFields joins objects that map times to values, as pandas writes columns.
func (f *tableFinder) keyedFields(objects []int) []field {
	fields := []field{{name: "index"}}
	rows := map[string]int{}
	for _, object := range objects {
		column := field{name: f.scalar(object - 1)}
		for key, value := range f.members(object) {
			if _, known := rows[key]; !known {
				rows[key] = len(rows)
				f.set(&fields[0], rows[key], value-1)
			}
			f.set(&column, rows[key], value)
		}
		fields = append(fields, column)
	}
	return fields
}

func (f *tableFinder) addFields(path string, fields []field) {
	rows := 0
	for _, column := range fields {
		rows = max(rows, len(column.elements))
	}
	if f.err == nil {
		f.err = checkSize(rows, len(fields))
	}
	if len(f.grids) >= maxTables || !f.spend(rows*len(fields)) {
		return
	}
	g := &grid{name: path, format: recordFormat}
	g.reserve(rows+1, (rows+1)*len(fields))
	for _, column := range fields {
		g.addName(column.name)
	}
	g.endRow(0)
	for r := range rows {
		for _, column := range fields {
			if r < len(column.elements) {
				g.add(f.scalar(column.elements[r]))
			} else {
				g.add("")
			}
		}
		g.endRow(r + 1)
	}
	f.keep(g)
}

func (f *tableFinder) addMatrix(n int, path string) {
	g := &grid{name: path, format: arrayFormat}
	for item := range f.items(n) {
		for cell := range f.items(item) {
			g.add(f.scalar(cell))
		}
		if f.elements[item].shape == scalarShape {
			g.add("null")
		}
		g.endRow(g.height() + 1)
	}
	f.keep(g)
}

func (f *tableFinder) keep(g *grid) {
	if g.numbers > 0 {
		f.grids = append(f.grids, g)
	}
}
