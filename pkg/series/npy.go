package series

import (
	"encoding/binary"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/x448/float16"
)

const npyMagic = "\x93NUMPY"

// An npyArray is the layout that a .npy header declares.
type npyArray struct {
	fields        []npyField // one without a name, unless the array holds records
	itemSize      int
	rows, columns int
	fortran       bool
}

type npyField struct {
	name         string
	class        byte // NumPy's letter: f, i, u, b, m, M; anything else is skipped as text
	offset, size int
	order        binary.ByteOrder
	unit         string // of a datetime or a duration
}

var npyType = regexp.MustCompile(`^([<>|=]?)([fiubmMSUV])(\d{1,4})(?:\[(\w+)\])?$`)

// parseNPY reads NumPy's format for one array, versions 1 to 3.
func parseNPY(data []byte) (*grid, error) {
	header, body, ok := cutNPYHeader(data)
	if !ok {
		return nil, damagedNPY()
	}
	array, err := parseNPYHeader(header)
	if err != nil {
		return nil, err
	}
	if err := checkSize(array.rows, array.columns*len(array.fields)); err != nil {
		return nil, err
	}
	if items := array.rows * array.columns; items > len(body)/array.itemSize {
		return nil, errorf("the .npy file is cut short: it declares %d values and holds %d; save it again", items, len(body)/array.itemSize)
	}
	g := &grid{format: arrayFormat}
	if array.fields[0].name != "" {
		g.format = recordFormat
		for _, field := range array.fields {
			g.addName(field.name)
		}
		g.endRow(0)
	}
	for r := range array.rows {
		for c := range array.columns {
			index := r*array.columns + c
			if array.fortran {
				index = c*array.rows + r
			}
			for _, field := range array.fields {
				g.add(field.spell(body[index*array.itemSize+field.offset:][:field.size]))
			}
		}
		g.endRow(r + 1)
	}
	return g, nil
}

func damagedNPY() *Error {
	return errorf("the header of the .npy file is damaged; save the array again with numpy.save")
}

func cutNPYHeader(data []byte) (header string, body []byte, ok bool) {
	if len(data) < 12 || data[6] < 1 || data[6] > 3 {
		return "", nil, false
	}
	length, rest := uint32(binary.LittleEndian.Uint16(data[8:])), data[10:]
	if data[6] > 1 {
		length, rest = binary.LittleEndian.Uint32(data[8:]), data[12:]
	}
	if length > uint32(len(rest)) {
		return "", nil, false
	}
	return repairUTF8(string(rest[:length])), rest[length:], true
}

func parseNPYHeader(header string) (*npyArray, error) {
	d, root, err := parseDocument(header)
	if err != nil {
		return nil, damagedNPY()
	}
	descr, shape := d.member(root, "descr"), d.member(root, "shape")
	if descr == 0 || shape == 0 {
		return nil, damagedNPY()
	}
	array := &npyArray{fortran: d.scalar(d.member(root, "fortran_order")) == "True"}
	if d.elements[descr].shape == scalarShape {
		if err := array.addField("", d.scalar(descr)); err != nil {
			return nil, err
		}
	}
	for item := range d.items(descr) {
		parts := d.list(item)
		if len(parts) != 2 || len(array.fields) >= maxColumns {
			return nil, errorf("the array's records are nested or too wide; save a plain array of numbers")
		}
		if err := array.addField(d.scalar(parts[0]), d.scalar(parts[1])); err != nil {
			return nil, err
		}
	}
	if array.itemSize == 0 {
		return nil, damagedNPY()
	}
	var sides []int
	for item := range d.items(shape) {
		switch side, err := strconv.Atoi(d.scalar(item)); {
		case err != nil || side < 0:
			return nil, damagedNPY()
		case side == 0:
			return nil, errorf("the array is empty")
		case side > 1:
			sides = append(sides, min(side, MaxCells+1))
		}
	}
	if len(sides) > 2 || len(sides) == 2 && len(array.fields) > 1 {
		return nil, errorf("the array has %d dimensions; save one series, as a list or a table", len(sides))
	}
	sides = append(sides, 1, 1)
	array.rows, array.columns = sides[0], sides[1]
	return array, nil
}

