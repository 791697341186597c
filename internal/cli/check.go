//go:build !js

package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
)

// calibrationFormat is the version of the JSON that dire check prints.
const calibrationFormat = 1

type checkFlags struct {
	what    settingsFlags
	where   environmentFlags
	figures figureFlags
	options pipeline.CalibrationOptions
	json    bool
}

func newCheckCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check --model M",
		Short: "Test on simulated series whether intervals hold the truth as often as they claim",
		Long: `Draw parameters from the prior, simulate a series for each, infer its posterior
and see where the truth fell: simulation-based calibration. The exit code is 0
whether or not the calibration passes.`,
		Example: "  dire check --model ricker\n" +
			"  dire check --model flu.yaml --length 60 --tasks 200 --figures calibration",
		Args: cobra.NoArgs,
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.what.registerMethod(cmd)
	f.where.register(cmd)
	f.figures.register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.options.Tasks, "tasks", pipeline.DefaultTasks, "the number of simulated series")
	flags.IntVar(&f.options.Rows, "length", 0, "their number of rows (default: the model's usual number)")
	flags.BoolVar(&f.options.Recompute, "recompute", false, "ignore a stored calibration")
	flags.BoolVar(&f.json, "json", false, "print the calibration as JSON, with each series' truth, mean and rank")
	return cmd
}

func (f *checkFlags) run(cmd *cobra.Command, _ []string) error {
	if tasks := f.options.Tasks; tasks < pipeline.MinTasks || tasks > pipeline.MaxTasks {
		return usageError{fmt.Errorf("--tasks %d: ask for %d to %d", tasks, pipeline.MinTasks, pipeline.MaxTasks)}
	}
	if rows := f.options.Rows; cmd.Flags().Changed("length") && (rows < 1 || rows > model.MaxRows) {
		return usageError{fmt.Errorf("--length %d: ask for 1 to %d rows", rows, model.MaxRows)}
	}
	if err := f.figures.validate(); err != nil {
		return err
	}
	settings, err := f.what.settings()
	if err != nil {
		return err
	}
	env, release, err := f.where.environment(cmd)
	if err != nil {
		return err
	}
	defer release()
	calibration, err := pipeline.Calibrate(cmd.Context(), env, settings, f.options)
	if err != nil {
		return err
	}
	if f.json {
		err = json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
			Format int    `json:"format"`
			Model  string `json:"model"`
			Seed   uint64 `json:"seed"`
			*diagnose.Calibration
		}{calibrationFormat, f.what.model, settings.Seed, calibration})
	} else {
		err = writeCalibration(cmd.OutOrStdout(), calibration)
	}
	if err != nil {
		return err
	}
	return f.figures.write("", export.CalibrationFigures(calibration)...)
}

func writeCalibration(out io.Writer, c *diagnose.Calibration) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	heading, chance := "parameter", "allowed by chance"
	for _, coverage := range c.Parameters[0].Tested() {
		heading += fmt.Sprintf("\t%.0f%% interval held", 100*coverage.Level)
		chance += fmt.Sprintf("\t%.1f to %.1f%%", 100*coverage.Lower, 100*coverage.Upper)
	}
	fmt.Fprintln(table, heading+"\tR²\tcalibrated")
	for _, p := range c.Parameters {
		row, calibrated := p.Name, "yes"
		for _, coverage := range p.Tested() {
			row += fmt.Sprintf("\t%.1f%%", 100*coverage.Observed)
		}
		if p.Problem != "" {
			calibrated = "no"
		}
		fmt.Fprintf(table, "%s\t%.3f\t%s\n", row, stat.RSquaredFrom(p.Means, p.Truths, nil), calibrated)
	}
	fmt.Fprintln(table, chance)
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, c.Verdict)
	return err
}
