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

	"github.com/dire-go/dire/pkg/analysis"
)

// A usageError is a wrong call, as opposed to bad input or a failed run.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Main runs one call and returns its exit code: 0 on success, 1 for bad input
// or a failed run, 2 for a wrong call.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	endings := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once

	// A closed pipe now fails a write and no longer kills. Ignoring the signal would pass that on to simulators.
	closedPipes := make(chan os.Signal, 1)
	signal.Notify(closedPipes, syscall.SIGPIPE)
	defer signal.Stop(closedPipes)

	root := newRoot(stdin, &output{Writer: stdout}, stderr)
	root.SetArgs(args)
	// Whatever cobra refuses before a command's own code runs is a wrong call.
	started := false
	for _, command := range root.Commands() {
		if run := command.RunE; run != nil {
			command.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
	}
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "dire: interrupted")
		return 1
	case !started || errors.As(err, new(usageError)):
		complain(stderr, err)
		fmt.Fprintf(stderr, "See '%s --help'.\n", command.CommandPath())
		return 2
	default:
		complain(stderr, err)
		return 1
	}
}

func newRoot(stdin io.Reader, stdout, stderr io.Writer) *cobra.Command {
	root := &cobra.Command{
		Use:           "dire",
		Short:         "Infer a stochastic simulator's parameters from a time series",
		Example:       "  dire simulate --model arch --theta 0.3,0.7 > x.csv\n  dire infer --model arch x.csv",
		Version:       analysis.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.AddCommand(newServeCommand(), newSimulateCommand(), newReadCommand(), newInferCommand(), newTrainCommand(),
		newWorkerCommand(), newStudyCommand(), newCheckCommand(), newCompareCommand(), newExportCommand())

	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  dire help infer"
		case "completion":
			command.Example = "  dire completion bash > dire.bash"
			// Only a command that runs has its arguments checked, and an unknown shell must not get help for a script.
			command.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
			for _, shell := range command.Commands() {
				script := map[string]string{"bash": "dire.bash", "zsh": "_dire", "fish": "dire.fish", "powershell": "dire.ps1"}[shell.Name()]
				shell.Example = fmt.Sprintf("  dire completion %s > %s", shell.Name(), script)
			}
		}
	}
	return root
}
