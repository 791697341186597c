//go:build !js

package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/project"
	"github.com/dire-go/dire/pretrained"
)

func isProject(path string) bool { return strings.EqualFold(filepath.Ext(path), project.Extension) }

func openProject(path string) (*project.File, error) {
	data, err := readAtMost(path, project.MaxBytes)
	if err != nil {
		return nil, err
	}
	file, err := project.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// inferProject returns a project with a new result.
func inferProject(ctx context.Context, env pipeline.Environment, path string) (*project.File, error) {
	file, err := openProject(path)
	if err != nil {
		return nil, err
	}
	if file.Series.Rows() == 0 {
		return nil, fmt.Errorf("%s holds no series: give it one in the page and save it again", path)
	}
	if file.Result, err = pipeline.Infer(ctx, env, file.Settings, file.Series); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file.Result.File, file.Result.Transforms = path, file.Source.Options.Transforms
	return file, nil
}

// newAnalysis adds to a project what its exports show besides. The exact
// posterior and the calibration are left out where there is none.
func newAnalysis(file *project.File) (*export.Analysis, error) {
	description, err := pipeline.Describe(file.Settings)
	if err != nil {
		return nil, err
	}
	a := &export.Analysis{File: *file, Description: description}
	if description.Exact {
		a.Exact, _ = pipeline.Exact(file.Settings, file.Series)
	}
	shipped := pipeline.Environment{Pretrained: pretrained.Read}
	a.Calibration, _ = pipeline.StoredCalibration(shipped, file.Settings, pipeline.CalibrationOptions{Rows: file.Series.Rows()})
	return a, nil
}
