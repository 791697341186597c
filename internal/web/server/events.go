//go:build !js

package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"time"
)

const (
	eventsRoute = "jobs/{id}/events"
	// mostFollowers bounds the open event streams.
	mostFollowers = 256
	// A stream has an event at most every eventPause, and at least a comment every keepAlive.
	eventPause = 100 * time.Millisecond
	keepAlive  = 15 * time.Second
)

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
