//go:build !js

package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/disk"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/train"
)

type trainFlags struct {
	what                        settingsFlags
	where                       environmentFlags
	engine, out                 string
	length, simulations, epochs int
}

func newTrainCommand() *cobra.Command {
	var f trainFlags
	cmd := &cobra.Command{
		Use:   "train --model M --out FILE",
		Short: "Train a network and write its weights file",
		Long: "Train a network and write its weights file, for dire infer --network.\n\n" +
			"The state is saved in FILE.checkpoint as it goes. After an interruption the same\ncall resumes, and ends with the same network as an unbroken run.",
		Example: "  dire train --model flu.yaml --length 14 --steps 10000 --out flu.network\n  dire train --model arch --summary direnet --out arch.network",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.what.registerModel(cmd)
	f.where.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "the weights `file` to write")
	flags.StringVar(&f.what.plain.Summary, "summary", network.Pooled, "pooled, direnet, jiang or deep")
	flags.StringVar(&f.engine, "engine", "builtin", "builtin or gomlx")
	flags.IntVar(&f.length, "length", 0, "the series' length (default: the model's usual one, and for pooled every other too)")
	flags.IntVar(&f.what.plain.TrainingSteps, "steps", train.DefaultSteps, "for pooled: steps of 256 fresh simulations")
	flags.IntVar(&f.simulations, "simulations", train.DefaultSimulations, "for the others: simulations, of which a fifth validate")
	flags.IntVar(&f.epochs, "epochs", train.DefaultEpochs, "for the others: the most passes over them")
	complete(cmd, "summary", cobra.ShellCompDirectiveNoFileComp, network.Kinds()...)
	complete(cmd, "engine", cobra.ShellCompDirectiveNoFileComp, "builtin", "gomlx")
	return cmd
}

func (f *trainFlags) run(cmd *cobra.Command) error {
	settings, err := f.what.settings()
	if err != nil {
		return err
	}
	if f.out == "" {
		return usageError{errors.New("name the weights file with --out")}
	}
	if info, err := os.Stat(filepath.Dir(f.out)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: make the folder %s first", f.out, filepath.Dir(f.out))
	}
	env, release, err := f.where.environment(cmd)
	if err != nil {
		return err
	}
	defer release()
	session, err := pipeline.NewSession(env, settings)
	if err != nil {
		return err
	}
	options, _, err := session.Training(f.length)
	if err != nil {
		return err
	}
	options.Seed, options.AnyLength, options.Simulations, options.Epochs = settings.Seed, f.length == 0, f.simulations, f.epochs
	if options.Engine, err = engineNamed(f.engine); err != nil {
		return err
	}

	checkpoint := f.out + ".checkpoint"
	options.Checkpoint = func(state []byte) error { return disk.Write(checkpoint, state) }
	if options.Resume, err = os.ReadFile(checkpoint); err == nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "note: resuming from", checkpoint)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	n, err := train.Network(cmd.Context(), session.Model, options)
	if errors.Is(err, train.ErrCheckpoint) {
		return fmt.Errorf("%w; delete %s to start again", err, checkpoint)
	} else if err != nil {
		return err
	}
	data, err := n.MarshalBinary()
	if err == nil {
		err = disk.Write(f.out, data)
	}
	if err != nil {
		return err
	}
	if err := os.Remove(checkpoint); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return writeScores(cmd.OutOrStdout(), f.out, n, session.Model.ParameterNames())
}

func writeScores(w io.Writer, path string, n *network.Network, names []string) error {
	table, record := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), n.Training
	fmt.Fprintf(table, "%s: %s for %s, %d steps on %d simulations (%s)\nparameter\ttest R²\ttest MSE\n",
		path, n.Kind, n.Model, record.Steps, record.Simulations, record.Stop)
	for i, name := range names {
		fmt.Fprintf(table, "%s\t%.3f\t%.3g\n", name, record.Test.R2[i], record.Test.MSE[i])
	}
	return table.Flush()
}
