//go:build js

package browser

import (
	"fmt"
	"syscall/js"

	"github.com/dire-go/dire/internal/web/browser/call"
)

// A Handler answers one kind of call inside a worker.
type Handler struct {
	name   string
	answer func(body []byte, progress func(call.Progress)) ([]byte, error)
}

// Handle answers a call that has no progress to report.
func Handle[Question, Answer any](c call.Call[Question, Answer], answer func(Question) (Answer, error)) Handler {
	return HandleLong(c, func(question Question, _ func(call.Progress)) (Answer, error) { return answer(question) })
}

// HandleLong answers a call and reports its progress.
func HandleLong[Question, Answer any](c call.Call[Question, Answer], answer func(Question, func(call.Progress)) (Answer, error)) Handler {
	return Handler{c.Name, func(body []byte, progress func(call.Progress)) ([]byte, error) {
		question, err := decode[Question](body)
		if err != nil {
			return nil, err
		}
		answered, err := answer(question, progress)
		if err != nil {
			return nil, err
		}
		return encode(answered)
	}}
}

// Serve is a worker's main function. Each call gets a goroutine, so a short
// one is answered while a long one waits.
func Serve(handlers ...Handler) {
	byName := map[string]Handler{}
	for _, h := range handlers {
		byName[h.name] = h
	}
	host().Call("serve", callback(func(message js.Value) {
		go byName[message.Get("name").String()].serve(message.Get("id").Int(), toBytes(message.Get("body")))
	}))
	select {}
}

func (h Handler) serve(id int, body []byte) {
	send := func(kind string, body []byte) { post(js.Global(), map[string]any{"kind": kind, "id": id}, body) }
	defer func() {
		if cause := recover(); cause != nil {
			send("refusal", fmt.Appendf(nil, "DIRE failed to %s (%v): this is a bug, and your work is unharmed", h.name, cause))
		}
	}()
	answer, err := h.answer(body, func(p call.Progress) {
		if body, err := encode(p); err == nil {
			send("progress", body)
		}
	})
	if err != nil {
		send("refusal", []byte(err.Error()))
		return
	}
	send("answer", answer)
}
