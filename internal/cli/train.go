//go:build !js

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/neural/gomlx"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/train"
)

const builtinEngine = "builtin"

// engines train a network, each in its own way.
var engines = map[string]func(context.Context, *model.Model, train.Options) (*network.Network, error){
	builtinEngine: train.Network,
	gomlx.Name:    gomlx.Train,
}

type trainFlags struct {
	what                settingsFlags
	where               environmentFlags
	engine, out         string
	design              designFlags
	simulations, epochs int
}

func newTrainCommand() *cobra.Command {
	var f trainFlags
	cmd := &cobra.Command{
		Use:   "train --model M --out FILE",
		Short: "Train a network and write its weights file",
		Long: "Train a network and write its weights file, for dire infer --network.\n\n" +
			"The state is saved in FILE.checkpoint as it goes. After an interruption the same\ncall resumes, and ends with the same network as an unbroken run.",
		Example: "  dire train --model flu.yaml --length 14 --steps 10000 --out flu.network\n  dire train --model arch --summary direnet --out arch.network\n" +
			"  dire train --model harvest.yaml --design seasons.csv --out harvest.network",
		Args: cobra.NoArgs,
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.where.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "the weights `file` to write")
	flags.StringVar(&f.what.plain.Summary, "summary", network.Pooled, "pooled, direnet, jiang or deep")
	flags.StringVar(&f.engine, "engine", builtinEngine, builtinEngine+" or "+gomlx.Name)
	f.design.register(cmd, "the series' length (default: the model's usual one, and for pooled every other too)")
	flags.IntVar(&f.what.plain.TrainingSteps, "steps", train.DefaultSteps, "for pooled: steps of 256 fresh simulations")
	flags.IntVar(&f.simulations, "simulations", train.DefaultSimulations, "for the others: simulations, of which a fifth validate")
	flags.IntVar(&f.epochs, "epochs", train.DefaultEpochs, "for the others: the most passes over them")
	complete(cmd, "summary", network.Kinds()...)
	complete(cmd, "engine", builtinEngine, gomlx.Name)
	return cmd
}

// check refuses, before any long work, what could not be trained or written.
func (f *trainFlags) check(cmd *cobra.Command) error {
	switch kind := cmp.Or(f.what.plain.Summary, network.Pooled); {
	case f.out == "":
		return usageError{errors.New("name the weights file with --out")}
	case engines[f.engine] == nil:
		return usageError{fmt.Errorf("--engine %q: choose %s or %s", f.engine, builtinEngine, gomlx.Name)}
	case f.engine != builtinEngine && f.where.queue.url != "":
		return usageError{fmt.Errorf("--engine %s runs on this machine only: leave out --engine or --nats", f.engine)}
	case kind == network.Pooled:
		noteUnused(cmd, "on a pooled network, which trains for --steps", "simulations", "epochs")
	default:
		noteUnused(cmd, "on the paper's networks, which train for --epochs", "steps")
	}
	if err := checkLength(cmd, f.design.length); err != nil && f.design.length != 0 {
		return err
	}
	if err := checkOutput(f.out, append(f.what.inputs(), f.design.path)); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	return nil
}

func (f *trainFlags) designFor(cmd *cobra.Command, m *model.Model) (series.Design, error) {
	all, err := f.design.read(cmd, m)
	switch len(all) {
	case 0:
		return series.Design{Rows: f.design.length}, err
	case 1:
		return m.DesignOf(all[0]), nil
	}
	return series.Design{}, usageError{fmt.Errorf("--by gives %d series, and a weights file is for one design: choose it with --where, or let dire infer --together train for all", len(all))}
}

func (f *trainFlags) run(cmd *cobra.Command, _ []string) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	session, release, err := f.where.session(cmd, &f.what)
	if err != nil {
		return err
	}
	defer release()
	design, err := f.designFor(cmd, session.Model)
	if err != nil {
		return err
	}
	options, _, err := session.TrainingFor(design)
	if err != nil {
		return err
	}
	options.Seed, options.AnyLength, options.Simulations, options.Epochs = f.what.plain.Seed, design.Rows == 0, f.simulations, f.epochs

	checkpoint := f.out + ".checkpoint"
	options.Checkpoint = func(state []byte) error { return disk.Write(checkpoint, state) }
	if options.Resume, err = os.ReadFile(checkpoint); err == nil {
		note(cmd.ErrOrStderr(), "resuming from "+checkpoint)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	n, err := engines[f.engine](cmd.Context(), session.Model, options)
	f.where.bar.clear() // a training that stalls ends before its bar does
	if _, missing := os.Stat(checkpoint); missing == nil && errors.Is(err, context.Canceled) {
		note(cmd.ErrOrStderr(), "the same call resumes the training from "+checkpoint)
	}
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
	table, record := new(strings.Builder), n.Training
	fmt.Fprintf(table, "%s: %s for %s, %d steps on %d simulations (%s)\nparameter\ttest R²\ttest MSE\n",
		path, n.Kind, n.Model, record.Steps, record.Simulations, record.Stop)
	for i, name := range names {
		fmt.Fprintf(table, "%s\t%.3f\t%.3g\n", name, record.Test.R2[i], record.Test.MSE[i])
	}
	return writeTable(w, table.String())
}
