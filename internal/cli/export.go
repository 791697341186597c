//go:build !js

package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/storage/project"
)

func newExportCommand() *cobra.Command {
	var (
		exports exportFlags
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "export PROJECT...",
		Short: "Show and export the results that projects hold, without inferring again",
		Example: "  dire export saved" + project.Extension + " --draws draws.csv --figures figures --figure-format pdf\n" +
			"  dire export north" + project.Extension + " south" + project.Extension + " --report both.html",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := exports.validate(paths); err != nil {
				return err
			}
			inputs, err := listInputs(paths, true)
			if err != nil {
				return err
			}
			var analyses []*export.Analysis
			for _, in := range inputs {
				file, err := in.openProject()
				if err != nil {
					return err
				}
				if file.Result == nil && in.member != nil {
					note(cmd.ErrOrStderr(), in.path+" holds no result yet, and is left out")
					continue
				}
				if file.Result == nil {
					return fmt.Errorf("%s holds no result yet: get one with dire infer", in.path)
				}
				a, err := newAnalysis(file)
				if err != nil {
					return fmt.Errorf("%s: %w", in.path, err)
				}
				if err := printResult(cmd, a.Result, asJSON); err != nil {
					return err
				}
				analyses = append(analyses, a)
			}
			if len(analyses) == 0 {
				return errors.New("no project holds a result yet: get them with dire infer")
			}
			return exports.write(analyses, len(inputs) > 1)
		},
	}
	exports.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one line of JSON for each project")
	return cmd
}
