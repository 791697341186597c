//go:build !js

package cli

import "github.com/spf13/cobra"

func commands() []*cobra.Command {
	return []*cobra.Command{
		newServeCommand(),
		newSimulateCommand(),
		newReadCommand(),
		newInferCommand(),
		newTrainCommand(),
		newWorkerCommand(),
		newStudyCommand(),
		newCheckCommand(),
		newExportCommand(),
	}
}
