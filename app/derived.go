//go:build js

package app

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// A derived is a worker's answer to a question that follows from the page's
// state. One question is out at a time and the newest is asked next, so fast
// typing and a stream of previews never build a queue.
type derived[Question, Answer any] struct {
	// answer and err belong to the last question answered, which may be an old one.
	answer Answer
	err    error
	// current tells whether that was the question last passed to follow.
	current bool

	key, asking string
}

// follow brings the answer up to date with a question. Render calls it.
func (d *derived[Question, Answer]) follow(p *page, question Question, work func(Question) (Answer, error)) {
	key := keyOf(question)
	d.current = d.key == key
	if d.current || d.asking != "" {
		return
	}
	d.asking = key
	background(p, func() (Answer, error) { return work(question) }, func(answer Answer, err error) {
		if d.asking != key {
			return // another analysis was opened meanwhile
		}
		d.asking = ""
		if !errors.Is(err, context.Canceled) {
			d.answer, d.err, d.key = answer, err, key
		}
	})
}

// know gives the answer to a question without asking.
func (d *derived[Question, Answer]) know(question Question, answer Answer) {
	*d = derived[Question, Answer]{answer: answer, key: keyOf(question)}
}

func keyOf[Question any](question Question) string {
	text, _ := json.Marshal(question) // questions hold finite numbers only
	return string(text)
}

// asking returns the work of making one call.
func asking[Question, Answer any](w *browser.Worker, c call.Call[Question, Answer]) func(Question) (Answer, error) {
	return func(question Question) (Answer, error) { return browser.Ask(w, c, question, nil) }
}
