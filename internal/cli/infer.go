//go:build !js

package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

type inferFlags struct {
	what    settingsFlags
	where   environmentFlags
	reading readFlags
	exports exportFlags
	json    bool
	// inProject names the flags whose values a project brings with it.
	inProject []string
}

func newInferCommand() *cobra.Command {
	var f inferFlags
	cmd := &cobra.Command{
		Use:   "infer --model M FILE...",
		Short: "Give the posterior of a model's parameters for each observed series",
		Long: `Give the posterior of a model's parameters for each observed series, and check
whether to trust it. A project (FILE` + project.Extension + `), or the page's ZIP archive of
several, brings its own model, settings and series.`,
		Example: "  dire infer --model arch returns.csv --report returns.html\n" +
			"  dire infer --model ma2 varve.csv --transform log,diff --set sigma=0.48 --json\n" +
			"  dire infer --model flu.yaml north.csv south.csv --table flu.csv --figures flu\n" +
			"  dire infer saved" + project.Extension,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.what.registerMethod(cmd)
	f.reading.register(cmd)
	f.inProject = flagNames(cmd)
	f.where.register(cmd)
	f.exports.register(cmd)
	cmd.Flags().BoolVar(&f.json, "json", false, "print one line of JSON for each file")
	return cmd
}

func (f *inferFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.exports.validate(append(f.what.inputs(), paths...)); err != nil {
		return err
	}
	inputs, err := listInputs(paths, f.what.model == "")
	if err != nil {
		return err
	}
	env, release, err := f.where.environment(cmd)
	if err != nil {
		return err
	}
	defer release()
	infer, err := f.inferrer(cmd, env, inputs)
	if err != nil {
		return err
	}
	var analyses []*export.Analysis
	failed := 0
	for _, in := range inputs {
		file, err := infer(in)
		if err != nil {
			if len(inputs) == 1 || cmd.Context().Err() != nil || errors.As(err, new(usageError)) {
				return err
			}
			// One bad file does not cost the others their results.
			complain(cmd.ErrOrStderr(), err)
			failed++
			continue
		}
		if err := printResult(cmd, file.Result, f.json); err != nil {
			return err
		}
		if f.exports.wanted() {
			a, err := newAnalysis(file)
			if err != nil {
				return err
			}
			a.ModelPath, a.NetworkPath, a.Simulator = f.what.model, f.what.network, f.where.simulator
			analyses = append(analyses, a)
		}
	}
	if err := f.exports.write(analyses, len(inputs) > 1); err != nil || failed == 0 {
		return err
	}
	return fmt.Errorf("%d of %d files have no result", failed, len(inputs))
}

// inferrer returns the function that gives the result for each of the inputs.
func (f *inferFlags) inferrer(cmd *cobra.Command, env pipeline.Environment, inputs []input) (func(input) (*project.File, error), error) {
	if slices.ContainsFunc(inputs, input.isProject) {
		if i := slices.IndexFunc(f.inProject, cmd.Flags().Changed); i >= 0 {
			return nil, usageError{fmt.Errorf("a project brings its own settings and series: leave out --%s", f.inProject[i])}
		}
		return func(in input) (*project.File, error) { return inferProject(cmd.Context(), env, in) }, nil
	}
	settings, err := f.what.settings()
	if err != nil {
		return nil, err
	}
	f.what.noteUnusedSteps(cmd)
	session, err := pipeline.NewSession(env, settings)
	if err != nil {
		return nil, err
	}
	return func(in input) (*project.File, error) { return f.inferSeries(cmd, session, settings, in.path) }, nil
}

func (f *inferFlags) inferSeries(cmd *cobra.Command, session *pipeline.Session, settings analysis.Settings, path string) (*project.File, error) {
	m := session.Model
	want := series.Options{Want: m.Columns, Counts: m.Counts, ZeroMean: m.ZeroMean}
	reading, err := f.reading.read(cmd, path, want)
	if err != nil {
		return nil, err
	}
	for _, text := range reading.Notes {
		note(cmd.ErrOrStderr(), path+": "+text)
	}
	file := &project.File{Settings: settings, Series: reading.Series, Source: project.Source{Name: path, Notes: reading.Notes}}
	if file.Source.Options, err = f.reading.options(want); err != nil {
		return nil, err
	}
	if file.Result, err = session.Infer(cmd.Context(), reading.Series); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file.Result.File, file.Result.Transforms = path, reading.Transforms
	return file, nil
}
