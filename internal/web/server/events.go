//go:build !js

package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/dire-go/dire/internal/web/api"
)

const (
	eventsRoute = "jobs/{id}/events"
	// mostFollowers bounds the open event streams.
	mostFollowers = 256
	// A stream has an event at most every eventPause, and at least a comment every keepAlive.
	eventPause = 100 * time.Millisecond
	keepAlive  = 15 * time.Second
)

// eventID tells a job's last event from all its others, and from the last of an earlier submission.
func eventID(job api.Job) string { return fmt.Sprint(job.Submitted, "-", job.State) }

// follow sends the whole job at each change, so a follower that reconnects has missed nothing.
func (h handler) follow(w http.ResponseWriter, r *http.Request) error {
	job, changed, err := h.jobs.watch(r.PathValue("id"))
	if err != nil {
		return err
	}
	// An EventSource reconnects whenever a stream ends, until it is answered in this way.
	if job.State.Ended() && r.Header.Get("Last-Event-ID") == eventID(job) {
		w.Header().Set("Cache-Control", "no-store")
		w.WriteHeader(http.StatusNoContent)
		return nil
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
			fmt.Fprintf(w, "id: %s\ndata: %s\n\n", eventID(job), event)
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
