//go:build js

package app

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/internal/web/browser"
)

const reconnectDelay = 2 * time.Second

var (
	errNoServer = errors.New("no DIRE server answers at this address")
	errToken    = errors.New("the server asks for its token")
)

// A client speaks to the server that the page came from.
type client struct{ token string }

func (c client) send(ctx context.Context, method, path string, body []byte) (io.Reader, error) {
	status, answer, err := browser.Request{Method: method, Path: api.Root + path, Token: c.token, JSON: body}.Send(ctx)
	switch {
	case err != nil:
		return nil, errNoServer
	case status == http.StatusUnauthorized:
		return nil, errToken
	case status < http.StatusMultipleChoices:
		return answer, nil
	}
	var refusal api.Refusal
	if json.NewDecoder(answer).Decode(&refusal) != nil || refusal.Message == "" {
		return nil, errNoServer
	}
	return nil, &refusal
}

func exchange[Answer any](ctx context.Context, c client, method, path string, body []byte) (Answer, error) {
	var answer Answer
	text, err := c.send(ctx, method, path, body)
	if err == nil && json.NewDecoder(text).Decode(&answer) != nil {
		err = errNoServer
	}
	return answer, err
}

func (c client) server(ctx context.Context) (api.Server, error) {
	server, err := exchange[api.Server](ctx, c, http.MethodGet, "server", nil)
	if err == nil && server.Version == "" {
		err = errNoServer
	}
	return server, err
}

func (c client) submit(ctx context.Context, request api.Request) (api.Job, error) {
	body, err := json.Marshal(request)
	if err != nil {
		return api.Job{}, err
	}
	return exchange[api.Job](ctx, c, http.MethodPost, "jobs", body)
}

func (c client) cancel(ctx context.Context, id string) error {
	_, err := c.send(ctx, http.MethodPost, "jobs/"+id+"/cancel", nil)
	return err
}

// await follows a job to its end, across any absence of the server. seen gets
// each new state, and a job without one while the server is away.
func (c client) await(ctx context.Context, id string, seen func(api.Job)) (api.Job, error) {
	for {
		events, err := c.send(ctx, http.MethodGet, "jobs/"+id+"/events", nil)
		if err != nil && !errors.Is(err, errNoServer) {
			return api.Job{}, err
		}
		for lines := bufio.NewScanner(events); err == nil && lines.Scan(); {
			var job api.Job
			if data, found := bytes.CutPrefix(lines.Bytes(), []byte("data:")); found && json.Unmarshal(data, &job) == nil {
				if job.State.Ended() {
					return job, nil
				}
				seen(job)
			}
		}
		seen(api.Job{})
		select {
		case <-ctx.Done():
			return api.Job{}, ctx.Err()
		case <-time.After(reconnectDelay):
		}
	}
}

// network downloads what a finished training made.
func (c client) network(ctx context.Context, job api.Job) ([]byte, error) {
	if len(job.Files) == 0 {
		return nil, errors.New("the server's job has no network")
	}
	file := job.Files[0]
	body, err := c.send(ctx, http.MethodGet, "jobs/"+job.ID+"/files/"+file.Key, nil)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(body, maxNetworkBytes))
	if err != nil || fmt.Sprintf("%x", sha256.Sum256(data)) != file.SHA256 {
		return nil, errors.New("the network arrived damaged: press the button again")
	}
	return data, nil
}
