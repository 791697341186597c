//go:build !js

package cli

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/cluster"
	"github.com/dire-go/dire/internal/web/server"
	"github.com/dire-go/dire/internal/web/site"
)

type serveFlags struct {
	address, data, natsListen string
	certificate, key          string
	hosts                     []string
	workers                   int
	queue                     queueFlags
}

func newServeCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the page, and train for it",
		Long: "Serve the page, and the API through which it trains on this machine and on any\nworkers. " +
			"To listen on an address other than loopback, set DIRE_TOKEN to a long\nrandom secret: the API and the queue then ask for it.",
		Example: "  dire serve\n  DIRE_TOKEN=... dire serve --addr :8443 --nats-listen :4222 --tls-cert c.pem --tls-key k.pem",
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.address, "addr", "127.0.0.1:8080", "the address to listen on, as `HOST:PORT`")
	flags.StringVar(&f.data, "data", "", "the `folder` for jobs and checkpoints (default: DIRE_DATA, or one in the cache)")
	flags.IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "the number of workers here; 0 leaves the jobs to other machines")
	flags.StringVar(&f.natsListen, "nats-listen", "", "let workers join the queue at `HOST:PORT`")
	f.queue.register(cmd, "use the NATS cluster at this `URL` as the queue")
	flags.StringVar(&f.certificate, "tls-cert", "", "a PEM certificate `file`: the page, the API and the queue then use TLS")
	flags.StringVar(&f.key, "tls-key", "", "its private key's `file`")
	flags.StringArrayVar(&f.hosts, "host", nil, "a `name` to answer to, besides addresses and the certificate's (repeatable)")
	cmd.MarkFlagsRequiredTogether("tls-cert", "tls-key")
	cmd.MarkFlagsMutuallyExclusive("nats", "nats-listen")
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command, _ []string) error {
	log := newLog(cmd)
	if err := checkWorkers(f.workers, 0); err != nil {
		return err
	}
	guard, secure, err := f.guard(log)
	if err != nil {
		return err
	}
	page, err := f.page(log)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", f.address)
	if err != nil {
		return fmt.Errorf("%w: choose another address with --addr", err)
	}
	defer listener.Close()
	data, err := f.openData(log)
	if err != nil {
		return err
	}
	defer data.Close()

	greeting := fmt.Sprintf("DIRE is at http://%s/\n", listener.Addr())
	if secure != nil {
		forPage := secure.Clone()
		forPage.NextProtos = []string{"h2", "http/1.1"}
		listener, greeting = tls.NewListener(listener, forPage), fmt.Sprintf("DIRE is at https://%s/\n", listener.Addr())
	}
	ctx, stop := context.WithCancelCause(cmd.Context())
	defer stop(nil)
	var working sync.WaitGroup
	var executor job.Executor = job.Local{Workers: f.workers}
	// Where no other process can join, a queue would only slow the server's own workers down.
	if f.queue.url != "" || f.natsListen != "" || f.workers == 0 {
		options := cluster.Options{Owner: true, Log: log}
		if f.queue.url == "" {
			options.Embedded, err = cluster.Embed(cluster.EmbeddedOptions{Listen: f.natsListen, Token: guard.Token, TLS: secure, Folder: data.Path, Log: log})
			if err != nil {
				return err
			}
			defer options.Embedded.Close()
		}
		if f.natsListen != "" {
			greeting += fmt.Sprintf("Workers can join at %s\n", options.Embedded.URL())
		} else if f.queue.url == "" {
			log.Warn("jobs will wait for ever: with --workers 0, let workers join by --nats-listen or --nats")
		}
		queue, err := f.queue.connect(ctx, options)
		if err != nil {
			return err
		}
		defer queue.Close()
		if executor = queue; f.workers > 0 {
			working.Go(func() { stop(queue.Work(ctx, f.workers)) })
		}
	}

	jobs, err := server.NewJobs(data, executor, server.DefaultLimits, log)
	if err == nil {
		fmt.Fprint(cmd.OutOrStdout(), greeting)
		log.Info("serving", "data", data.Path, "workers", f.workers)
		working.Go(func() { jobs.Run(ctx) })
		err = server.Serve(ctx, listener, server.Handler(jobs, guard, page), log)
	}
	stop(err)
	working.Wait()
	if cmd.Context().Err() != nil {
		return nil
	}
	return context.Cause(ctx)
}

// guard refuses, before anything listens, to open the server to other machines without a token.
func (f *serveFlags) guard(log *slog.Logger) (guard server.Guard, secure *tls.Config, err error) {
	guard = server.Guard{Token: token(), Hosts: append([]string{f.address}, f.hosts...)}
	if guard.Token == "" && len(f.hosts) > 0 {
		return guard, nil, usageError{errors.New("--host lets other machines in: set DIRE_TOKEN to a long random secret")}
	}
	for _, listen := range [][2]string{{"--addr", f.address}, {"--nats-listen", cmp.Or(f.natsListen, "localhost:0")}} {
		flag, address := listen[0], listen[1]
		switch _, _, err := net.SplitHostPort(address); {
		case err != nil:
			return guard, nil, usageError{fmt.Errorf("%s %q: write HOST:PORT, such as 127.0.0.1:8080", flag, address)}
		case server.Loopback(address):
		case guard.Token == "":
			return guard, nil, usageError{fmt.Errorf("%s %s lets other machines in: set DIRE_TOKEN to a long random secret, or listen on 127.0.0.1", flag, address)}
		case f.certificate == "":
			log.Warn("the token crosses the network unencrypted: give --tls-cert and --tls-key", "address", address)
		}
	}
	if f.certificate == "" {
		return guard, nil, nil
	}
	pair, err := tls.LoadX509KeyPair(f.certificate, f.key)
	if err != nil {
		return guard, nil, fmt.Errorf("reading --tls-cert and --tls-key: %w", err)
	}
	guard.Certificate = pair.Leaf
	return guard, &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}, nil
}

// page returns the site. A binary without one serves on only if it was asked for the API or the queue.
func (f *serveFlags) page(log *slog.Logger) (http.Handler, error) {
	page, err := site.Handler()
	if errors.Is(err, site.ErrNotBuilt) && cmp.Or(f.data, f.natsListen, f.queue.url) != "" {
		log.Warn("serving the API alone", "reason", err)
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, err.Error(), http.StatusNotFound) }), nil
	}
	return page, err
}

// openData opens the folder that was named, or else the first usual one that no other server has.
func (f *serveFlags) openData(log *slog.Logger) (*server.Data, error) {
	if named := cmp.Or(f.data, os.Getenv("DIRE_DATA")); named != "" {
		return server.OpenData(named)
	}
	for number, name := 2, "server"; cacheFolder() != ""; number, name = number+1, fmt.Sprint("server-", number) {
		data, err := server.OpenData(filepath.Join(cacheFolder(), name))
		if err == nil {
			return data, nil
		} else if !errors.Is(err, server.ErrInUse) {
			break
		}
	}
	// The page needs no folder, so the lack of one is no reason not to serve it.
	log.Warn("the cache cannot be written, so jobs will not outlast this server: name a folder with --data")
	return server.OpenTemporaryData()
}
