//go:build js

package app

import (
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
	"syscall/js"
	"unicode/utf8"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/pkg/modelfile/syntax"
)

// completing is the editor's list of words that could stand at the caret.
type completing struct {
	choices []syntax.Completion
	chosen  int
	// start is the byte at which the word begins.
	start int
	// inserting is set while the editor itself types.
	inserting bool
}

// offer opens the list or closes it, and paints the text. Unasked it opens only
// inside a word that is not yet whole, so that Enter after a name ends the line.
func (e *editor) offer(open, asked bool) {
	if !element(editorID).Truthy() {
		return
	}
	e.choices, e.chosen = nil, 0
	if text, _, caret := selection(); open {
		last, _ := utf8.DecodeLastRuneInString(text[:caret])
		start, choices := syntax.Complete(text, caret)
		whole := slices.ContainsFunc(choices, func(c syntax.Completion) bool { return strings.TrimRight(c.Text, "(: ") == text[start:caret] })
		if asked || isWordPart(last) && start < caret && !whole {
			e.start, e.choices = start, choices
		}
	}
	e.paint()
	e.list()
}

func (e *editor) list() {
	list, area := element("completions"), element(editorID)
	var items strings.Builder
	for i, c := range e.choices {
		about, isUsage := strings.CutPrefix(c.About, c.Text)
		if !isUsage {
			about = " " + about
		}
		fmt.Fprintf(&items, `<li id="completion-%d" role="option" aria-selected="%t"><code>%s</code><span>%s</span></li>`,
			i, i == e.chosen, html.EscapeString(c.Text), html.EscapeString(about))
	}
	list.Set("innerHTML", items.String())
	word := element("mirror").Call("querySelector", ".completed")
	if list.Set("hidden", !word.Truthy()); !word.Truthy() {
		area.Call("removeAttribute", "aria-activedescendant")
		return
	}
	id := fmt.Sprint("completion-", e.chosen)
	area.Call("setAttribute", "aria-activedescendant", id)
	box, at := area.Call("getBoundingClientRect"), word.Call("getBoundingClientRect")
	left := min(at.Get("left").Float(), box.Get("right").Float()-list.Get("offsetWidth").Float())
	moveTo(list, max(0, left-box.Get("left").Float()), at.Get("bottom").Float()-box.Get("top").Float()+2)
	element(id).Call("scrollIntoView", map[string]any{"block": "nearest"})
}

// choose answers a key while the list is open, and tells whether it took it.
func (e *editor) choose(key string) bool {
	switch key {
	case "ArrowDown":
		e.chosen = (e.chosen + 1) % len(e.choices)
		e.list()
	case "ArrowUp":
		e.chosen = (e.chosen + len(e.choices) - 1) % len(e.choices)
		e.list()
	case "Enter", "Tab":
		e.accept(e.chosen)
	case "Escape":
		e.offer(false, false)
	case "ArrowLeft", "ArrowRight", "Home", "End", "PageUp", "PageDown":
		e.offer(false, false)
		return false
	default:
		return false
	}
	return true
}

func (e *editor) accept(index int) {
	_, _, caret := selection()
	e.replace(e.start, caret, e.choices[index].Text)
}

func (e *editor) listenToList() {
	browser.Listen(js.Global().Get("document"), "mousedown", func(event js.Value) {
		if !closest(event, "#completions").Truthy() {
			return
		}
		event.Call("preventDefault") // keeps the focus in the text
		if item := closest(event, "li"); item.Truthy() {
			index, _ := strconv.Atoi(strings.TrimPrefix(item.Get("id").String(), "completion-")) // list wrote it
			e.accept(index)
		}
	})
}
