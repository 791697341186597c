//go:build !js

package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// calibrationFormat is the version of the JSON that dire check prints.
const calibrationFormat = 1

type checkFlags struct {
	what    settingsFlags
	where   environmentFlags
	data    dataFlags
	figures figureFlags
	options pipeline.CalibrationOptions
	json    bool
}

func newCheckCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check --model M [FILE...]",
		Short: "Test on simulated series whether intervals hold the truth as often as they claim",
		Long: `Draw parameters from the prior, simulate a series for each, infer its posterior
and see where the truth fell: simulation-based calibration. Given a FILE, the
simulated series have its length, gaps, times and inputs. DIRE is tested alone,
unless --method names another. The exit code is 0 whether or not it passes.`,
		Example: "  dire check --model ricker\n" +
			"  dire check --model flu.yaml --length 60 --tasks 200 --figures calibration\n" +
			"  dire check --model growth.yaml rats.csv --by rat --together --tasks 100",
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.what.registerMethod(cmd)
	f.data.register(cmd)
	f.where.register(cmd)
	f.figures.register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.options.Tasks, "tasks", 0, fmt.Sprintf("the number of simulated series (default: %d, or %d where they share no work)", pipeline.DefaultTasks, pipeline.FewTasks))
	flags.IntVar(&f.options.Rows, "length", 0, "their number of rows (default: the model's usual number)")
	flags.BoolVar(&f.options.Recompute, "recompute", false, "ignore a stored calibration")
	flags.BoolVar(&f.json, "json", false, "print the calibration as JSON, with each series' truth, mean and rank")
	return cmd
}

func (f *checkFlags) run(cmd *cobra.Command, paths []string) error {
	if tasks := f.options.Tasks; cmd.Flags().Changed("tasks") && (tasks < pipeline.MinTasks || tasks > pipeline.MaxTasks) {
		return usageError{fmt.Errorf("--tasks %d: ask for %d to %d", tasks, pipeline.MinTasks, pipeline.MaxTasks)}
	}
	if err := cmp.Or(checkLength(cmd, f.options.Rows), f.figures.validate()); err != nil {
		return err
	}
	settings, err := f.what.settings()
	if err != nil {
		return err
	}
	m, err := pipeline.Open(settings)
	if err != nil {
		return err
	}
	noteDoubts(cmd, f.what.model, m)
	if f.options.Like, err = f.designs(cmd, m, paths); err != nil {
		return err
	}
	env, release, err := f.where.environment(cmd)
	if err != nil {
		return err
	}
	defer release()
	f.what.noteIdleFlags(cmd)
	f.options.Expect = func(left time.Duration) {
		f.where.bar.clear()
		note(cmd.ErrOrStderr(), f.waitingAdvice(left))
	}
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

// designs returns the series that the tasks are to resemble, or nil for the model's usual one.
func (f *checkFlags) designs(cmd *cobra.Command, m *model.Model, paths []string) ([]series.Series, error) {
	if len(paths) == 0 {
		noteUnused(cmd, "without a file", "together", "by", "where")
		return nil, nil
	}
	noteUnused(cmd, "with a file", "length")
	file, err := f.data.readOne(cmd, m, paths)
	if err != nil {
		return nil, err
	}
	return file.All(), nil
}

// waitingAdvice says how long the calibration will take, and names the flags that would shorten it.
func (f *checkFlags) waitingAdvice(left time.Duration) string {
	wait := fmt.Sprintf("%.0f minutes", left.Minutes())
	if left >= 72*time.Hour {
		wait = fmt.Sprintf("%.0f days", left.Hours()/24)
	} else if left >= 2*time.Hour {
		wait = fmt.Sprintf("%.0f hours", left.Hours())
	}
	s := f.what.plain
	var ways []string
	if f.options.Tasks != pipeline.MinTasks {
		ways = append(ways, fmt.Sprintf("fewer --tasks (at least %d)", pipeline.MinTasks))
	}
	if !f.what.methodRefuses("simulations") {
		ways = append(ways, "fewer --simulations")
	}
	switch {
	case s.Method == analysis.Synthetic || s.Method == analysis.ABC:
		ways = append(ways, "--method lfire")
	case s.Summary == summary.Manual:
		ways = append(ways, "a smaller --grid", "--summary pooled")
	}
	return fmt.Sprintf("at this pace the tasks will take about %s more, and an interrupted check starts again. To shorten that, use %s, or more machines with --nats",
		wait, strings.Join(ways, ", "))
}

func writeCalibration(out io.Writer, c *diagnose.Calibration) error {
	table := new(strings.Builder)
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
	return writeTable(out, table.String()+chance+"\n"+c.Verdict+"\n")
}
