//go:build !js

package server

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/api"
)

//go:embed openapi.yaml
var openAPI []byte

const (
	eventsRoute = "jobs/{id}/events"
	// mostFollowers bounds the open event streams.
	mostFollowers = 256
	// A stream has an event at most every eventPause, and at least a comment every keepAlive.
	eventPause = 100 * time.Millisecond
	keepAlive  = 15 * time.Second
)

// A refusal is an error with its HTTP status. Any other error is the server's own fault.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

func refuse(status int, format string, values ...any) error {
	return refusal{status, fmt.Sprintf(format, values...)}
}

type route func(http.ResponseWriter, *http.Request) error

type handler struct {
	jobs      *Jobs
	guard     Guard
	followers chan struct{}
}

// routes has each path under api.Root with its methods.
func (h handler) routes() map[string]map[string]route {
	return map[string]map[string]route{
		"server":                {http.MethodGet: h.describe},
		"openapi.yaml":          {http.MethodGet: h.document},
		"jobs":                  {http.MethodGet: h.list, http.MethodPost: h.submit},
		"jobs/{id}":             {http.MethodGet: h.show, http.MethodDelete: h.delete},
		"jobs/{id}/cancel":      {http.MethodPost: h.cancel},
		eventsRoute:             {http.MethodGet: h.follow},
		"jobs/{id}/files/{key}": {http.MethodGet: h.download},
	}
}

// Handler serves the API, and the page at every other path.
func Handler(jobs *Jobs, guard Guard, page http.Handler) http.Handler {
	h := handler{jobs, guard, make(chan struct{}, mostFollowers)}
	mux := http.NewServeMux()
	mux.Handle("/", page)
	mux.Handle("/api/", h.guarded(nil))
	for path, methods := range h.routes() {
		mux.Handle("/"+api.Root+path, h.guarded(methods))
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := guard.checkHost(r); err != nil {
			h.fail(w, r, err)
		} else {
			mux.ServeHTTP(w, r)
		}
	})
}

func (h handler) guarded(methods map[string]route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := h.guard.checkCaller(r)
		switch serve := methods[r.Method]; {
		case err != nil:
		case methods == nil:
			err = refuse(http.StatusNotFound, "the API has no such path: see /%sopenapi.yaml", api.Root)
		case serve == nil:
			allowed := strings.Join(slices.Sorted(maps.Keys(methods)), ", ")
			w.Header().Set("Allow", allowed)
			err = refuse(http.StatusMethodNotAllowed, "this path takes %s", allowed)
		default:
			err = serve(w, r)
		}
		if err != nil {
			h.fail(w, r, err)
		}
	}
}

func (h handler) fail(w http.ResponseWriter, r *http.Request, err error) {
	status := http.StatusInternalServerError
	if refused, ok := errors.AsType[refusal](err); ok {
		status = refused.status
	}
	if status == http.StatusUnauthorized {
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	h.jobs.log.Warn("request refused", "from", r.RemoteAddr, "method", r.Method, "path", fmt.Sprintf("%.200s", r.URL.Path), "status", status, "error", err)
	_ = writeJSON(w, status, api.Refusal{Message: err.Error()}) // a string always encodes
}

func begin(w http.ResponseWriter, status int, contentType string) {
	header := w.Header()
	header.Set("Content-Type", contentType)
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
	header.Set("X-Content-Type-Options", "nosniff")
	w.WriteHeader(status)
}

func write(w http.ResponseWriter, status int, contentType string, body []byte) {
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	begin(w, status, contentType)
	_, _ = w.Write(body) // a caller that has gone cannot be told
}

func writeJSON[T any](w http.ResponseWriter, status int, value T) error {
	body, err := json.Marshal(value)
	if err == nil {
		write(w, status, "application/json", append(body, '\n'))
	}
	return err
}

func (h handler) describe(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, api.Server{Version: analysis.Version, Limits: h.jobs.limits})
}

func (handler) document(w http.ResponseWriter, _ *http.Request) error {
	write(w, http.StatusOK, "application/yaml", openAPI)
	return nil
}

func (h handler) list(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, api.List{Jobs: h.jobs.list()})
}

func (h handler) submit(w http.ResponseWriter, r *http.Request) error {
	request, err := readRequest(w, r, int64(h.jobs.limits.BodyBytes))
	if err != nil {
		return err
	}
	job, queued, err := h.jobs.submit(request)
	if err != nil {
		return err
	}
	if w.Header().Set("Location", "jobs/"+job.ID); queued {
		return writeJSON(w, http.StatusAccepted, job)
	}
	return writeJSON(w, http.StatusOK, job)
}

func readRequest(w http.ResponseWriter, r *http.Request, limit int64) (api.Request, error) {
	request := api.Request{Settings: analysis.Settings{Seed: analysis.DefaultSeed}}
	tooLarge := refuse(http.StatusRequestEntityTooLarge, "the request is larger than the %d bytes that the server takes: leave the network out", limit)
	if r.ContentLength > limit {
		return request, tooLarge
	}
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		return request, refuse(http.StatusUnsupportedMediaType, "send the request as JSON, with the header Content-Type: application/json")
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if errors.As(err, new(*http.MaxBytesError)) {
		return request, tooLarge
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	if err == nil {
		err = decoder.Decode(&request)
	}
	if err == nil && decoder.More() {
		err = errors.New("more follows the first value")
	}
	if err != nil {
		return request, refuse(http.StatusBadRequest, "cannot read the request (%.200s): send one object in UTF-8, as /%sopenapi.yaml describes", err.Error(), api.Root)
	}
	return request, nil
}

func (h handler) show(w http.ResponseWriter, r *http.Request) error {
	job, _, err := h.jobs.watch(r.PathValue("id"))
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, job)
}

func (h handler) cancel(w http.ResponseWriter, r *http.Request) error {
	job, err := h.jobs.cancel(r.PathValue("id"))
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, job)
}

func (h handler) delete(w http.ResponseWriter, r *http.Request) error {
	err := h.jobs.delete(r.Context(), r.PathValue("id"))
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

func (h handler) download(w http.ResponseWriter, r *http.Request) error {
	content, err := h.jobs.file(r.PathValue("id"), r.PathValue("key"))
	if err == nil {
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": r.PathValue("key")}))
		write(w, http.StatusOK, "application/octet-stream", content)
	}
	return err
}

// follow sends the whole job at each change, so a follower that reconnects has missed nothing.
func (h handler) follow(w http.ResponseWriter, r *http.Request) error {
	job, changed, err := h.jobs.watch(r.PathValue("id"))
	if err != nil {
		return err
	}
	select {
	case h.followers <- struct{}{}:
		defer func() { <-h.followers }()
	default:
		return refuse(http.StatusTooManyRequests, "the server has %d event streams open already: close one, or ask for the job instead", mostFollowers)
	}
	begin(w, http.StatusOK, "text/event-stream")
	stream := http.NewResponseController(w)
	var last []byte
	for err == nil {
		_ = stream.SetWriteDeadline(time.Now().Add(4 * keepAlive)) // not every connection has one
		if event, _ := json.Marshal(job); event != nil && !bytes.Equal(event, last) {
			fmt.Fprintf(w, "data: %s\n\n", event)
			last = event
		}
		if stream.Flush() != nil || job.State.Ended() {
			break
		}
		time.Sleep(eventPause)
		select {
		case <-changed:
		case <-time.After(keepAlive):
			fmt.Fprint(w, ":\n\n")
		case <-r.Context().Done():
			return nil
		}
		job, changed, err = h.jobs.watch(job.ID)
	}
	return nil
}
