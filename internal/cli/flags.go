//go:build !js

package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dire-go/dire/pkg/model"
)

// complete has the shell offer a flag's choices.
func complete(cmd *cobra.Command, flag string, choices ...string) {
	completeWith(cmd, flag, cobra.ShellCompDirectiveNoFileComp, choices)
}

func completeWith(cmd *cobra.Command, flag string, directive cobra.ShellCompDirective, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, directive)) // fails only for a flag that does not exist
}

// flagNames returns the flags that a command has so far.
func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

func parseNumbers(list string) (numbers []float64, err error) {
	for text := range strings.SplitSeq(list, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return nil, fmt.Errorf("%q is not a finite number", text)
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// checkLength refuses a --length that was given and is out of range.
func checkLength(cmd *cobra.Command, rows int) error {
	if cmd.Flags().Changed("length") && (rows < 1 || rows > model.MaxRows) {
		return usageError{fmt.Errorf("--length %d: ask for 1 to %d rows", rows, model.MaxRows)}
	}
	return nil
}

// noteUnused tells of each of the flags that was given that it has no effect.
func noteUnused(cmd *cobra.Command, reason string, flags ...string) {
	for _, flag := range flags {
		if cmd.Flags().Changed(flag) {
			note(cmd.ErrOrStderr(), fmt.Sprintf("--%s has no effect %s", flag, reason))
		}
	}
}
