//go:build !js

package cli

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/pkg/series"
)

func newReadCommand() *cobra.Command {
	var flags readFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "read FILE",
		Short: "Show the series that a file holds",
		Long: `Read a series from CSV, TSV, plain text, xlsx, JSON or NumPy .npy as "dire infer"
would, and print it as CSV, oldest first, with NA for a gap. Without --columns
it prints every column that could be the series. FILE "-" is standard input.`,
		Example: `  dire read census.xlsx --sheet Counts
  dire read pelts.csv --columns Hare,Lynx --transform scale=1000,round
  dire read prices.csv --columns "Adj Close" --rows 1:250 --transform returns --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError{fmt.Errorf("read takes one FILE, not %d", len(args))}
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			reading, err := flags.read(cmd, args[0], series.Options{})
			if err != nil {
				return err
			}
			for _, text := range reading.Notes {
				note(cmd.ErrOrStderr(), text)
			}
			if asJSON {
				return writeReadingJSON(cmd.OutOrStdout(), reading)
			}
			return reading.Series.WriteCSV(cmd.OutOrStdout())
		},
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print columns, values and notes as JSON")
	return cmd
}

func writeReadingJSON(w io.Writer, reading *series.Reading) error {
	encoded, err := json.Marshal(reading.Series)
	if err != nil {
		return err
	}
	out := struct {
		Columns    []string        `json:"columns"`
		Values     json.RawMessage `json:"values"`
		Notes      []string        `json:"notes"`
		Transforms []string        `json:"transforms,omitempty"`
	}{Notes: append([]string{}, reading.Notes...), Transforms: reading.Transforms}
	if err := json.Unmarshal(encoded, &out); err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(out)
}
