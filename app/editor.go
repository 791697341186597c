//go:build js

package app

import (
	"html"
	"strings"
	"syscall/js"
	"unicode"
	"unicode/utf16"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

const (
	editorID = "model-file"
	indent   = "  "
)

// editorMarkup is a text area whose letters are transparent, over a copy in
// colour. Typing, undo and screen readers thus stay the browser's own.
const editorMarkup = `<div class="editor"><div id="mirror" aria-hidden="true"></div>` +
	`<textarea id="` + editorID + `" maxlength="100000" spellcheck="false" autocapitalize="off" autocomplete="off" aria-label="Model file"` +
	` aria-describedby="model-file-state editor-keys" aria-autocomplete="list" aria-controls="completions"></textarea>` +
	`<ul id="completions" role="listbox" aria-label="Completions" hidden></ul></div>`

// An editor works on its elements directly, since a key must be answered before the browser acts on it.
type editor struct {
	wrong place
	completing
	// holdsTab is set once the user has typed or clicked, so that one who only tabs through is not caught.
	holdsTab bool
}

// A place is a run of characters on a line, all counted from 1. Line 0 is nowhere.
type place struct{ line, from, to int }

// listen calls changed with each new text.
func (e *editor) listen(changed func(text string)) {
	handle := func(kind string, f func(event js.Value)) {
		browser.Listen(js.Global().Get("document"), kind, func(event js.Value) {
			if event.Get("target").Equal(element(editorID)) {
				f(event)
			}
		})
	}
	handle("input", func(event js.Value) {
		e.wrong, e.holdsTab = place{}, true
		e.offer(event.Get("inputType").Equal(js.ValueOf("insertText")) && !e.inserting, false)
		changed(element(editorID).Get("value").String())
	})
	handle("keydown", func(event js.Value) {
		if !event.Get("isComposing").Truthy() && e.press(event) {
			event.Call("preventDefault")
		}
	})
	handle("pointerdown", func(js.Value) { e.holdsTab = true; e.offer(false, false) })
	handle("focusout", func(js.Value) { e.holdsTab = false; e.offer(false, false) })
	e.listenToList()
}

// show brings the editor up to date with the analysis.
func (e *editor) show(text string, wrong place) {
	area := element(editorID)
	if !area.Truthy() {
		return
	}
	area.Call("setAttribute", "aria-invalid", wrong.line > 0)
	replaced := area.Get("value").String() != text
	if replaced {
		area.Set("value", text)
		e.completing = completing{}
	}
	if replaced || wrong != e.wrong || !element("mirror").Get("firstChild").Truthy() {
		e.wrong = wrong
		e.paint()
	}
}

// press answers a key, and tells whether the browser should leave it alone.
func (e *editor) press(event js.Value) bool {
	key, shift := event.Get("key").String(), event.Get("shiftKey").Truthy()
	switch {
	case key == " " && event.Get("ctrlKey").Truthy():
		e.offer(true, true)
	case event.Get("ctrlKey").Truthy() || event.Get("metaKey").Truthy() || event.Get("altKey").Truthy():
		return false
	case len(e.choices) > 0 && e.choose(key):
	case key == "Escape":
		e.holdsTab = false
	case key == "Tab" && e.holdsTab:
		e.shiftLines(shift)
	case key == "Enter":
		text, start, end := selection()
		e.replace(start, end, "\n"+syntax.Indent(text, start))
	default:
		return false
	}
	return true
}

// shiftLines indents the selected lines, or takes an indent away.
func (e *editor) shiftLines(back bool) {
	text, start, end := selection()
	first := strings.LastIndexByte(text[:start], '\n') + 1
	last := first + len(text[first:end])
	if rest, _, _ := strings.Cut(text[end:], "\n"); end == start || text[end-1] != '\n' {
		last += len(rest)
	}
	var shifted strings.Builder
	for line := range strings.Lines(text[first:last]) {
		if back {
			shifted.WriteString(strings.TrimPrefix(strings.TrimPrefix(line, " "), " "))
		} else {
			shifted.WriteString(indent + line)
		}
	}
	if first == last && !back {
		shifted.WriteString(indent)
	}
	e.replace(first, last, shifted.String())
	if from := first; start == end {
		from = max(first, start+shifted.Len()-(last-first))
		selectBytes(from, from)
	} else {
		selectBytes(from, first+shifted.Len())
	}
}

// replace changes a range of bytes as typing would, so that the browser can undo it.
func (e *editor) replace(start, end int, text string) {
	selectBytes(start, end)
	e.inserting = true
	js.Global().Get("document").Call("execCommand", "insertText", false, text)
	e.inserting = false
}

// selection returns the editor's text and the bytes that are selected. The browser counts in UTF-16.
func selection() (text string, start, end int) {
	area := element(editorID)
	text = area.Get("value").String()
	units := utf16.Encode([]rune(text))
	bytesBefore := func(property string) int {
		return len(string(utf16.Decode(units[:min(area.Get(property).Int(), len(units))])))
	}
	return text, bytesBefore("selectionStart"), bytesBefore("selectionEnd")
}

func selectBytes(start, end int) {
	area := element(editorID)
	text := area.Get("value").String()
	units := func(bytes int) int { return len(utf16.Encode([]rune(text[:min(bytes, len(text))]))) }
	area.Call("setSelectionRange", units(start), units(end))
}

// paint writes the coloured copy: a block for each line, and a span for each run of one class.
func (e *editor) paint() {
	text := element(editorID).Get("value").String()
	classes := make([]string, len(text))
	for _, span := range syntax.Highlight(text) {
		for i := span.Start; i < span.End; i++ {
			classes[i] = string(span.Kind)
		}
	}
	var out strings.Builder
	offset := 0
	for number, line := range strings.Split(text, "\n") {
		wrong, class, column := number+1 == e.wrong.line, "", 0
		if wrong {
			out.WriteString(`<div class="wrong"><span>`)
		} else {
			out.WriteString(`<div><span>`)
		}
		for i, r := range line {
			next := classes[offset+i]
			if column++; wrong && column >= e.wrong.from && column < e.wrong.to {
				next += " underlined"
			}
			if len(e.choices) > 0 && offset+i == e.start {
				next += " completed"
			}
			if next != class {
				class = next
				out.WriteString(`</span><span class="` + class + `">`)
			}
			out.WriteString(html.EscapeString(string(r)))
		}
		out.WriteString("</span>")
		if len(e.choices) > 0 && offset+len(line) == e.start {
			out.WriteString(`<span class="completed"></span>`)
		}
		out.WriteString("</div>")
		offset += len(line) + 1
	}
	element("mirror").Set("innerHTML", out.String())
}

func isWordPart(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
