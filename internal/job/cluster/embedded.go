//go:build !js

package cluster

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

const (
	mostPayload  = 8 << 20
	startTimeout = 30 * time.Second
)

// EmbeddedOptions say how other machines reach an embedded NATS server.
type EmbeddedOptions struct {
	// Listen is HOST:PORT. Without it only this process can connect.
	Listen string
	Token  string
	TLS    *tls.Config
	// Folder is one that JetStream insists on having. The tickets stay in memory.
	Folder string
	Log    *slog.Logger
}

// Embedded is a NATS server inside this process.
type Embedded struct{ server *server.Server }

// Embed starts a NATS server.
func Embed(o EmbeddedOptions) (*Embedded, error) {
	options := &server.Options{
		DontListen: o.Listen == "", Authorization: o.Token, AuthTimeout: 10, TLSConfig: o.TLS, TLSTimeout: 10, NoSigs: true, MaxPayload: mostPayload,
		JetStream: true, StoreDir: o.Folder, JetStreamMaxMemory: 2 * ticketBytes, JetStreamMaxStore: 1 << 20, DisableJetStreamBanner: true,
		// Many workers may fetch large jobs at once through the one connection of this process.
		MaxPending: 1 << 30, WriteDeadline: time.Minute,
	}
	if o.Listen != "" {
		host, port, err := net.SplitHostPort(o.Listen)
		number, _ := strconv.ParseUint(port, 10, 16)
		if err != nil || strconv.FormatUint(number, 10) != port {
			return nil, fmt.Errorf("the queue cannot listen on %q: write HOST:PORT, such as 127.0.0.1:4222", o.Listen)
		}
		if options.Host, options.Port = host, int(number); number == 0 {
			options.Port = server.RANDOM_PORT
		}
	}
	s, err := server.NewServer(options)
	if err != nil {
		return nil, fmt.Errorf("starting the queue: %w", err)
	}
	log := natsLog{o.Log, make(chan error, 1)}
	s.SetLogger(log, false, false)
	s.Start()
	for deadline := time.Now().Add(startTimeout); len(log.fatal) == 0; {
		if s.ReadyForConnections(100 * time.Millisecond) {
			return &Embedded{s}, nil
		}
		if time.Now().After(deadline) {
			log.Fatalf("it was not ready after %v", startTimeout)
		}
	}
	s.Shutdown()
	return nil, fmt.Errorf("starting the queue: %w; check --nats-listen and --data", <-log.fatal)
}

// URL is where other processes connect.
func (e *Embedded) URL() string { return e.server.ClientURL() }

// Close stops the server.
func (e *Embedded) Close() {
	e.server.Shutdown()
	e.server.WaitForShutdown()
}

// natsLog passes on what goes wrong in the NATS server.
type natsLog struct {
	log   *slog.Logger
	fatal chan error
}

func (l natsLog) Fatalf(format string, values ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, values...):
	default:
		l.Errorf(format, values...)
	}
}

func (l natsLog) Errorf(format string, values ...any) {
	l.log.Warn("NATS", "said", fmt.Sprintf(format, values...))
}

func (l natsLog) Warnf(format string, values ...any) { l.Errorf(format, values...) }
func (natsLog) Noticef(string, ...any)               {}
func (natsLog) Debugf(string, ...any)                {}
func (natsLog) Tracef(string, ...any)                {}
