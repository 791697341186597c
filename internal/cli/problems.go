//go:build !js

package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A problem is one line of a call's output.
type problem interface {
	// solve returns the project with its result.
	solve(ctx context.Context, where *environmentFlags) (*project.File, error)
}

// An unreadable is a file that gave no series. Its error comes in its turn.
type unreadable struct{ err error }

func (u unreadable) solve(context.Context, *environmentFlags) (*project.File, error) {
	return nil, u.err
}

// A readProblem is one series, or several that share their parameters.
type readProblem struct {
	session *pipeline.Session
	file    *project.File
}

func (p readProblem) solve(ctx context.Context, where *environmentFlags) (*project.File, error) {
	file, label := *p.file, p.file.Source.Name
	if file.Series.Name != "" && file.Replicates == nil && file.Source.Options.By != "" {
		label = fmt.Sprintf("%s (%s)", label, file.Series.Name)
	}
	defer where.foretell(p.session, file.All())()
	result, err := p.session.Infer(ctx, file.All()...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", label, err)
	}
	result.File, result.Transforms = label, file.Series.Transforms
	file.Settings, file.Result = p.session.Given, result
	return &file, nil
}

// dataFlags are the flags that turn files into problems.
type dataFlags struct {
	reading  readFlags
	together bool
	// repeated, unless nil, holds the notes that were printed, for a call that reads a file more than once.
	repeated map[string]bool
}

func (f *dataFlags) register(cmd *cobra.Command) {
	f.reading.register(cmd)
	cmd.Flags().BoolVar(&f.together, "together", false, "all the series given share their parameters, and get one result")
}

func (f *dataFlags) problems(cmd *cobra.Command, session *pipeline.Session, paths []string) (problems []problem) {
	if f.together {
		file, err := f.readTogether(cmd, session.Model, paths)
		if err != nil {
			return []problem{unreadable{err}}
		}
		return []problem{readProblem{session, file}}
	}
	for _, path := range paths {
		files, err := f.readEach(cmd, session.Model, path)
		if err != nil {
			problems = append(problems, unreadable{err})
		}
		for _, file := range files {
			problems = append(problems, readProblem{session, file})
		}
	}
	return problems
}

// readEach returns a project, without settings, for each series of a file.
func (f *dataFlags) readEach(cmd *cobra.Command, m *model.Model, path string) (files []*project.File, err error) {
	want := m.ReadOptions(series.Options{})
	readings, err := f.reading.readAll(cmd, path, want)
	if err != nil {
		return nil, err
	}
	options, err := f.reading.options(want)
	if err != nil {
		return nil, err
	}
	notes := series.AllNotes(readings)
	for _, text := range notes {
		if text = path + ": " + text; !f.repeated[text] {
			note(cmd.ErrOrStderr(), text)
		}
		if f.repeated != nil {
			f.repeated[text] = true
		}
	}
	for _, reading := range readings {
		source := project.Source{Name: path, Options: options, Notes: reading.Notes}
		if f.together {
			source.Notes = notes
		}
		files = append(files, &project.File{Series: reading.Series, Source: source})
	}
	return files, nil
}

// readTogether returns one project with all the series of all the files.
func (f *dataFlags) readTogether(cmd *cobra.Command, m *model.Model, paths []string) (*project.File, error) {
	var whole *project.File
	for i, path := range paths {
		if slices.ContainsFunc(paths[:i], func(earlier string) bool { return filepath.Clean(earlier) == filepath.Clean(path) }) {
			return nil, usageError{fmt.Errorf("%s is given twice, so its values would count twice: give it once", path)}
		}
		files, err := f.readEach(cmd, m, path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if len(paths) > 1 {
				file.Series.Name = strings.TrimSpace(path + " " + file.Series.Name)
			}
			if whole == nil {
				whole = file
			} else {
				whole.Replicates = append(whole.Replicates, file.Series)
			}
		}
	}
	whole.Source.Others = paths[1:]
	return whole, nil
}

// readOne returns the one problem that the files must make.
func (f *dataFlags) readOne(cmd *cobra.Command, m *model.Model, paths []string) (*project.File, error) {
	file, err := f.readTogether(cmd, m, paths)
	if err == nil && file.Replicates != nil && !f.together {
		return nil, usageError{fmt.Errorf("these are %d series, and %s takes one problem: add --together, or choose one series", len(file.All()), cmd.Name())}
	}
	return file, err
}
