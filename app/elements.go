//go:build js

package app

import (
	"strings"
	"syscall/js"
	"unicode"
	"unicode/utf8"

	"github.com/maxence-charriere/go-app/v9/pkg/app"
)

// when holds an element's place while it is absent. go-app matches children by
// position, and would otherwise rebuild those after it, focus and all.
func when(condition bool, ui func() app.UI) app.UI {
	if !condition {
		return app.Text("")
	}
	return ui()
}

func each[T any](items []T, ui func(int, T) app.UI) app.UI {
	return app.Range(items).Slice(func(i int) app.UI { return ui(i, items[i]) })
}

var handlers int

// on returns the arguments of go-app's On methods. go-app keeps an old handler
// that has the same code and scope, so each closure gets a scope of its own.
func on(handle func(event js.Value)) (app.EventHandler, any) {
	handlers++
	return func(_ app.Context, e app.Event) { handle(app.JSValue(e.Value)) }, handlers
}

func stack(children ...app.UI) app.HTMLDiv { return app.Div().Class("stack").Body(children...) }

func tight(children ...app.UI) app.HTMLDiv { return stack(children...).Class("tight") }

func row(children ...app.UI) app.HTMLDiv { return app.Div().Class("row").Body(children...) }

func columns(children ...app.UI) app.HTMLDiv { return app.Div().Class("columns").Body(children...) }

func grid(children ...app.UI) app.HTMLDiv { return app.Div().Class("grid").Body(children...) }

func hint(text string) app.HTMLP { return app.P().Class("hint").Body(prose(text)) }

func badge(tone, text string) app.HTMLSpan { return app.Span().Class("badge", tone).Text(text) }

func placeholder(text string) app.UI {
	return app.Div().Class("drawing hint").Aria("busy", true).Text(text)
}

// prose shows text, with what stands between backticks as code.
func prose(text string) app.UI {
	parts := strings.Split(text, "`")
	if len(parts)%2 == 0 { // the last backtick opens nothing
		last := len(parts) - 1
		parts = append(parts[:last-1], parts[last-1]+"`"+parts[last])
	}
	return each(parts, func(i int, part string) app.UI {
		if i%2 == 1 {
			return app.Code().Text(part)
		}
		return app.Text(part)
	})
}

func card(id, title string, children ...app.UI) app.HTMLSection {
	return app.Section().ID(id).TabIndex(-1).Class("card").Body(append([]app.UI{app.H2().Text(title)}, children...)...)
}

// step is a card with a number.
func step(id, title string, children ...app.UI) app.UI {
	return card(id, title, children...).Class("step")
}

// lazilyFolded is a fold whose content is made, and its figures drawn, only while it is open.
func (p *page) lazilyFolded(id, title string, content func() app.UI) app.UI {
	return folded(title, when(p.opened[id], content)).ID(id).Open(p.opened[id]).OnToggle(p.rememberFold(id))
}

func (p *page) rememberFold(id string) (app.EventHandler, any) {
	return on(func(event js.Value) { p.opened[id] = event.Get("target").Get("open").Bool() })
}

func folded(title string, children ...app.UI) app.HTMLDetails {
	return app.Details().Body(app.Summary().Text(title), stack(children...))
}

func button(label string, press func()) app.HTMLButton {
	return app.Button().Type("button").Text(label).OnClick(on(func(js.Value) { press() }))
}

// toggle is a button that opens the panel with its ID in place of the open one, or closes it.
func toggle(id, label, open string, set func(open string)) app.UI {
	return button(label, func() {
		if open == id {
			set("")
		} else {
			set(id)
		}
	}).ID(id).Aria("expanded", open == id)
}

// guarded is a button that is disabled while there is an obstacle, and says which.
func guarded(id, label, obstacle string, press func()) app.UI {
	return row(
		button(label, press).ID(id).Disabled(obstacle != "").Aria("describedby", id+"-obstacle"),
		hint(obstacle).ID(id+"-obstacle"),
	)
}

// A term is a word of the page with its meaning, which goes on from it.
type term struct{ word, meaning string }

func explained(terms ...term) app.UI {
	return app.P().Class("hint").Body(each(terms, func(_ int, t term) app.UI {
		return app.Span().Body(app.Strong().Text(t.word), app.Text(" "+t.meaning+" "))
	}))
}

// The tones of a message or a badge.
const (
	neutral = ""
	accent  = "accent"
	good    = "good"
	warning = "warning"
	failure = "error"
)

// message shows text, if there is any.
func message(tone, text string) app.UI {
	return when(text != "", func() app.UI {
		m := app.P().Class("message", tone).Body(prose(sentence(text)))
		if tone == failure {
			m.Role("alert")
		}
		return m
	})
}

// sentence turns a Go error's text into prose.
func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	word, _, _ := strings.Cut(text, " ")
	// A name, such as a file's or a parameter's, keeps its case.
	if first < utf8.RuneSelf && !strings.ContainsAny(word, "._-:0123456789") {
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if strings.TrimRight(text, ".?!") == text {
		text += "."
	}
	return text
}

func errorText(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

// table returns a named table that scrolls sideways on a narrow screen.
func table(name, class string, heads []app.UI, rows ...app.UI) app.HTMLDiv {
	return app.Div().Class("scroll").TabIndex(0).Body(
		app.Table().Class(class).Aria("label", name).Body(
			app.THead().Body(app.Tr().Body(heads...)),
			app.TBody().Body(rows...),
		),
	)
}

func heads(titles ...string) []app.UI {
	cells := make([]app.UI, len(titles))
	for i, title := range titles {
		cells[i] = app.Th().Scope("col").Text(title)
	}
	return cells
}
