//go:build !js

package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// designFlags say what series to simulate where none has been observed: of a length, or like those of a file.
type designFlags struct {
	length  int
	path    string
	reading readFlags
	// ofReading names the flags that apply to the file.
	ofReading []string
}

func (f *designFlags) register(cmd *cobra.Command, aboutLength string) {
	cmd.Flags().IntVar(&f.length, "length", 0, aboutLength)
	cmd.Flags().StringVar(&f.path, "design", "", "take the rows, times and inputs from this `file`, which needs no observed values")
	cmd.MarkFlagsMutuallyExclusive("length", "design")
	others := flagNames(cmd)
	f.reading.register(cmd)
	f.ofReading = slices.DeleteFunc(flagNames(cmd), func(name string) bool { return slices.Contains(others, name) })
}

// read returns the file's series, or none without a file.
func (f *designFlags) read(cmd *cobra.Command, m *model.Model) (all []series.Series, err error) {
	if f.path == "" {
		noteUnused(cmd, "without --design", f.ofReading...)
		if m.NeedsDesign() {
			note(cmd.ErrOrStderr(), "the times, inputs or first rows are the model's sample or made up: give your own with --design FILE")
		}
		return nil, nil
	}
	readings, err := f.reading.readAll(cmd, f.path, m.ReadOptions(series.Options{DesignOnly: m.NeedsDesign() && m.Given == 0}))
	if err != nil {
		return nil, err
	}
	for _, text := range series.AllNotes(readings) {
		note(cmd.ErrOrStderr(), f.path+": "+text)
	}
	for _, reading := range readings {
		if err := m.CheckDesign(m.DesignOf(reading.Series)); err != nil {
			return nil, fmt.Errorf("%s: %w", f.path, err)
		}
		all = append(all, reading.Series)
	}
	return all, nil
}
