//go:build !js

package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// replicas is how many nodes of a cluster hold the tickets, so that it can lose any one.
	replicas = 3
	// versionKey is the stream's metadata that names the build which it serves.
	versionKey = "version"
	// electionLeases is how many leases a cluster may take to choose a leader.
	electionLeases = 4
)

func (q *Queue) clustered() bool { return q.conn.ConnectedClusterName() != "" }

// firstJoin waits out a cluster's election, and warns of a stream that one node's loss would stop.
func (q *Queue) firstJoin(ctx context.Context) error {
	for deadline := time.Now().Add(electionLeases * Lease); ; time.Sleep(Lease / 10) {
		consumer, err := q.join(ctx)
		if err == nil && q.clustered() {
			if held := consumer.CachedInfo().Cluster; held != nil && len(held.Replicas)+1 < replicas {
				q.log.Warn("the queue is on fewer than three nodes, so losing one stalls every run: raise the replicas of the stream " + streamName)
			}
		}
		if err == nil || errors.Is(err, errVersion) || !q.clustered() || ctx.Err() != nil || time.Now().After(deadline) {
			return err
		}
		q.explain(ctx, err)
	}
}

// explain logs why the queue cannot be joined, once for each new reason, and that it can be again.
func (q *Queue) explain(ctx context.Context, err error) {
	if ctx.Err() != nil || !q.conn.IsConnected() { // a lost connection has its own line
		return
	}
	if err == nil {
		if q.obstacle.Swap(nil) != nil {
			q.log.Info("the queue can be joined again")
		}
	} else if told := q.obstacle.Swap(new(err.Error())); told == nil || *told != err.Error() {
		q.log.Warn("cannot join the queue; trying again", "error", err)
	}
}

// join returns the lane's consumer. The stream lives in memory, so after a
// restart of NATS whoever comes first makes it again.
func (q *Queue) join(ctx context.Context) (jetstream.Consumer, error) {
	stream, err := q.js.Stream(ctx, streamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = q.createStream(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("opening the queue: %w; check that the NATS server has JetStream enabled, and that most of a cluster's nodes are up", err)
	}
	// A stream without a version is one that an operator has prepared.
	if theirs := stream.CachedInfo().Config.Metadata[versionKey]; theirs != q.version {
		if !q.owner && theirs != "" {
			return nil, fmt.Errorf("%w: this is DIRE %s and the queue is for %s: use the same build everywhere, and start `dire serve` first", errVersion, q.version, theirs)
		}
		if stream, err = q.takeOver(ctx, stream.CachedInfo().Config); err != nil {
			return nil, fmt.Errorf("taking over the queue: %w", err)
		}
	}
	consumer, err := stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: q.lane, FilterSubject: ticketPrefix + q.lane + ".*", AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: Lease, MaxDeliver: Attempts, MaxAckPending: mostSlots, MaxWaiting: mostSlots, InactiveThreshold: 24 * time.Hour,
	})
	if err != nil {
		return nil, fmt.Errorf("joining the queue: %w", err)
	}
	return consumer, nil
}

// createStream puts the stream on three nodes, or on one where there are not so many.
func (q *Queue) createStream(ctx context.Context) (jetstream.Stream, error) {
	config := jetstream.StreamConfig{
		Name: streamName, Subjects: []string{ticketPrefix + ">"}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage,
		MaxBytes: ticketBytes, MaxAge: 24 * time.Hour, Replicas: replicas, Metadata: map[string]string{versionKey: q.version},
	}
	stream, err := q.js.CreateStream(ctx, config)
	if _, refused := errors.AsType[*jetstream.APIError](err); refused && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
		config.Replicas = 1
		stream, err = q.js.CreateStream(ctx, config)
	}
	if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
		return q.js.Stream(ctx, streamName)
	}
	return stream, err
}

// takeOver marks the stream as this version's, and keeps all that an operator has set.
// Losing their consumers makes the other version's workers notice.
func (q *Queue) takeOver(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	if config.Metadata == nil {
		config.Metadata = map[string]string{}
	}
	config.Metadata[versionKey] = q.version
	stream, err := q.js.UpdateStream(ctx, config)
	if err != nil {
		return nil, err
	}
	names := stream.ConsumerNames(ctx)
	for name := range names.Name() {
		if name != q.lane {
			err = errors.Join(err, stream.DeleteConsumer(ctx, name))
		}
	}
	return stream, errors.Join(err, names.Err())
}
