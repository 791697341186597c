//go:build !js

package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pretrained"
)

// An input is a file that a call names, or a member of an archive that it names.
type input struct {
	path string
	// member is nil for a file of its own, which is read when its turn comes.
	member *project.Member
}

// listInputs returns the files. With unpack, the projects in an archive take its place.
func listInputs(paths []string, unpack bool) ([]input, error) {
	var inputs []input
	for _, path := range paths {
		if !unpack || !project.IsArchive(path) {
			inputs = append(inputs, input{path: path})
			continue
		}
		data, err := disk.ReadAtMost(path, project.MaxBytes)
		if err != nil {
			return nil, err
		}
		members, err := project.Unpack(data, project.MaxBytes)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for _, member := range members {
			inputs = append(inputs, input{filepath.Join(path, member.Name), &member})
		}
	}
	return inputs, nil
}

func (in input) isProject() bool { return project.IsFile(in.path) }

func (in input) read() ([]byte, error) {
	if in.member != nil {
		return in.member.Data, nil
	}
	return disk.ReadAtMost(in.path, project.MaxBytes)
}

func (in input) openProject() (*project.File, error) {
	data, err := in.read()
	if err != nil {
		return nil, err
	}
	file, err := project.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.path, err)
	}
	return file, nil
}

// refuseBesideProjects refuses the flags whose values a project brings with it.
func refuseBesideProjects(cmd *cobra.Command, flags []string) error {
	if i := slices.IndexFunc(flags, cmd.Flags().Changed); i >= 0 {
		return usageError{fmt.Errorf("a project brings its own settings and series: leave out --%s", flags[i])}
	}
	return nil
}

// A savedProblem is a project that gets a new result.
type savedProblem struct {
	env pipeline.Environment
	input
}

func (in savedProblem) solve(ctx context.Context, where *environmentFlags) (*project.File, error) {
	file, err := in.openProject()
	if err != nil {
		return nil, err
	}
	if file.Series.Rows() == 0 {
		return nil, fmt.Errorf("%s holds no series: give it one in the page and save it again", in.path)
	}
	session, err := pipeline.NewSession(in.env, file.Settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.path, err)
	}
	defer where.foretell(session, file.All())()
	if file.Result, err = session.Infer(ctx, file.All()...); err != nil {
		return nil, fmt.Errorf("%s: %w", in.path, err)
	}
	file.Result.File, file.Result.Transforms = in.path, file.Source.Options.Transforms
	return file, nil
}

// newAnalysis adds to a project what its exports show besides.
func newAnalysis(file *project.File) (*export.Analysis, error) {
	description, err := pipeline.Describe(file.Settings)
	if err != nil {
		return nil, err
	}
	a := &export.Analysis{File: *file, Description: description}
	a.Exact, a.Calibration = pipeline.Companions(pipeline.Environment{Pretrained: pretrained.Read}, file.Settings, file.All())
	return a, nil
}
