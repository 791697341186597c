//go:build !js

package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/disk"
	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/project"
	"github.com/dire-go/dire/pkg/figure"
)

// figureFlags are the flags of every command that writes figures.
type figureFlags struct {
	folder  string
	formats []string
}

func (f *figureFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.folder, "figures", "", "write every figure into the folder `DIR`")
	cmd.Flags().StringSliceVar(&f.formats, "figure-format", []string{string(figure.SVG)}, "the figures' `formats`: svg, png, pdf")
}

func (f *figureFlags) validate() error {
	for _, format := range f.formats {
		if !slices.Contains([]figure.Format{figure.SVG, figure.PNG, figure.PDF}, figure.Format(format)) {
			return usageError{fmt.Errorf("--figure-format takes svg, png or pdf, not %q", format)}
		}
	}
	if info, err := os.Stat(f.folder); err == nil && !info.IsDir() {
		return fmt.Errorf("--figures: %s is a file: name a folder", f.folder)
	}
	return nil
}

// write renders figures into the folder, or into one inside it.
func (f *figureFlags) write(subfolder string, figures ...export.Figure) error {
	if f.folder == "" {
		return nil
	}
	folder := filepath.Join(f.folder, subfolder)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, fig := range figures {
		for _, format := range f.formats {
			err := saveExport(filepath.Join(folder, fig.Name+"."+format), func() ([]byte, error) { return fig.Render(figure.Format(format), 0) })
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// exportFlags are the flags of every command that has results to take away.
type exportFlags struct {
	report, draws, table, project string
	figures                       figureFlags
}

func (f *exportFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.report, "report", "", "write a self-contained report to `FILE.html`")
	flags.StringVar(&f.draws, "draws", "", "write 4,000 posterior draws to `FILE.csv`")
	flags.StringVar(&f.table, "table", "", "write the summary table to `FILE.csv`")
	flags.StringVar(&f.project, "save-project", "", "write a project that the page opens to `FILE"+project.Extension+"`")
	f.figures.register(cmd)
}

// wanted tells whether any export was asked for.
func (f *exportFlags) wanted() bool {
	return f.report+f.draws+f.table+f.project+f.figures.folder != ""
}

// validate refuses, before any long work, what could not be written or would
// overwrite one of the inputs.
func (f *exportFlags) validate(inputs []string) error {
	flagOf := map[string]string{}
	for _, output := range [][2]string{{"--report", f.report}, {"--draws", f.draws}, {"--table", f.table}, {"--save-project", f.project}} {
		flag, path := output[0], output[1]
		if path == "" {
			continue
		}
		if other, taken := flagOf[filepath.Clean(path)]; taken {
			return usageError{fmt.Errorf("%s and %s both name %s: give each its own file", other, flag, path)}
		}
		flagOf[filepath.Clean(path)] = flag
		if err := checkExportPath(path, inputs); err != nil {
			return fmt.Errorf("%s: %w", flag, err)
		}
	}
	return f.figures.validate()
}

func checkExportPath(path string, inputs []string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("there is no folder %s: create it first", filepath.Dir(path))
	}
	existing, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // a file that is not there yet overwrites nothing
	}
	if existing.IsDir() {
		return fmt.Errorf("%s is a folder: name a file", path)
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(existing, info) {
			return fmt.Errorf("%s is an input: choose another name", path)
		}
	}
	return nil
}

// write writes every export that was asked for, even after one has failed. When
// there were many inputs, they share the report and the table, and each gets
// its own draws, project and folder of figures, named after its series.
func (f *exportFlags) write(analyses []*export.Analysis, many bool) error {
	if len(analyses) == 0 {
		return nil
	}
	errs := []error{
		saveExport(f.report, func() ([]byte, error) { return export.Report(analyses...) }),
		saveExport(f.table, func() ([]byte, error) { return export.Table(analyses...) }),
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
