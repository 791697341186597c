//go:build !js

package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/research/study"
	"github.com/dire-go/dire/pkg/analysis"
)

const (
	everyStudy = "all"
	// Each of Lorenz's tasks holds 50 kB.
	maxTasks     = 20_000
	maxStudyGrid = 46
)

type studyFlags struct {
	where   environmentFlags
	options study.Options
}

func newStudyCommand() *cobra.Command {
	var f studyFlags
	list, names := "", []string{everyStudy}
	for _, s := range study.All() {
		list, names = fmt.Sprintf("%s\n  %-26s%s", list, s.Name, s.About), append(names, s.Name)
	}
	cmd := &cobra.Command{
		Use:   "study NAME...",
		Short: "Rerun the paper's experiments",
		Long: "Rerun experiments, or all of them. Each prints its table and writes it as CSV and\n" +
			"Markdown, with its figures as SVG. Work is saved as it goes: after an interruption\nthe same call resumes.\n" + list,
		Example:   "  dire study kl\n  dire study all --scale tiny --out /tmp/studies",
		ValidArgs: names,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || slices.ContainsFunc(args, func(name string) bool { return !slices.Contains(names, name) }) {
				return fmt.Errorf("name studies among %s", strings.Join(names, ", "))
			}
			return nil
		},
		RunE: f.run,
	}
	f.where.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.options.Scale, "scale", study.Reduced, "paper; reduced, which shrinks only the rivals that take hours; or tiny, a quick trial")
	flags.StringVar(&f.options.Folder, "out", "studies", "the `folder` for results and saved work")
	flags.IntVar(&f.options.Tasks, "tasks", 0, "the number of tasks, in place of the scale's")
	flags.IntVar(&f.options.Grid, "grid", 0, "the grid's points a side, in place of the scale's")
	flags.StringSliceVar(&f.options.Summaries, "summary", nil, "for kl and kl-by-theta: the `summaries` to score, in place of the paper's")
	flags.Uint64Var(&f.options.Seed, "seed", analysis.DefaultSeed, "the seed of the tasks and the methods")
	for _, unused := range []string{"simulator", "simulator-limit"} {
		_ = flags.MarkHidden(unused) // fails only for a flag that does not exist
	}
	complete(cmd, "summary", choicesOf["summary"]...)
	complete(cmd, "scale", study.Scales()...)
	return cmd
}

func (f *studyFlags) check() error {
	switch o := f.options; {
	case !slices.Contains(study.Scales(), o.Scale):
		return fmt.Errorf("--scale %q: choose one of %s", o.Scale, strings.Join(study.Scales(), ", "))
	case o.Tasks != 0 && (o.Tasks < 2 || o.Tasks > maxTasks):
		return fmt.Errorf("--tasks %d: ask for 2 to %d", o.Tasks, maxTasks)
	case o.Grid != 0 && (o.Grid < 2 || o.Grid > maxStudyGrid):
		return fmt.Errorf("--grid %d: ask for 2 to %d", o.Grid, maxStudyGrid)
	case f.where.simulator != "":
		return errors.New("the studies bring their own simulators: leave out --simulator")
	}
	return nil
}

func (f *studyFlags) run(cmd *cobra.Command, names []string) error {
	if err := f.check(); err != nil {
		return usageError{err}
	}
	if err := checkFolder(f.options.Folder); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	env, release, err := f.where.environment(cmd)
	if err != nil {
		return err
	}
	defer release()
	f.options.Environment, f.options.Output = env, cmd.OutOrStdout()
	for _, s := range study.All() {
		if slices.Contains(names, s.Name) || slices.Contains(names, everyStudy) {
			if err := s.Run(cmd.Context(), f.options); err != nil {
				return err
			}
		}
	}
	note(cmd.ErrOrStderr(), "the tables and figures are in "+f.options.Folder)
	return nil
}
