package cli

import (
	"fmt"
	"net"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/server"
	"github.com/dire-go/dire/internal/site"
)

func newServeCommand() *cobra.Command {
	var address string
	command := &cobra.Command{
		Use:     "serve",
		Short:   "Serve the page",
		Example: "  dire serve --addr 127.0.0.1:8080",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			page, err := site.Handler()
			if err != nil {
				return err
			}
			listener, err := net.Listen("tcp", address)
			if err != nil {
				return fmt.Errorf("%w: choose another address with --addr", err)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "DIRE is at http://%s/\n", listener.Addr())
			return server.Serve(cmd.Context(), listener, page)
		},
	}
	command.Flags().StringVar(&address, "addr", "127.0.0.1:8080", "the address to listen on, as HOST:PORT")
	return command
}
