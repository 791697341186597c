//go:build !js

package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/dire-go/dire/internal/job"
)

// Work runs the queue's jobs, some at a time. It returns nil when ctx ends,
// and an error when the queue will not have this process any more.
func (q *Queue) Work(ctx context.Context, workers int) error {
	working, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var all sync.WaitGroup
	for range workers {
		all.Go(func() { stop(q.work(working)) })
	}
	all.Wait()
	if ctx.Err() != nil {
		return nil
	}
	return context.Cause(working)
}

// A fetched message is kept for the span that the next of its run may share.
type fetched struct {
	run     string
	message []byte
	shared  span
}

func (q *Queue) work(ctx context.Context) error {
	var last fetched
	for {
		consumer, err := q.join(ctx)
		if errors.Is(err, errVersion) {
			return err
		}
		q.explain(ctx, err)
		for err == nil {
			err = q.takeOne(ctx, consumer, &last)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-q.closed:
			return q.lost()
		case <-time.After(Lease / 10):
		}
	}
}

// takeOne waits a while for a ticket, and does its job.
func (q *Queue) takeOne(ctx context.Context, consumer jetstream.Consumer, last *fetched) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	// A request that outlasted a lease would let a paused process use up a job's attempts alone.
	waiting, cancel := context.WithTimeout(ctx, Lease/2)
	ticket, err := consumer.Next(jetstream.FetchContext(waiting))
	cancel()
	if errors.Is(err, nats.ErrTimeout) {
		*last = fetched{}
		return nil
	} else if err != nil {
		return err
	}

	subject := ticket.Subject()
	t := task{q, runPrefix + subject[strings.LastIndex(subject, ".")+1:], string(ticket.Data())}
	wanted, abandon := context.WithCancel(ctx)
	defer abandon()
	go t.renew(wanted, ticket, abandon)
	err = t.do(wanted, last)
	switch {
	case err != nil && ctx.Err() != nil:
		return q.handBack(ctx, ticket)
	case err != nil:
		// The run has ended or is asleep, and must not hold up others. If it wakes, it posts its tickets again.
		q.withdraw(ctx, subject)
	}
	return ticket.Ack()
}

// handBack puts a new ticket in the place of one whose worker is leaving. Refusing it would use up one of the job's attempts.
func (q *Queue) handBack(ctx context.Context, ticket jetstream.Msg) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), Lease/2)
	defer cancel()
	if _, err := q.js.Publish(ctx, ticket.Subject(), ticket.Data()); err != nil {
		return ticket.Nak()
	}
	return ticket.DoubleAck(ctx)
}

// A task is a job as a worker knows it from its ticket.
type task struct {
	*Queue
	run, index string
}

func (t task) subject(verb string) string { return t.run + "." + verb + "." + t.index }

// renew keeps the ticket's lease until ctx ends, and abandons the job if its run is gone.
func (t task) renew(ctx context.Context, ticket jetstream.Msg, abandon func()) {
	beat := time.NewTicker(Lease / 5)
	defer beat.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-beat.C:
		}
		_ = ticket.InProgress() // at worst the job is done twice
		if _, err := t.conn.Request(t.subject(verbWanted), nil, Lease/5); errors.Is(err, nats.ErrNoResponders) {
			abandon()
		}
	}
}

// do fetches the job, runs it and replies. A job's own error is part of the reply.
func (t task) do(ctx context.Context, last *fetched) error {
	message, err := t.fetch(ctx, last)
	if err != nil || message == nil {
		return err
	}
	reply := job.Serve(ctx, message)
	if err := ctx.Err(); err != nil {
		return err
	}
	if err = t.conn.Publish(t.subject(verbReply), reply); errors.Is(err, nats.ErrMaxPayload) {
		return t.conn.Publish(t.subject(verbFail), fmt.Appendf(nil,
			"a job's output has %d bytes and the NATS server takes %d: raise its max_payload", len(reply), t.conn.MaxPayload()))
	}
	return err
}

// fetch returns the job's message, or none if another worker has done the job.
func (t task) fetch(ctx context.Context, last *fetched) ([]byte, error) {
	if last.run != t.run {
		*last = fetched{run: t.run}
	}
	var rest []byte
	var shared span
	for size := 1; len(rest) < size; {
		waiting, cancel := context.WithTimeout(ctx, 6*Lease)
		part, err := t.conn.RequestWithContext(waiting, t.subject(verbFetch), fmt.Append(nil, len(rest), last.shared.From, last.shared.To))
		cancel()
		if err != nil || part.Header.Get(layoutHeader) == "" {
			return nil, err
		}
		if _, err := fmt.Sscan(part.Header.Get(layoutHeader), &size, &shared.From, &shared.To); err != nil {
			return nil, err
		}
		if rest == nil {
			rest = part.Data
		} else {
			rest = append(rest, part.Data...)
		}
	}
	last.message, last.shared = with(rest, shared.overlap(last.shared), last.message), shared
	return last.message, nil
}
