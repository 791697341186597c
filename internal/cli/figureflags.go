//go:build !js

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/pkg/figure"
)

var figureFormats = []string{string(figure.SVG), string(figure.PNG), string(figure.PDF)}

// figureFlags are the flags of every command that writes figures.
type figureFlags struct {
	folder  string
	formats []string
}

func (f *figureFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.folder, "figures", "", "write every figure into the folder `DIR`")
	cmd.Flags().StringSliceVar(&f.formats, "figure-format", []string{string(figure.SVG)}, "the figures' `formats`: svg, png, pdf")
	complete(cmd, "figure-format", figureFormats...)
}

func (f *figureFlags) validate() error {
	for _, format := range f.formats {
		if !slices.Contains(figureFormats, format) {
			return usageError{fmt.Errorf("--figure-format takes svg, png or pdf, not %q", format)}
		}
	}
	if f.folder == "" {
		return nil
	}
	if err := checkFolder(f.folder); err != nil {
		return fmt.Errorf("--figures: %w", err)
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
