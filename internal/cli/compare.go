//go:build !js

package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/pipeline/compare"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile"
)

type compareFlags struct {
	models  []string
	what    settingsFlags
	where   environmentFlags
	data    dataFlags
	exports exportFlags
	json    bool
	// inProject names the flags whose values a project brings with it.
	inProject []string
}

func newCompareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare FILE --model A --model B",
		Short: "Say which of several models a series supports",
		Long: `Say which of several models a series supports: by their evidence where each says
how a row is observed, and otherwise by a classifier on their simulations.
Projects of the same data may be given in place of a file and models.`,
		Example: "  dire compare census.csv --model ricker-capacity --model gompertz.yaml --report which.html\n" +
			"  dire compare sir" + project.Extension + " seir" + project.Extension,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.models, "model", nil, "a model file's path, or the name of a `model` that comes with DIRE (two or more)")
	completeWith(cmd, "model", cobra.ShellCompDirectiveDefault, pipeline.ModelNames())
	f.data.register(cmd)
	f.inProject = flagNames(cmd)
	f.what.plain.Seed = analysis.DefaultSeed
	f.what.declare(cmd, func(d analysis.Setting) bool { return slices.Contains([]string{"seed", "budget", "horizon"}, d.Flag) })
	f.where.register(cmd)
	flags.StringVar(&f.exports.report, "report", "", "write a self-contained report to `FILE.html`")
	flags.StringVar(&f.exports.table, "table", "", "write the comparison's table to `FILE.csv`")
	f.exports.figures.register(cmd)
	flags.BoolVar(&f.json, "json", false, "print the comparison as JSON")
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.exports.validate(append(slices.Clone(paths), f.models...)); err != nil {
		return err
	}
	files, err := f.rivals(cmd, paths)
	if err != nil {
		return err
	}
	env, release, err := f.where.environment(cmd)
	if err != nil {
		return err
	}
	defer release()
	candidates := make([]compare.Candidate, len(files))
	for i, file := range files {
		m, err := pipeline.Open(file.Settings)
		if err == nil && env.Adapt != nil && errors.Is(m.NewBatch(1).Run(0, 0, m.Example()), modelfile.ErrNoSimulator) {
			m, err = env.Adapt(m)
		}
		if err != nil {
			return err
		}
		noteDoubts(cmd, file.Name, m)
		candidates[i] = compare.Candidate{Name: file.Name, Model: m, Series: file.All()}
		if file.Result != nil && file.Result.LogEvidence != nil {
			candidates[i].Result = file.Result
		}
	}
	comparison, err := pipeline.Compare(cmd.Context(), env, f.what.plain, candidates)
	if f.where.bar.clear(); err != nil {
		return err
	}
	if err := printComparison(cmd, comparison, f.json); err != nil || !f.exports.wanted() {
		return err
	}
	whole := export.ModelComparison{Comparison: *comparison}
	for i, file := range files {
		if result := candidates[i].Result; result != nil && result != file.Result {
			result.File, result.Transforms = file.Source.Name, file.Series.Transforms
			file.Result = result
			file.Settings = exactly(file.Settings, f.what.plain)
		}
		if file.Result == nil {
			continue
		}
		a, err := newAnalysis(file)
		if err != nil {
			return err
		}
		if a.Name = comparison.Models[i].Model; i < len(f.models) {
			a.ModelPath = f.models[i]
		}
		whole.Analyses = append(whole.Analyses, a)
	}
	err = errors.Join(saveExport(f.exports.report, whole.Report), saveExport(f.exports.table, whole.Table))
	return errors.Join(err, f.exports.figures.write("", whole.Figures()...))
}

// exactly returns the settings that repeat a comparison's run of one model.
func exactly(of, given analysis.Settings) analysis.Settings {
	return analysis.Settings{
		Model: of.Model, ModelFile: of.ModelFile, Priors: of.Priors, Constants: of.Constants,
		Method: analysis.Exact, Seed: given.Seed, Horizon: given.Horizon,
	}
}

// rivals returns a project for each model, with the data as that model reads them.
func (f *compareFlags) rivals(cmd *cobra.Command, paths []string) (files []*project.File, err error) {
	inputs, err := listInputs(paths, f.models == nil)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(inputs, input.isProject) {
		if err := refuseBesideProjects(cmd, f.inProject); err != nil {
			return nil, err
		}
		for _, in := range inputs {
			file, err := in.openProject()
			if err != nil {
				return nil, err
			}
			file.Name = modelLabel(in.path)
			files = append(files, file)
		}
		return files, nil
	}
	if len(f.models) < 2 || len(f.models) > compare.MaxModels {
		return nil, usageError{fmt.Errorf("name 2 to %d models, each with --model", compare.MaxModels)}
	}
	f.data.repeated = map[string]bool{}
	for _, name := range f.models {
		one := settingsFlags{model: name}
		settings, err := one.settings()
		if err != nil {
			return nil, err
		}
		m, err := pipeline.Open(settings)
		if err != nil {
			return nil, err
		}
		file, err := f.data.readOne(cmd, m, paths)
		if err != nil {
			return nil, fmt.Errorf("for %s: %w", name, err)
		}
		file.Name, file.Settings = modelLabel(name), settings
		files = append(files, file)
	}
	return files, nil
}

// modelLabel names a model as the user did, since two files may give theirs one name or none.
func modelLabel(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}
