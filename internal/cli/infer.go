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
)

type inferFlags struct {
	what    settingsFlags
	where   environmentFlags
	data    dataFlags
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
several, brings its own model, settings and series. After an interruption the
same call resumes its training.`,
		Example: "  dire infer --model sir outbreak.csv --report outbreak.html --forecast next.csv\n" +
			"  dire infer --model ma2 varve.csv --transform log,diff --set sigma=0.48 --json\n" +
			"  dire infer --model flu.yaml north.csv south.csv --table flu.csv --figures flu\n" +
			"  dire infer --model growth.yaml rats.csv --by rat --together\n" +
			"  dire infer saved" + project.Extension,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.what.registerModel(cmd)
	f.what.registerMethod(cmd)
	f.data.register(cmd)
	f.inProject = flagNames(cmd)
	f.where.register(cmd)
	f.exports.register(cmd)
	cmd.Flags().BoolVar(&f.json, "json", false, "print one line of JSON for each result")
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
	problems, err := f.problems(cmd, env, inputs)
	if err != nil {
		return err
	}
	var analyses []*export.Analysis
	failed := 0
	for _, p := range problems {
		file, err := p.solve(cmd.Context(), &f.where)
		if err != nil {
			if cmd.Context().Err() != nil {
				f.where.noteResuming(cmd)
				return errors.Join(err, f.exports.write(analyses, true))
			}
			if len(problems) == 1 || errors.As(err, new(usageError)) {
				return err
			}
			// One bad file does not cost the others their results.
			complain(cmd.ErrOrStderr(), err)
			failed++
			continue
		}
		f.where.bar.clear()
		if err := printResult(cmd, file.Result, f.json); err != nil {
			return err
		}
		if !f.exports.wanted() {
			if outputClosed(cmd) {
				break // a reader such as head has had enough
			}
			continue
		}
		a, err := newAnalysis(file)
		if err != nil {
			return err
		}
		a.ModelPath, a.NetworkPath, a.Simulator = f.what.model, f.what.network, f.where.simulator
		analyses = append(analyses, a)
	}
	if err := f.exports.write(analyses, len(problems) > 1); err != nil || failed == 0 {
		return err
	}
	return fmt.Errorf("%d of %d files have no result", failed, len(problems))
}

// problems returns what the inputs ask to have solved, in their order.
func (f *inferFlags) problems(cmd *cobra.Command, env pipeline.Environment, inputs []input) ([]problem, error) {
	if slices.ContainsFunc(inputs, input.isProject) {
		if err := refuseBesideProjects(cmd, f.inProject); err != nil {
			return nil, err
		}
		var problems []problem
		for _, in := range inputs {
			problems = append(problems, savedProblem{env, in})
		}
		return problems, nil
	}
	settings, err := f.what.settings()
	if err != nil {
		return nil, err
	}
	f.what.noteIdleFlags(cmd)
	session, err := pipeline.NewSession(env, settings)
	if err != nil {
		return nil, err
	}
	if method := session.Settings.Method; f.exports.states != "" && method != analysis.Verified && method != analysis.Exact {
		return nil, usageError{errors.New("only the exact method gives --states: leave out --method, --grid and --summary")}
	}
	f.where.noteSharedData(cmd, session.Settings)
	var paths []string
	for _, in := range inputs {
		paths = append(paths, in.path)
	}
	return f.data.problems(cmd, session, paths), nil
}