func (a *npyArray) addField(name, dtype string) error {
	unusable := errorf("the array's type %s is not real numbers; convert it with astype(float) and save it again", quote(dtype))
	m := npyType.FindStringSubmatch(dtype)
	if m == nil {
		return unusable
	}
	field := npyField{name: name, class: m[2][0], offset: a.itemSize, size: atoi(m[3]), order: binary.LittleEndian, unit: m[4]}
	if m[1] == ">" {
		field.order = binary.BigEndian
	}
	switch field.class {
	case 'U':
		field.size *= 4
	case 'S', 'V':
	default:
		if !slices.Contains([]int{1, 2, 4, 8}, field.size) || field.class == 'f' && field.size == 1 {
			return unusable
		}
	}
	a.fields, a.itemSize = append(a.fields, field), a.itemSize+field.size
	return nil
}

// spell returns a value as a cell that reads back exactly.
func (f npyField) spell(raw []byte) string {
	switch f.class {
	case 'V':
		return ""
	case 'S':
		return repairUTF8(string(raw))
	case 'U':
		runes := make([]rune, len(raw)/4)
		for i := range runes {
			runes[i] = rune(f.order.Uint32(raw[4*i:]))
		}
		return string(runes)
	}
	var bits uint64
	var float float64
	switch f.size {
	case 1:
		bits = uint64(raw[0])
	case 2:
		bits = uint64(f.order.Uint16(raw))
		float = float64(float16.Frombits(uint16(bits)).Float32())
	case 4:
		bits = uint64(f.order.Uint32(raw))
		float = float64(math.Float32frombits(uint32(bits)))
	case 8:
		bits = f.order.Uint64(raw)
		float = math.Float64frombits(bits)
	}
	signed := int64(bits) << (64 - 8*f.size) >> (64 - 8*f.size)
	switch f.class {
	case 'f':
		return strconv.FormatFloat(float, 'g', -1, 64)
	case 'i':
		return strconv.FormatInt(signed, 10)
	case 'm':
		return spellDuration(signed, f.unit)
	case 'M':
		return spellDatetime(signed, f.unit)
	}
	return strconv.FormatUint(bits, 10)
}

// spellDuration spells a timedelta64 as a number with its unit, in seconds if that is finer.
func spellDuration(n int64, unit string) string {
	if n == math.MinInt64 {
		return "NaT"
	}
	if perSecond := map[string]float64{"ms": 1e3, "us": 1e6, "ns": 1e9, "ps": 1e12}[unit]; perSecond > 0 {
		return strconv.FormatFloat(float64(n)/perSecond, 'g', -1, 64) + " s"
	}
	word := map[string]string{"Y": "years", "M": "months", "W": "weeks", "D": "days", "h": "h", "m": "min", "s": "s"}[unit]
	return strconv.FormatInt(n, 10) + " " + word
}

// spellDatetime spells a datetime64, which counts units since 1970.
func spellDatetime(n int64, unit string) string {
	seconds := map[string]int64{"W": 7 * secondsPerDay, "D": secondsPerDay, "h": 3600, "m": 60, "s": 1}[unit]
	nanoseconds := map[string]int64{"ms": 1e6, "us": 1e3, "ns": 1}[unit]
	var moment time.Time
	switch {
	case n == math.MinInt64:
		return "NaT"
	case unit == "Y":
		moment = time.Date(1970+int(n), 1, 1, 0, 0, 0, 0, time.UTC)
	case unit == "M":
		moment = time.Date(1970, time.Month(1+n), 1, 0, 0, 0, 0, time.UTC)
	case seconds > 0:
		moment = time.Unix(n*seconds, 0)
	case nanoseconds > 0:
		moment = time.Unix(n/(1e9/nanoseconds), n%(1e9/nanoseconds)*nanoseconds)
	default:
		return strconv.FormatInt(n, 10)
	}
	return moment.UTC().Format("2006-01-02 15:04:05.999999999")
}
