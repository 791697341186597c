//go:build !js

package server

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"mime"
	"net/http"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
)

//go:embed openapi.yaml
var openAPI []byte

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
