//go:build js

package browser

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"syscall/js"

	"github.com/dire-go/dire/internal/web/browser/call"
)

// The wasm modules that a worker can run.
const (
	Compute = "compute.wasm"
	Files   = "files.wasm"
)

// attempts is how often a call is tried on workers that die under it.
const attempts = 3

var errDied = errors.New("a worker stopped")

// A Worker is a web worker that starts when first asked, and again after it died.
type Worker struct {
	module, name string

	mutex   sync.Mutex
	current *thread
}

// NewWorker returns a worker for a module. The name shows in the browser's tools.
func NewWorker(module, name string) *Worker {
	return &Worker{module: module, name: name}
}

// Start gets the worker ready ahead of its first call.
func (w *Worker) Start() { w.thread() }

// Stop ends the worker, and those that it started, whatever they are doing.
// Calls in progress return context.Canceled.
func (w *Worker) Stop() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.current != nil {
		w.current.end(context.Canceled)
	}
}

// Ask makes a call and waits for its answer. progress may be nil, and must not wait.
func Ask[Question, Answer any](w *Worker, c call.Call[Question, Answer], question Question, progress func(call.Progress)) (Answer, error) {
	body, err := encode(question)
	if err == nil {
		body, err = w.exchange(c.Name, body, func(body []byte) {
			if p, err := decode[call.Progress](body); err == nil && progress != nil {
				progress(p)
			}
		})
	}
	if err != nil {
		var none Answer
		return none, err
	}
	return decode[Answer](body)
}

func (w *Worker) exchange(name string, body []byte, progress func([]byte)) (answer []byte, err error) {
	for range attempts {
		answer, err = w.thread().exchange(name, body, progress)
		if !errors.Is(err, errDied) {
			return answer, err
		}
	}
	return nil, fmt.Errorf("%w, %d times over: close other tabs or ask for less, then try again", err, attempts)
}

func (w *Worker) thread() *thread {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.current == nil || w.current.life.Err() != nil {
		w.current = startThread(w.module, w.name)
	}
	return w.current
}

// A thread is one life of a Worker. worker.js describes its messages.
type thread struct {
	worker js.Value
	life   context.Context
	end    context.CancelCauseFunc

	mutex   sync.Mutex
	lastID  int
	waiting map[int]func(message js.Value)
}

// workerScript returns the address of a blob that loads worker.js. A worker that
// starts from a blob inherits the page's content policy. One that starts from a
// file has only the policy that its host sends, and a static host sends none.
var workerScript = sync.OnceValue(func() js.Value {
	source := fmt.Sprintf("importScripts(%q)", AssetAddress("worker.js"))
	blob := js.Global().Get("Blob").New([]any{source}, map[string]any{"type": "text/javascript"})
	return js.Global().Get("URL").Call("createObjectURL", blob)
})

func startThread(module, name string) *thread {
	t := &thread{
		worker:  js.Global().Get("Worker").New(workerScript(), map[string]any{"name": name}),
		waiting: map[int]func(js.Value){},
	}
	t.life, t.end = context.WithCancelCause(context.Background())
	// The worker holds this lock for life, so that even a silent end is seen.
	lock := fmt.Sprintf("dire-worker-%x", rand.Uint64())

	stopMessages := Listen(t.worker, "message", func(event js.Value) { t.receive(event.Get("data"), lock) })
	stopErrors := Listen(t.worker, "error", func(event js.Value) {
		event.Call("preventDefault")
		if cause := event.Get("message"); cause.Truthy() && !strings.Contains(cause.String(), "NetworkError") {
			t.died(cause.String())
		} else {
			t.end(errors.New("a worker could not be loaded: go online and reload the page"))
		}
	})
	context.AfterFunc(t.life, func() {
		t.worker.Call("terminate")
		stopMessages()
		stopErrors()
	})
	go func() {
		compiled, err := await(host().Call("module", module))
		if err != nil {
			t.end(fmt.Errorf("a worker could not be loaded (%w): go online and reload the page", err))
			return
		}
		t.worker.Call("postMessage", map[string]any{"kind": "start", "module": compiled, "assets": host().Get("assets"), "lock": lock})
	}()
	return t
}

func (t *thread) died(cause string) { t.end(fmt.Errorf("%w (%s)", errDied, cause)) }

func (t *thread) receive(message js.Value, lock string) {
	switch message.Get("kind").String() {
	case "locked":
		var released js.Func
		released = callback(func(js.Value) {
			t.died("the browser ended it")
			released.Release()
		})
		js.Global().Get("navigator").Get("locks").Call("request", lock, released)
	case "died":
		t.died(message.Get("error").String())
	default:
		t.mutex.Lock()
		deliver := t.waiting[message.Get("id").Int()]
		t.mutex.Unlock()
		if deliver != nil {
			deliver(message)
		}
	}
}

func (t *thread) exchange(name string, body []byte, progress func([]byte)) ([]byte, error) {
	last := make(chan js.Value, 1)
	t.mutex.Lock()
	t.lastID++
	id := t.lastID
	t.waiting[id] = func(message js.Value) {
		if message.Get("kind").String() == "progress" {
			progress(toBytes(message.Get("body")))
		} else {
			last <- message
		}
	}
	t.mutex.Unlock()
	defer func() {
		t.mutex.Lock()
		delete(t.waiting, id)
		t.mutex.Unlock()
	}()

	post(t.worker, map[string]any{"kind": "call", "id": id, "name": name}, body)
	select {
	case message := <-last:
		if message.Get("kind").String() == "refusal" {
			return nil, errors.New(string(toBytes(message.Get("body"))))
		}
		return toBytes(message.Get("body")), nil
	case <-t.life.Done():
		return nil, context.Cause(t.life)
	}
}

// post sends a message whose body moves to the receiver without another copy.
func post(port js.Value, message map[string]any, body []byte) {
	array := toArray(body)
	message["body"] = array
	port.Call("postMessage", message, []any{array.Get("buffer")})
}

func encode[T any](value T) ([]byte, error) {
	var body bytes.Buffer
	err := gob.NewEncoder(&body).Encode(&value)
	return body.Bytes(), err
}

func decode[T any](body []byte) (T, error) {
	var value T
	err := gob.NewDecoder(bytes.NewReader(body)).Decode(&value)
	return value, err
}
