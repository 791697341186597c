//go:build !js

// Package cli is the command line of dire.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/analysis"
)

// A usageError is a wrong call, as opposed to bad input or a failed run.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Main runs one call and returns its exit code: 0 on success, 1 for bad input
// or a failed run, 2 for a wrong call.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once

	root := &cobra.Command{
		Use:           "dire",
		Short:         "Infer a stochastic simulator's parameters from a time series",
		Example:       "  dire simulate --model arch --theta 0.3,0.7 > x.csv\n  dire infer --model arch x.csv",
		Version:       analysis.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	// Whatever cobra refuses before a command's own code runs is a wrong call.
	started := false
	for _, command := range commands() {
		if run := command.RunE; run != nil {
			command.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
		root.AddCommand(command)
	}
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "dire: interrupted")
		return 1
	case !started || errors.As(err, new(usageError)):
		fmt.Fprintf(stderr, "dire: %v\nSee '%s --help'.\n", err, command.CommandPath())
		return 2
	default:
		fmt.Fprintf(stderr, "dire: %v\n", err)
		return 1
	}
}
