//go:build js

package app

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/browser"
)

// A mistake is text that a field refused. It stays on screen and holds back a
// run, so that no other value is used in its place unnoticed.
type mistake struct{ label, text, reason string }

// A field is a labelled control.
type field struct {
	id, label, about string
	// placeholder shows the value that an empty field stands for.
	placeholder string
}

func (f field) around(control app.UI, refusal string) app.HTMLDiv {
	note := app.P().ID(f.id + "-note").Class("hint").Body(prose(f.about))
	if refusal != "" {
		note = app.P().ID(f.id + "-note").Class("mistake").Role("alert").Body(prose(sentence(refusal)))
	}
	return app.Div().Class("field").Body(app.Label().For(f.id).Text(f.label), control, note)
}

func (p *page) textField(f field, text string, set func(string) error) app.HTMLDiv {
	typed, refused := p.mistakes[f.id]
	if refused {
		text = typed.text
	}
	input := app.Input().ID(f.id).Type("text").Value(text).Placeholder(f.placeholder).
		Attr("autocomplete", "off").Attr("spellcheck", "false").Aria("invalid", refused).Aria("describedby", f.id+"-note").
		OnChange(on(func(event js.Value) {
			text := strings.TrimSpace(event.Get("target").Get("value").String())
			delete(p.mistakes, f.id)
			if err := set(text); err != nil {
				p.mistakes[f.id] = mistake{f.label, text, err.Error()}
			}
		}))
	return f.around(input, typed.reason)
}

// numberField shows a value that an empty field resets to usual.
func (p *page) numberField(f field, value, usual float64, set func(float64)) app.UI {
	f.placeholder = brief(usual)
	shown := plain(value)
	if value == usual {
		shown = f.placeholder
	}
	return p.textField(f, shown, func(text string) error {
		number, err := usual, error(nil)
		if text != "" && text != f.placeholder {
			number, err = parseNumber(text)
		}
		if err == nil {
			set(number)
		}
		return err
	})
}

// countField shows a whole number. An empty field stands for 0.
func (p *page) countField(f field, value, least, most int, set func(int)) app.UI {
	text := ""
	if value != 0 {
		text = strconv.Itoa(value)
	}
	return p.textField(f, text, func(text string) error {
		count, err := strconv.Atoi(text)
		if text != "" && (err != nil || count < least || count > most) {
			return fmt.Errorf("give a whole number from %s to %s", wording.Grouped(least), wording.Grouped(most))
		}
		set(count)
		return nil
	})
}

func (p *page) seedField(f field, seed uint64, set func(uint64)) app.UI {
	return p.textField(f, strconv.FormatUint(seed, 10), func(text string) error {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return errors.New("give a whole number, 0 or more")
		}
		set(seed)
		return nil
	})
}

func parseNumber(text string) (float64, error) {
	number, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, errors.New("give a number, such as 0.5")
	}
	return number, nil
}

// An option is one choice of a select.
type option struct{ value, label string }

func plainOptions(names []string) []option {
	options := make([]option, len(names))
	for i, name := range names {
		options[i] = option{name, name}
	}
	return options
}

func selectField(f field, options []option, value string, set func(string)) app.HTMLDiv {
	control := app.Select().ID(f.id).Aria("describedby", f.id+"-note").
		OnChange(on(func(event js.Value) {
			target := event.Get("target")
			chosen := target.Get("value").String()
			set(chosen)
			if chosen != value && f.placeholder != "" {
				target.Set("value", value)
			}
		}))
	// With a placeholder it is a menu of actions, which springs back.
	if f.placeholder != "" {
		options = append([]option{{value, f.placeholder}}, options...)
	}
	return f.around(control.Body(each(options, func(_ int, o option) app.UI {
		return app.Option().Value(o.value).Selected(o.value == value).Text(o.label)
	})), "")
}

func checkInput(id string, checked bool, set func(bool)) app.HTMLInput {
	return app.Input().ID(id).Type("checkbox").Checked(checked).
		OnChange(on(func(event js.Value) { set(event.Get("target").Get("checked").Bool()) }))
}

func checkbox(id, label string, checked bool, set func(bool)) app.UI {
	return app.Label().Class("check").Body(checkInput(id, checked, set), app.Text(label))
}

func toggleSwitch(id, label string, checked, disabled bool, set func(bool)) app.UI {
	return app.Label().Class("check switch").Body(checkInput(id, checked, set).Role("switch").Disabled(disabled), app.Text(label))
}

// picker is a file input that looks like a button.
func picker(id, name, label string, multiple bool, take func(files []js.Value)) app.UI {
	return app.Label().Class("picker").Body(
		app.Text(label),
		app.Input().ID(id).Type("file").Multiple(multiple).Aria("label", name).OnChange(on(func(event js.Value) {
			input := event.Get("target")
			if files := listed(input.Get("files")); len(files) > 0 {
				take(files)
			}
			input.Set("value", "") // lets the same file be picked again
		})),
	)
}

func listed(list js.Value) []js.Value {
	items := make([]js.Value, list.Length())
	for i := range items {
		items[i] = list.Index(i)
	}
	return items
}

func (p *page) forgetMistakes(prefix string) {
	maps.DeleteFunc(p.mistakes, func(id string, _ mistake) bool { return strings.HasPrefix(id, prefix) })
}

// contentOf returns a picked or dropped file's bytes.
func contentOf(file js.Value, limit int) ([]byte, error) {
	if size := file.Get("size").Int(); size > limit {
		return nil, fmt.Errorf("the file has %s bytes and the limit is %s", wording.Grouped(size), wording.Grouped(limit))
	}
	return browser.ReadAll(file)
}

func commaSeparated(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// correction asks for the first mistake in a field whose ID matters, if there is one.
func (p *page) correction(matters func(id string) bool) string {
	for _, id := range slices.Sorted(maps.Keys(p.mistakes)) {
		if matters(id) {
			return "Correct the field “" + p.mistakes[id].label + "” first."
		}
	}
	return ""
}

func startsWith(prefixes ...string) func(string) bool {
	return func(id string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(id, prefix) })
	}
}
