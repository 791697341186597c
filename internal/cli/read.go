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
	var asJSON, withTimes bool
	cmd := &cobra.Command{
		Use:   "read FILE",
		Short: "Show the series that a file holds",
		Long: `Read a series from text, a workbook, JSON, NumPy .npy, Parquet or an archive as
"dire infer" would, and print it as CSV, oldest first, with NA
for a gap. Without --columns it prints every column that could be the series.
FILE "-" is standard input.`,
		Example: `  dire read census.xlsx --sheet Counts
  dire read cases.csv --where site=South --times
  dire read pelts.csv --columns Hare,Lynx --transform scale=1000,round
  dire read prices.csv --columns "Adj Close" --rows 1:250 --transform returns --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError{fmt.Errorf("read takes one FILE, not %d", len(args))}
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			readings, err := flags.readAll(cmd, args[0], series.Options{})
			if err != nil {
				return err
			}
			for _, text := range series.AllNotes(readings) {
				note(cmd.ErrOrStderr(), text)
			}
			if asJSON {
				return writeReadingJSON(cmd.OutOrStdout(), readings)
			}
			if !withTimes && flags.by == "" && flags.time == "" && len(flags.inputs) == 0 {
				return readings[0].Series.WriteCSV(cmd.OutOrStdout())
			}
			_, err = series.WriteTable(cmd.OutOrStdout(), seriesIn(readings)...)
			return err
		},
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&withTimes, "times", false, "print the times too, and name each column with its transforms")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print columns, values, times and notes as JSON")
	return cmd
}

func seriesIn(readings []*series.Reading) (all []series.Series) {
	for _, reading := range readings {
		all = append(all, reading.Series)
	}
	return all
}

// writeReadingJSON writes one series with its notes. Several are listed under
// "series", and "columns" and "values" then hold the columns of each in turn.
func writeReadingJSON(w io.Writer, readings []*series.Reading) error {
	type fields struct {
		Columns    []string          `json:"columns"`
		Values     []json.RawMessage `json:"values"`
		Notes      []string          `json:"notes"`
		Transforms []string          `json:"transforms,omitempty"`
		Name       string            `json:"name,omitempty"`
		Times      *series.Times     `json:"times,omitempty"`
		Inputs     []series.Input    `json:"inputs,omitempty"`
		Series     []fields          `json:"series,omitempty"`
	}
	all := fields{Notes: append([]string{}, series.AllNotes(readings)...), Transforms: readings[0].Transforms}
	for _, reading := range readings {
		one := fields{Notes: append([]string{}, reading.Notes...)}
		encoded, err := json.Marshal(reading.Series)
		if err == nil {
			err = json.Unmarshal(encoded, &one)
		}
		if err != nil {
			return err
		}
		for _, column := range one.Columns {
			all.Columns = append(all.Columns, one.Name+": "+column)
		}
		all.Values, all.Series = append(all.Values, one.Values...), append(all.Series, one)
	}
	if len(readings) == 1 {
		all = all.Series[0]
	}
	return json.NewEncoder(w).Encode(all)
}
