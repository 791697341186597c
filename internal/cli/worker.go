//go:build !js

package cli

import (
	"errors"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/job/cluster"
)

func newWorkerCommand() *cobra.Command {
	var f environmentFlags
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Lend this machine to a server's queue",
		Long: "Take simulations and fits from a queue until interrupted. DIRE_TOKEN holds the\nqueue's token, if it has one. " +
			"With --simulator the worker takes only the jobs of\nruns that name the same command.",
		Example: "  dire worker --nats nats://127.0.0.1:4222",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.queue.url == "" {
				return usageError{errors.New("name the queue with --nats, as `dire serve --nats-listen` prints it")}
			}
			if err := checkWorkers(f.workers, 1); err != nil {
				return err
			}
			log := newLog(cmd)
			queue, err := f.queue.connect(cmd.Context(), cluster.Options{Simulator: f.simulator, Log: log})
			if err != nil {
				return err
			}
			defer queue.Close()
			log.Info("joined the queue", "workers", f.workers, "version", queue.Version())
			return f.work(cmd.Context(), queue)
		},
	}
	cmd.Flags().IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "the number of jobs at a time")
	f.queue.register(cmd, "the queue's `URL`")
	f.registerSimulator(cmd)
	return cmd
}
