//go:build !js

package cli

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

type simulateFlags struct {
	what   settingsFlags
	where  environmentFlags
	theta  string
	design designFlags
}

func newSimulateCommand() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate --model M",
		Short: "Print a simulated series as CSV",
		Example: "  dire simulate --model arch --theta 0.3,0.7 > x.csv\n  dire simulate --model ma2 --theta 0.6,0.2 --length 500 --set sigma=2 --seed 7\n" +
			"  dire simulate --model drug.yaml --design doses.csv --by subject",
		Args: cobra.NoArgs,
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.where.registerSimulator(cmd)
	cmd.Flags().StringVar(&f.theta, "theta", "", "the parameters' `values`, in order, with commas between them (default: the model's example)")
	f.design.register(cmd, "the number of rows (default: the model's usual number)")
	return cmd
}

func (f *simulateFlags) run(cmd *cobra.Command, _ []string) error {
	if err := checkLength(cmd, f.design.length); err != nil {
		return err
	}
	session, release, err := f.where.session(cmd, &f.what)
	if err != nil {
		return err
	}
	defer release()
	m := session.Model
	theta := m.Example()
	if cmd.Flags().Changed("theta") {
		theta, err = parseNumbers(f.theta)
	}
	if err != nil || len(theta) != len(m.Parameters) {
		return usageError{fmt.Errorf("--theta %q: give one number for each of %s", f.theta, strings.Join(m.ParameterNames(), ", "))}
	}
	if !m.Supports(theta) {
		note(cmd.ErrOrStderr(), fmt.Sprintf("θ = %v lies outside the prior, so dire infer cannot recover it without --prior", theta))
	}
	simulated, err := f.simulate(cmd, m, theta)
	if err == nil {
		_, err = series.WriteTable(cmd.OutOrStdout(), simulated...)
	}
	return err
}

// simulate returns a series like each of the design's file, or else one of the model's own design.
func (f *simulateFlags) simulate(cmd *cobra.Command, m *model.Model, theta []float64) ([]series.Series, error) {
	all, err := f.design.read(cmd, m)
	if err != nil {
		return nil, err
	}
	seed := f.what.plain.Seed
	if all == nil {
		simulated, err := m.Simulate(theta, cmp.Or(f.design.length, m.Rows), seed)
		return []series.Series{simulated}, err
	}
	further := rand.NewPCG(seed, 0)
	for i, like := range all {
		if all[i], err = m.SimulateLike(theta, like, seed); err != nil {
			return nil, err
		}
		seed = further.Uint64()
	}
	return all, nil
}
