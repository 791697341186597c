//go:build !js

package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/model"
)

func newSimulateCommand() *cobra.Command {
	var (
		what   settingsFlags
		where  environmentFlags
		theta  string
		length int
	)
	cmd := &cobra.Command{
		Use:     "simulate --model M --theta A,B",
		Short:   "Print one simulated series as CSV",
		Example: "  dire simulate --model arch --theta 0.3,0.7 > x.csv\n  dire simulate --model ma2 --theta 0.6,0.2 --length 500 --set sigma=2 --seed 7",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := what.settings()
			if err != nil {
				return err
			}
			env, release, err := where.environment(cmd)
			if err != nil {
				return err
			}
			defer release()
			session, err := pipeline.NewSession(env, settings)
			if err != nil {
				return err
			}
			m := session.Model
			values, err := parseNumbers(theta)
			if err != nil || len(values) != len(m.Parameters) {
				return usageError{fmt.Errorf("--theta %q: give one number for each of %s", theta, strings.Join(m.ParameterNames(), ", "))}
			}
			if cmd.Flags().Changed("length") && (length < 1 || length > model.MaxRows) {
				return usageError{fmt.Errorf("--length %d: ask for 1 to %d rows", length, model.MaxRows)}
			}
			if !m.Supports(values) {
				fmt.Fprintf(cmd.ErrOrStderr(), "note: θ = %v lies outside the prior, so dire infer cannot recover it without --prior\n", values)
			}
			simulated, err := m.Simulate(values, cmp.Or(length, m.Rows), settings.Seed)
			if err != nil {
				return err
			}
			return simulated.WriteCSV(cmd.OutOrStdout())
		},
	}
	what.registerModel(cmd)
	where.registerSimulator(cmd)
	cmd.Flags().StringVar(&theta, "theta", "", "the parameters' `values`, in order, with commas between them")
	cmd.Flags().IntVar(&length, "length", 0, "the number of rows (default: the model's usual number)")
	return cmd
}
