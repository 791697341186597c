//go:build js

package browser

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"syscall/js"
)

// Asset returns one of the site's files, or fs.ErrNotExist without a request.
func Asset(name string) ([]byte, error) {
	url := host().Get("assets").Get(name)
	if url.Type() != js.TypeString {
		return nil, fs.ErrNotExist
	}
	response, err := await(js.Global().Call("fetch", url))
	if err != nil || !response.Get("ok").Bool() {
		return nil, fmt.Errorf("%s could not be loaded: go online and reload the page", name)
	}
	return ReadAll(response)
}

// A Request goes to the page's own server. net/http's client would add
// megabytes to the page.
type Request struct {
	Method, Path string
	// Token and JSON may be empty.
	Token string
	JSON  []byte
}

// Send returns the status, and the body as it arrives. It ends with ctx.
func (r Request) Send(ctx context.Context) (status int, body io.Reader, err error) {
	controller := js.Global().Get("AbortController").New()
	context.AfterFunc(ctx, func() { controller.Call("abort") })
	headers := map[string]any{}
	options := map[string]any{"method": r.Method, "headers": headers, "cache": "no-store", "signal": controller.Get("signal")}
	if r.Token != "" {
		headers["Authorization"] = "Bearer " + r.Token
	}
	if r.JSON != nil {
		headers["Content-Type"], options["body"] = "application/json", toArray(r.JSON)
	}
	response, err := await(js.Global().Call("fetch", r.Path, options))
	if err != nil {
		return 0, nil, err
	}
	s := &stream{}
	if body := response.Get("body"); body.Truthy() {
		s.reader = body.Call("getReader")
	}
	return response.Get("status").Int(), s, nil
}

type stream struct {
	reader js.Value
	unread []byte
}

func (s *stream) Read(into []byte) (int, error) {
	for len(s.unread) == 0 {
		if !s.reader.Truthy() {
			return 0, io.EOF
		}
		chunk, err := await(s.reader.Call("read"))
		if err != nil {
			return 0, err
		}
		if chunk.Get("done").Bool() {
			return 0, io.EOF
		}
		s.unread = toBytes(chunk.Get("value"))
	}
	n := copy(into, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}
