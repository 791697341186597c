package series

import (
	"encoding/json"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxDepth bounds the nesting of lists and objects.
const maxDepth = 32

// A document is parsed JSON, or the like of it that Python and R print. It has
// its own parser because encoding/json refuses NaN, which Python writes for a
// gap, and forgets the order of an object's members.
type document struct {
	text     string
	at       int
	elements []element // in the order of the text; an object's keys alternate with its values
}

type element struct {
	shape      shape
	start, end int32 // of a scalar, in the text
	next       int32 // the first element after this one and its items
}

type shape uint8

const (
	scalarShape shape = iota
	listShape
	objectShape
)

var (
	literalStart = regexp.MustCompile(`^(?:[\w.]+\s*(?:<-\s*\S|=\s*(?:\[|c\())|\{\s*(?:["'}/]|\w+\s*:|$)|(?:c|structure|(?:np\.)?array)\(|\[\s*(?:[\[{"'\d.+\]/-]|(?i:null|nan|none|true|false)|$))`)
	consoleStart = regexp.MustCompile(`^\[\d+,?\] +\S`)
	assignment   = regexp.MustCompile(`^"?([\w.]+)"?\s*(?:<-|=)`)
)

// isLiteral reports whether text starts like JSON, or like a list in Python or R.
func isLiteral(text string) bool {
	d := document{text: text}
	d.skipSpace()
	head := d.ahead()
	return literalStart.MatchString(head) && !consoleStart.MatchString(head)
}

func (d *document) ahead() string { return d.text[d.at:min(len(d.text), d.at+200)] }

// parseDocument parses text, and says where its root is. Several values in a row,
// as in JSON Lines, make a list, and assignments make an object.
func parseDocument(text string) (d *document, root int, err error) {
	d = &document{text: text, elements: []element{{shape: listShape}}}
	marks := strings.Count(text, ",") + strings.Count(text, ":") + strings.Count(text, "{") + strings.Count(text, "[")
	d.elements = slices.Grow(d.elements, min(marks+1, MaxCells)) // each mark stands before an element
	d.skipSpace()
	named := assignment.MatchString(d.ahead())
	values := 0
	for ; d.at < len(text); values++ {
		if named {
			m := assignment.FindStringSubmatchIndex(d.ahead())
			if m == nil {
				return nil, 0, d.errorf("expected NAME <- VALUE")
			}
			d.addScalar(d.at+m[2], d.at+m[3])
			d.at += m[1]
		}
		if err := d.parseValue(1); err != nil {
			return nil, 0, err
		}
		d.skipSpace()
		d.accept(",", ";")
		d.skipSpace()
	}
	d.elements[0].next = int32(len(d.elements))
	if named {
		d.elements[0].shape = objectShape
	} else if values == 1 {
		root = 1
	}
	return d, root, nil
}

// skipSpace passes white space, comments, prompts and code fences.
func (d *document) skipSpace() {
	for d.at < len(d.text) && strings.IndexByte(" \t\n/#`>", d.text[d.at]) >= 0 {
		d.at = len(d.text) - len(strings.TrimLeft(d.text[d.at:], " \t\n"))
		if !d.accept("//", "#", "```", ">>>") {
			return
		}
		_, rest, _ := strings.Cut(d.text[d.at:], "\n")
		d.at = len(d.text) - len(rest)
	}
}

func (d *document) accept(tokens ...string) bool {
	for _, token := range tokens {
		if strings.HasPrefix(d.text[d.at:], token) {
			d.at += len(token)
			return true
		}
	}
	return false
}

func (d *document) addScalar(start, end int) {
	d.elements = append(d.elements, element{scalarShape, int32(start), int32(end), int32(len(d.elements) + 1)})
}

func (d *document) parseValue(depth int) error {
	if depth > maxDepth {
		return d.errorf("lists are nested more than %d deep; save the series as a plain list or table", maxDepth)
	}
	d.skipSpace()
	switch {
	case d.at < len(d.text) && (isDigit(d.text[d.at]) || d.text[d.at] == '-'): // by far the most values
	case d.accept("["):
		return d.parseItems(listShape, "]", depth)
	case d.accept("{"):
		return d.parseItems(objectShape, "}", depth)
	case d.accept("(", "c("):
		return d.parseItems(listShape, ")", depth)
	case d.accept("array(", "np.array(", "np.float64(", "np.int64(", "structure("):
		if err := d.parseValue(depth + 1); err != nil {
			return err
		}
		return d.skipAttributes()
	}
	return d.parseScalar()
}

// skipAttributes passes what follows the values in a call, such as NumPy's dtype.
func (d *document) skipAttributes() error {
	for open := 1; d.at < len(d.text); d.at++ {
		switch c := d.text[d.at]; {
		case d.accept("dim", "Dim"):
			return d.errorf("this is a matrix in R's own notation; save it with write.csv")
		case c == '(':
			open++
		case c == ')':
			if open--; open == 0 {
				d.at++
				return nil
			}
		}
	}
	return d.errorf("a ) is missing; the file may be cut short")
}

func (d *document) parseScalar() error {
	start := d.at
	if d.accept(`"`, "'") {
		for ; d.at < len(d.text) && d.text[d.at] != d.text[start]; d.at++ {
			if d.text[d.at] == '\\' {
				d.at++
			}
		}
		if d.at >= len(d.text) {
			d.at = start
			return d.errorf("this quote is never closed; the file may be cut short")
		}
		d.at++
		d.addScalar(start, d.at)
		return nil
	}
	length := lengthBefore(d.text[start:], " \t\n,:;[]{}()\"")
	switch word := d.text[start : start+length]; {
	case start == len(d.text):
		return d.errorf("the text ends inside a list or an object; the file may be cut short")
	case word == "":
		return d.errorf("expected a value, not %s; correct the file there", quote(d.text[start:start+1]))
	case word == "...":
		return d.errorf(`"..." stands for values that a console left out; save the whole series to a file`)
	case strings.HasPrefix(d.text[start+length:], "("):
		return d.errorf("%s is code, not data; save the series as CSV or JSON", quote(word+"(…)"))
	}
	d.at += length
	d.addScalar(start, d.at)
	return nil
}

// parseItems reads up to closer. A list has commas throughout or, as NumPy prints it, nowhere.
func (d *document) parseItems(s shape, closer string, depth int) error {
	self := len(d.elements)
	d.elements = append(d.elements, element{shape: s})
	commas, bare := false, false
	for d.skipSpace(); !d.accept(closer); d.skipSpace() {
		if (commas || s == objectShape) && bare && d.at < len(d.text) {
			return d.errorf("a comma is missing before this point; correct the file there")
		}
		if s == objectShape {
			if err := d.parseScalar(); err != nil {
				return err
			}
			if d.skipSpace(); !d.accept(":") {
				return d.errorf("expected a colon after the name; correct the file there")
			}
		}
		if err := d.parseValue(depth + 1); err != nil {
			return err
		}
		if d.skipSpace(); d.accept(",") {
			commas = true
		} else {
			bare = true
		}
	}
	d.elements[self].next = int32(len(d.elements))
	return nil
}

func (d *document) errorf(format string, args ...any) *Error {
	before := d.text[:d.at]
	err := errorOnLine(1+strings.Count(before, "\n"), format, args...)
	err.Column = 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return err
}

// scalar returns a scalar's text without its quotes, and nothing for a list or an object.
func (d *document) scalar(n int) string {
	raw := d.text[d.elements[n].start:d.elements[n].end]
	if len(raw) < 2 || raw[0] != '"' && raw[0] != '\'' {
		if digits, isInteger := strings.CutSuffix(raw, "L"); isInteger && allDigits(digits) {
			return digits // R's 5L
		}
		return raw
	}
	var unescaped string
	if strings.Contains(raw, `\`) && json.Unmarshal([]byte(raw), &unescaped) == nil {
		return unescaped
	}
	return raw[1 : len(raw)-1]
}

// items yields the elements directly inside n.
func (d *document) items(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for item := n + 1; item < int(d.elements[n].next) && yield(item); {
			item = int(d.elements[item].next)
		}
	}
}

// list returns the elements directly inside n.
func (d *document) list(n int) []int {
	return slices.AppendSeq(make([]int, 0, d.length(n)), d.items(n))
}

// members yields the keys and values of an object.
func (d *document) members(n int) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for key := n + 1; d.elements[n].shape == objectShape && key < int(d.elements[n].next) && yield(d.scalar(key), key+1); {
			key = int(d.elements[key+1].next)
		}
	}
}

// member returns the value of an object's key, or 0.
func (d *document) member(n int, key string) int {
	for name, value := range d.members(n) {
		if name == key {
			return value
		}
	}
	return 0
}

func (d *document) length(n int) (items int) {
	for range d.items(n) {
		items++
	}
	return items
}
