//go:build !js

package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/pipeline"
)

type simulateFlags struct {
	what   settingsFlags
	where  environmentFlags
	theta  string
	length int
}

func newSimulateCommand() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:     "simulate --model M",
		Short:   "Print one simulated series as CSV",
		Example: "  dire simulate --model arch --theta 0.3,0.7 > x.csv\n  dire simulate --model ma2 --theta 0.6,0.2 --length 500 --set sigma=2 --seed 7",
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	f.what.registerModel(cmd)
	f.where.registerSimulator(cmd)
	cmd.Flags().StringVar(&f.theta, "theta", "", "the parameters' `values`, in order, with commas between them (default: the model's example)")
	cmd.Flags().IntVar(&f.length, "length", 0, "the number of rows (default: the model's usual number)")
	return cmd
}

func (f *simulateFlags) run(cmd *cobra.Command, _ []string) error {
	if err := checkLength(cmd, f.length); err != nil {
		return err
	}
	session, release, err := f.where.session(cmd, &f.what)
	if err != nil {
		return err
	}
	defer release()
	m := session.Model
	theta := pipeline.ExampleTheta(m)
	if cmd.Flags().Changed("theta") {
		theta, err = parseNumbers(f.theta)
	}
	if err != nil || len(theta) != len(m.Parameters) {
		return usageError{fmt.Errorf("--theta %q: give one number for each of %s", f.theta, strings.Join(m.ParameterNames(), ", "))}
	}
	if !m.Supports(theta) {
		note(cmd.ErrOrStderr(), fmt.Sprintf("θ = %v lies outside the prior, so dire infer cannot recover it without --prior", theta))
	}
	simulated, err := m.Simulate(theta, cmp.Or(f.length, m.Rows), f.what.plain.Seed)
	if err != nil {
		return err
	}
	return simulated.WriteCSV(cmd.OutOrStdout())
}
