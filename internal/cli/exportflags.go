//go:build !js

package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/internal/storage/project"
)

// exportFlags are the flags of every command that has results to take away.
type exportFlags struct {
	report, draws, table, states, forecast, project string
	figures                                         figureFlags
}

func (f *exportFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.report, "report", "", "write a self-contained report to `FILE.html`")
	flags.StringVar(&f.draws, "draws", "", "write 4,000 posterior draws to `FILE.csv`")
	flags.StringVar(&f.table, "table", "", "write the summary table to `FILE.csv`")
	flags.StringVar(&f.states, "states", "", "write the hidden states at each row to `FILE.csv`")
	flags.StringVar(&f.forecast, "forecast", "", "write the forecast to `FILE.csv`")
	flags.StringVar(&f.project, "save-project", "", "write a project that the page opens to `FILE"+project.Extension+"`")
	f.figures.register(cmd)
}

// wanted tells whether any export was asked for.
func (f *exportFlags) wanted() bool {
	return f.report+f.draws+f.table+f.states+f.forecast+f.project+f.figures.folder != ""
}

// validate refuses, before any long work, what could not be written or would
// overwrite one of the inputs.
func (f *exportFlags) validate(inputs []string) error {
	flagOf := map[string]string{}
	for _, output := range [][2]string{
		{"--report", f.report}, {"--draws", f.draws}, {"--table", f.table},
		{"--states", f.states}, {"--forecast", f.forecast}, {"--save-project", f.project},
	} {
		flag, path := output[0], output[1]
		if path == "" {
			continue
		}
		if other, taken := flagOf[filepath.Clean(path)]; taken {
			return usageError{fmt.Errorf("%s and %s both name %s: give each its own file", other, flag, path)}
		}
		flagOf[filepath.Clean(path)] = flag
		if err := checkOutput(path, inputs); err != nil {
			return fmt.Errorf("%s: %w", flag, err)
		}
	}
	return f.figures.validate()
}

// write writes every export that was asked for, even after one has failed. When
// there were many inputs, they share the report and the tables, and each gets
// its own draws, project and folder of figures, named after its series.
func (f *exportFlags) write(analyses []*export.Analysis, many bool) error {
	if len(analyses) == 0 {
		return nil
	}
	errs := []error{
		saveExport(f.report, func() ([]byte, error) { return export.Report(analyses...) }),
		saveExport(f.table, func() ([]byte, error) { return export.Table(analyses...) }),
		saveExport(f.states, func() ([]byte, error) { return export.States(analyses...) }),
		saveExport(f.forecast, func() ([]byte, error) { return export.Forecast(analyses...) }),
	}
	stems := []string{""}
	if many {
		stems = export.Stems(analyses)
		errs = append(errs, f.writeComparison(analyses))
	}
	for i, a := range analyses {
		errs = append(errs, saveExport(withStem(f.draws, stems[i]), a.Draws), saveExport(withStem(f.project, stems[i]), a.Encode))
		if f.figures.folder != "" {
			errs = append(errs, f.figures.write(stems[i], a.Figures()...))
		}
	}
	return errors.Join(errs...)
}

func (f *exportFlags) writeComparison(analyses []*export.Analysis) error {
	if f.figures.folder == "" {
		return nil
	}
	comparison, err := export.Comparison(analyses)
	if err != nil {
		return err
	}
	return f.figures.write("", comparison)
}

// withStem puts a series' name before a path's extension.
func withStem(path, stem string) string {
	if path == "" || stem == "" {
		return path
	}
	extension := filepath.Ext(path)
	return strings.TrimSuffix(path, extension) + "-" + stem + extension
}

// saveExport writes what content gives, unless path is empty.
func saveExport(path string, content func() ([]byte, error)) error {
	if path == "" {
		return nil
	}
	data, err := content()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return disk.Write(path, data)
}
