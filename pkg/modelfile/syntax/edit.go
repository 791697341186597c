package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// SetPrior returns the text with another prior, such as "loguniform(1, 50)", for
// one parameter or one element of a vector. All else stays, comments included.
func SetPrior(text, name, prior string) (string, error) { return set(text, "parameters", name, prior) }

// SetConstant is SetPrior for a constant and its value.
func SetConstant(text, name, value string) (string, error) {
	return set(text, "constants", name, value)
}

func set(text, section, name, value string) (string, error) {
	if value = strings.TrimSpace(value); value == "" || strings.ContainsAny(value, "\n\r#:{}\"'") {
		return "", errors.New("give a number or an expression on one line")
	}
	vector, index, isElement := strings.Cut(name, "[")
	all := entries(text, splitLines(text), section)
	i := slices.IndexFunc(all, func(e entry) bool { return e.name() == vector })
	if i < 0 {
		return "", fmt.Errorf("the file has no %q under %s", name, section)
	}
	e := all[i]
	if !isElement {
		return replace(text, span{e.from, e.to}, quoted(value, e.inFlow)), nil
	}
	number, _ := strconv.Atoi(strings.TrimSuffix(index, "]"))
	old := text[e.from:e.to]
	if strings.HasPrefix(old, "[") {
		if list := items(text, span{e.from, e.to}); number >= 1 && number <= len(list) {
			return replace(text, list[number-1], quoted(value, true)), nil
		}
	}
	size, _ := strconv.Atoi(strings.Trim(e.key[len(vector):], "[] "))
	if number < 1 || number > size || size > 64 || strings.HasPrefix(old, "[") || strings.Contains(old, "\n") {
		return "", fmt.Errorf("cannot find the value of %s: edit the line of %q in the file", name, vector)
	}
	list := slices.Repeat([]string{quoted(strings.Trim(old, `"'`), true)}, size)
	list[number-1] = quoted(value, true)
	return replace(text, span{e.from, e.to}, "["+strings.Join(list, ", ")+"]"), nil
}

// quoted protects square brackets where YAML would take them for its own.
func quoted(value string, inFlow bool) string {
	if inFlow && strings.Contains(value, "[") {
		return `"` + value + `"`
	}
	return value
}

// replace keeps a comment after the old value in its column, if there is room.
func replace(text string, old span, value string) string {
	before, after := text[:old.from], text[old.to:]
	if strings.HasSuffix(before, ":") {
		before += " "
	}
	if rest := strings.TrimLeft(after, " "); strings.HasPrefix(rest, "#") {
		after = strings.Repeat(" ", max(len(after)-len(rest)+old.to-old.from-len(value), 1)) + rest
	}
	return before + value + after
}
