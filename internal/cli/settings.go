//go:build !js

package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/dire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
)

// settingsFlags are the flags that make up analysis.Settings.
type settingsFlags struct {
	model, network    string
	priors, constants []string
	plain             analysis.Settings
}

// registerModel adds the flags that say what to simulate.
func (f *settingsFlags) registerModel(cmd *cobra.Command) {
	names := pipeline.ModelNames()
	flags := cmd.Flags()
	flags.StringVar(&f.model, "model", "", "a model file's path, or the name of a `model` that comes with DIRE: "+strings.Join(names, ", "))
	flags.StringArrayVar(&f.constants, "set", nil, "give a constant another value, as `NAME=VALUE` (repeatable)")
	flags.StringArrayVar(&f.priors, "prior", nil, "give a parameter a uniform prior, as `NAME=LOW,HIGH` (repeatable)")
	f.plain.Seed = analysis.DefaultSeed
	f.declare(cmd, func(d analysis.Setting) bool { return d.Flag == "seed" })
	completeWith(cmd, "model", cobra.ShellCompDirectiveDefault, names)
}

// registerMethod adds the flags that say how to infer.
func (f *settingsFlags) registerMethod(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.network, "network", "", "a weights `file` from dire train, in place of the pretrained network")
	f.declare(cmd, func(d analysis.Setting) bool { return cmd.Flags().Lookup(d.Flag) == nil })
}

// noteIdleFlags is for a command that has the method's flags.
func (f *settingsFlags) noteIdleFlags(cmd *cobra.Command) {
	if f.methodRefuses("network") {
		noteUnused(cmd, "with --method "+f.plain.Method, "network")
	}
	if f.network != "" || f.plain.Summary == summary.Manual {
		noteUnused(cmd, "with --network or the manual summaries", "training-steps")
	}
}

func (f *settingsFlags) methodRefuses(flag string) bool {
	return slices.ContainsFunc(pipeline.Methods(), func(m analysis.MethodInfo) bool {
		return m.Name == f.plain.Method && slices.Contains(m.Refuses, flag)
	})
}

// inputs returns the paths of the files that the flags name.
func (f *settingsFlags) inputs() []string {
	if _, err := model.Named(f.model); err == nil {
		return []string{f.network}
	}
	return []string{f.network, f.model}
}

// settings reads the files that the flags name and checks the whole.
func (f *settingsFlags) settings() (analysis.Settings, error) {
	s := f.plain
	if f.model == "" {
		return s, usageError{errors.New("name a model with --model")}
	}
	m, err := dire.OpenModel(f.model)
	if errors.Is(err, dire.ErrUnknownModel) {
		return s, usageError{err}
	} else if err != nil {
		return s, err
	}
	if s.ModelFile = m.Source; m.Source == "" {
		s.Model = m.Name
	}
	if f.network != "" {
		if s.Network, err = disk.ReadAtMost(f.network, network.MaxFileSize); err != nil {
			return s, err
		}
		if _, err := network.Read(s.Network); err != nil {
			return s, fmt.Errorf("%s: %w", f.network, err)
		}
	}
	if err := f.parseAssignments(&s); err != nil {
		return s, usageError{err}
	}
	if _, err := pipeline.NewSession(pipeline.Environment{}, s); err != nil {
		return s, usageError{err}
	}
	return s, nil
}

// noteDoubts is for a command that gives no result to carry the warnings of a model file.
func noteDoubts(cmd *cobra.Command, path string, m *model.Model) {
	for _, doubt := range m.Warnings {
		note(cmd.ErrOrStderr(), path+": "+doubt)
	}
}

func (f *settingsFlags) parseAssignments(s *analysis.Settings) error {
	s.Priors, s.Constants = map[string][2]float64{}, map[string]float64{}
	for _, text := range f.priors {
		name, list, _ := strings.Cut(text, "=")
		bounds, err := parseNumbers(list)
		if err != nil || len(bounds) != 2 {
			return fmt.Errorf("--prior %q: write NAME=LOW,HIGH, such as theta1=0,0.5", text)
		}
		s.Priors[strings.TrimSpace(name)] = [2]float64(bounds)
	}
	for _, text := range f.constants {
		name, list, _ := strings.Cut(text, "=")
		values, err := parseNumbers(list)
		if err != nil || len(values) != 1 {
			return fmt.Errorf("--set %q: write NAME=VALUE, such as sigma=0.5", text)
		}
		s.Constants[strings.TrimSpace(name)] = values[0]
	}
	return nil
}
