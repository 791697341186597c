package cli

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/series"
)

type inferFlags struct {
	what    settingsFlags
	where   environmentFlags
	reading readFlags
	json    bool
}

func newInferCommand() *cobra.Command {
	var f inferFlags
	cmd := &cobra.Command{
		Use:   "infer --model M FILE...",
		Short: "Give the posterior of a model's parameters for each observed series",
		Example: "  dire infer --model arch returns.csv\n" +
			"  dire infer --model ma2 varve.csv --transform log,diff --set sigma=0.48 --json\n" +
			"  dire infer --model flu.yaml cases.csv",
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.what.registerMethod(cmd)
	f.where.register(cmd)
	f.reading.register(cmd)
	cmd.Flags().BoolVar(&f.json, "json", false, "print one line of JSON for each file")
	return cmd
}

func (f *inferFlags) run(cmd *cobra.Command, paths []string) error {
	settings, err := f.what.settings()
	if err != nil {
		return err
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
	failed := 0
	for _, path := range paths {
		result, err := f.infer(cmd, session, path)
		if err != nil {
			if len(paths) == 1 || cmd.Context().Err() != nil || errors.As(err, new(usageError)) {
				return err
			}
			// One bad file does not cost the others their results.
			fmt.Fprintln(cmd.ErrOrStderr(), "dire:", err)
			failed++
		} else if err := f.print(cmd, result); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d files have no result", failed, len(paths))
	}
	return nil
}

func (f *inferFlags) infer(cmd *cobra.Command, session *pipeline.Session, path string) (*analysis.Result, error) {
	m := session.Model
	reading, err := f.reading.read(cmd, path, series.Options{Want: m.Columns, Counts: m.Counts, ZeroMean: m.ZeroMean})
	if err != nil {
		return nil, err
	}
	for _, note := range reading.Notes {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: %s: %s\n", path, note)
	}
	result, err := session.Infer(cmd.Context(), reading.Series)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	result.File, result.Transforms = path, reading.Transforms
	return result, nil
}

func (f *inferFlags) print(cmd *cobra.Command, result *analysis.Result) error {
	if !f.json {
		return writeResult(cmd.OutOrStdout(), cmd.ErrOrStderr(), result)
	}
	undrawn := *result
	undrawn.Marginals, undrawn.Pairs = nil, nil
	return json.NewEncoder(cmd.OutOrStdout()).Encode(undrawn)
}
