//go:build !js

package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"github.com/dire-go/dire/internal/job"
)

const (
	// mostTickets is how many of a run's jobs are in the queue at a time.
	mostTickets = 4096
	// ticketBytes bounds the stream, at the tickets of about 200 runs.
	ticketBytes = 64 << 20
	// givenUpPrefix + LANE is where JetStream announces a ticket that has used up its attempts.
	givenUpPrefix = "$JS.EVENT.ADVISORY.CONSUMER.MAX_DELIVERIES." + streamName + "."
)

// A run is one call of Run.
type run struct {
	*Queue
	jobs []job.Job
	done func(int, job.Output) error
	// tickets is their subject.
	tickets string
	// open has the jobs below next that have no reply yet, with their messages once fetched.
	open map[int][]byte
	next int
	// first is the first message that was fetched.
	first []byte

	reconnects uint64
	// heard is when a worker last called, and told when the user was last told that none does.
	heard, told time.Time
}

// Run implements job.Executor. It waits for as long as there is no worker, or no queue.
func (q *Queue) Run(ctx context.Context, jobs []job.Job, done func(int, job.Output) error) (err error) {
	id := nuid.Next()
	r := &run{Queue: q, jobs: jobs, done: done, tickets: ticketPrefix + q.lane + "." + id, open: map[int][]byte{}, reconnects: q.conn.Stats().Reconnects}
	defer func() {
		if err != nil && q.conn.IsConnected() {
			q.withdraw(ctx, r.tickets)
		}
	}()
	calls := make(chan *nats.Msg, 64+4*min(len(jobs), mostTickets))
	for _, subject := range []string{runPrefix + id + ".*.*", givenUpPrefix + q.lane} {
		subscription, err := q.conn.ChanSubscribe(subject, calls)
		if err != nil {
			return q.lost()
		}
		defer func() { _ = subscription.Unsubscribe() }() // fails only on a closed connection
	}

	silence := time.NewTimer(Lease / 2)
	defer silence.Stop()
	for err == nil && (r.next < len(jobs) || len(r.open) > 0) {
		for ; r.next < len(jobs) && len(r.open) < mostTickets; r.next++ {
			r.open[r.next] = nil
			r.post(r.next)
		}
		select {
		case call := <-calls:
			if r.heard = time.Now(); strings.Contains(call.Subject, "."+verbWanted+".") {
				_ = call.Respond(nil) // a long job is no sign that the other tickets are still there
				continue
			}
			err = r.answer(ctx, call)
		case <-silence.C:
			err = r.restore(ctx)
		case <-q.closed:
			err = q.lost()
		case <-ctx.Done():
			err = context.Cause(ctx)
		}
		silence.Reset(Lease / 2)
	}
	return err
}

// post does not wait for the queue's receipt: restore makes up for a ticket that is lost.
func (r *run) post(index int) {
	_ = r.conn.Publish(r.tickets, strconv.AppendInt(nil, int64(index), 10))
}

func (r *run) answer(ctx context.Context, call *nats.Msg) error {
	if strings.HasPrefix(call.Subject, givenUpPrefix) {
		return r.givenUp(ctx, call.Data)
	}
	words := strings.Split(call.Subject, ".")
	verb := words[len(words)-2]
	index, err := strconv.Atoi(words[len(words)-1])
	if _, open := r.open[index]; err != nil || !open {
		_ = call.Respond(nil) // tells a worker that asks that there is nothing to fetch
		return nil
	}
	switch verb {
	case verbFetch:
		return r.send(call, index)
	case verbFail:
		return errors.New(string(call.Data))
	}
	delete(r.open, index)
	output, err := job.Decode(call.Data)
	if err != nil {
		return err
	}
	return r.done(index, output)
}

// send answers with as much of a job's message as one NATS message takes.
func (r *run) send(call *nats.Msg, index int) (err error) {
	if r.open[index] == nil {
		if r.open[index], err = job.Encode(r.jobs[index]); err != nil {
			return err
		}
	}
	if r.first == nil {
		r.first = r.open[index]
	}
	var offset int
	var held span
	_, _ = fmt.Sscan(string(call.Data), &offset, &held.From, &held.To) // a worker of this version sends numbers
	shared := sharedSpan(r.first, r.open[index])
	rest := without(r.open[index], shared.overlap(held))
	part := rest[min(max(offset, 0), len(rest)):]
	part = part[:min(len(part), int(r.conn.MaxPayload())-headerRoom)]
	layout := fmt.Sprint(len(rest), shared.From, shared.To)
	_ = call.RespondMsg(&nats.Msg{Header: nats.Header{layoutHeader: {layout}}, Data: part}) // the worker's call times out
	return nil
}

// givenUp ends the run if the ticket that JetStream has given up on is one of its
// own. JetStream decides when a worker next asks for work, not when the last lease ends.
func (r *run) givenUp(ctx context.Context, advisory []byte) error {
	var about struct {
		Sequence uint64 `json:"stream_seq"`
	}
	if json.Unmarshal(advisory, &about) != nil {
		return nil
	}
	stream, err := r.js.Stream(ctx, streamName)
	if err != nil {
		return nil
	}
	ticket, err := stream.GetMsg(ctx, about.Sequence)
	if err != nil || ticket.Subject != r.tickets {
		return nil
	}
	index, _ := strconv.Atoi(string(ticket.Data)) // post wrote it
	if _, open := r.open[index]; !open {
		_ = stream.DeleteMsg(ctx, about.Sequence) // or it would keep restore from acting
		return nil
	}
	return fmt.Errorf("%d workers in turn died or fell silent on the same job: look at their output, and check that they have memory enough", Attempts)
}

// restore posts the open jobs again if the queue has lost their tickets, as it
// does in a restart, or may have said something of them while out of reach.
func (r *run) restore(ctx context.Context) error {
	if !r.conn.IsConnected() {
		return nil
	}
	consumer, err := r.join(ctx)
	if errors.Is(err, errVersion) {
		return err
	}
	var stream jetstream.Stream
	if err == nil {
		stream, err = r.js.Stream(ctx, streamName)
	}
	if r.explain(ctx, err); err != nil {
		return nil
	}
	if now := r.conn.Stats().Reconnects; now != r.reconnects {
		r.reconnects = now
		r.withdraw(ctx, r.tickets)
	}
	if _, err := stream.GetLastMsgForSubject(ctx, r.tickets); errors.Is(err, jetstream.ErrMsgNotFound) {
		for _, index := range slices.Sorted(maps.Keys(r.open)) {
			r.post(index)
		}
	} else if consumer.CachedInfo().NumWaiting == 0 && time.Since(r.heard) > Lease && !r.told.After(r.heard) {
		r.told = time.Now()
		r.log.Warn("waiting for a worker: start one with `dire worker --nats URL`, and with the same --simulator if there is one")
	}
	return nil
}
