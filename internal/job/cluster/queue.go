//go:build !js

// Package cluster runs jobs on other machines, through a NATS JetStream queue.
//
// The queue holds only tickets. A worker that is handed one fetches the job from
// the process that wants it done, and replies to it directly. So a job's size is
// not the queue's concern, and the jobs of a run that has ended are never started.
// Leases, redelivery and the limit on attempts are JetStream's.
package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	streamName = "DIRE"
	// A ticket's subject is ticketPrefix + LANE.RUN, and its body is a job's index.
	ticketPrefix = "dire.tickets."
	// A worker calls a run at runPrefix + RUN.VERB.INDEX.
	runPrefix = "dire.runs."
	// Attempts is how many workers a job may lose before its run ends.
	Attempts = 4
	// mostSlots bounds the jobs under way, and the workers that wait, in one lane.
	mostSlots = 1 << 16
)

// What a worker can tell a run about a job.
const (
	// verbFetch says "OFFSET FROM TO", with the shared span that the worker holds. It is answered by the rest of the
	// job's message from that offset, and by "SIZE FROM TO" in layoutHeader: the rest's size and the job's shared span.
	verbFetch = "fetch"
	// verbWanted is answered for as long as the run lasts.
	verbWanted = "wanted"
	verbReply  = "reply"
	verbFail   = "fail"

	layoutHeader = "Dire-Layout"
	// headerRoom is the part of a NATS message that is left for its headers.
	headerRoom = 256
)

// Lease is how long a worker may be silent before its job goes to another.
// It is the same in every process of a cluster, and a variable for the sake of tests.
var Lease = 5 * time.Second

var errVersion = errors.New("turned away")

// Options say how to reach a queue.
type Options struct {
	// URL names one NATS server, or several with commas between them. Embedded takes its place.
	URL      string
	Embedded *Embedded
	// Token is sent unless the URL has credentials. CA is a PEM file of the authorities to trust.
	Token, CA string
	// Version names the build. A queue serves the processes of one version.
	Version string
	// Simulator is the command of an external simulator. Jobs go only to workers with the same.
	Simulator string
	// Owner takes over a queue that is for another version.
	Owner bool
	Log   *slog.Logger
}

// A Queue is a connection to a cluster. It is a job.Executor, and can work.
type Queue struct {
	conn   *nats.Conn
	js     jetstream.JetStream
	closed chan struct{}
	// lane names the consumer shared by the workers of this version and simulator.
	lane    string
	version string
	owner   bool
	log     *slog.Logger
	// obstacle is what the log last gave as the reason for not joining.
	obstacle atomic.Pointer[string]
	// ballast is never touched. It keeps the garbage collector from running after every few messages.
	ballast []byte
}

var credentials = regexp.MustCompile(`[^/,]*@`)

// Connect joins a queue, and makes it if need be. A connection that breaks later is made again.
func Connect(ctx context.Context, o Options) (*Queue, error) {
	lane := sha256.Sum256([]byte(o.Version + "\n" + strings.Join(strings.Fields(o.Simulator), " ")))
	q := &Queue{closed: make(chan struct{}), lane: fmt.Sprintf("%.8x", lane), version: o.Version, owner: o.Owner, log: o.Log, ballast: make([]byte, 16<<20)}
	options := []nats.Option{
		nats.Name("dire " + o.Version), nats.MaxReconnects(-1), nats.ReconnectWait(Lease / 5), nats.Timeout(5 * time.Second), nats.PingInterval(20 * time.Second),
		nats.ClosedHandler(func(*nats.Conn) { close(q.closed) }),
		nats.ReconnectHandler(func(*nats.Conn) { q.log.Info("the queue is back") }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			q.log.Warn("trouble with the queue", "error", err)
		}),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				q.log.Warn("lost the queue; waiting for it to return", "error", err)
			}
		}),
	}
	if o.Token != "" {
		options = append(options, nats.Token(o.Token))
	}
	if o.CA != "" {
		options = append(options, nats.RootCAs(o.CA))
	}
	if o.Embedded != nil {
		options = append(options, nats.InProcessServer(o.Embedded.server))
	}
	where := credentials.ReplaceAllString(o.URL, "")
	var err error
	if q.conn, err = nats.Connect(o.URL, options...); errors.Is(err, nats.ErrAuthorization) {
		return nil, fmt.Errorf("the queue at %s refused this process: set DIRE_TOKEN to the server's token", where)
	} else if err != nil {
		return nil, fmt.Errorf("cannot reach the queue at %s (%s): check --nats and --nats-ca, and that `dire serve --nats-listen` is running there",
			where, credentials.ReplaceAllString(err.Error(), ""))
	}
	if q.js, err = jetstream.New(q.conn); err == nil {
		err = q.firstJoin(ctx)
	}
	if err != nil {
		q.Close()
		return nil, err
	}
	q.owner = false // or two servers would take it from each other for ever
	return q, nil
}

// Version returns the build that the queue is for.
func (q *Queue) Version() string { return q.version }

// Close ends the connection.
func (q *Queue) Close() { q.conn.Close() }

func (q *Queue) lost() error {
	return fmt.Errorf("the queue closed the connection for good (%v): check DIRE_TOKEN and start again", q.conn.LastError()) //nolint:errorlint // it may be nil
}

// withdraw removes a run's tickets. It is a best effort: a worker drops any that are left.
func (q *Queue) withdraw(ctx context.Context, subject string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if stream, err := q.js.Stream(ctx, streamName); err == nil {
		_ = stream.Purge(ctx, jetstream.WithPurgeSubject(subject))
	}
}
