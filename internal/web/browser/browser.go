//go:build js

// Package browser is the plumbing that the page and its workers share: typed
// calls between them, the pool that runs jobs, IndexedDB and the site's files.
//
// Functions that wait must be called from a goroutine, not from an event handler.
package browser

import (
	"errors"
	"syscall/js"
)

// host is the object that boot.js gives the page and worker.js gives a worker.
func host() js.Value { return js.Global().Get("dire") }

// await waits for a promise.
func await(promise js.Value) (js.Value, error) {
	var (
		value   js.Value
		err     error
		settled = make(chan struct{})
	)
	fulfilled := callback(func(v js.Value) { value = v; close(settled) })
	defer fulfilled.Release()
	rejected := callback(func(v js.Value) { err = errorOf(v); close(settled) })
	defer rejected.Release()
	promise.Call("then", fulfilled, rejected)
	<-settled
	return value, err
}

// Listen calls handle for each event of a kind until stop is called.
func Listen(target js.Value, kind string, handle func(event js.Value)) (stop func()) {
	listener := callback(handle)
	target.Call("addEventListener", kind, listener)
	return func() {
		target.Call("removeEventListener", kind, listener)
		listener.Release()
	}
}

func callback(handle func(js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		handle(append(args, js.Undefined())[0])
		return nil
	})
}

// catching reports a JavaScript exception in f as an error.
func catching(f func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case js.Error:
			err = errorOf(cause.Value)
		default:
			panic(cause)
		}
	}()
	f()
	return nil
}

func errorOf(thrown js.Value) error {
	return errors.New(js.Global().Call("String", thrown).String())
}

func toBytes(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func toArray(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// ReadAll returns the content of a File or a Response.
func ReadAll(source js.Value) ([]byte, error) {
	buffer, err := await(source.Call("arrayBuffer"))
	if err != nil {
		return nil, err
	}
	return toBytes(js.Global().Get("Uint8Array").New(buffer)), nil
}
