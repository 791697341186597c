//go:build !js

package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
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
			for _, note := range reading.Notes {
				cmd.PrintErrln("note:", note)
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

// readFlags are the flags of every command that reads a series.
type readFlags struct {
	sheet, rows, decimal, layout string
	columns, transforms          []string
}

func (f *readFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.sheet, "sheet", "", "a workbook's `sheet`, by name or number from 1")
	flags.StringSliceVar(&f.columns, "columns", nil, "the columns `A,B` to take: names or numbers from 1, in the model's order")
	flags.StringVar(&f.rows, "rows", "", "the data rows `FROM:TO` to take, from 1, oldest first, both ends included")
	flags.StringSliceVar(&f.transforms, "transform", nil, "transforms `T,T` in order: log, diff, returns, center, standardize, scale=K, round")
	flags.StringVar(&f.decimal, "decimal", "", "the decimal `mark`, \".\" or \",\", where the file leaves it open")
	flags.StringVar(&f.layout, "layout", "", "the `layout`, where the file leaves it open: columns, rows or wrapped")
}

// read reads the file at path, or standard input for "-", with the flags
// applied on top of what the model wants. The caller prints the notes.
func (f *readFlags) read(cmd *cobra.Command, path string, want series.Options) (*series.Reading, error) {
	opts, err := f.options(want)
	if err != nil {
		return nil, usageError{err}
	}
	data, err := readSeriesFile(cmd, path)
	if err != nil {
		return nil, err
	}
	reading, err := xlsx.Read(data, opts)
	if err != nil {
		if path == "-" {
			path = "standard input"
		}
		return nil, fmt.Errorf("%s: %w%s", path, err, flagAdvice(err))
	}
	return reading, nil
}

func (f *readFlags) options(opts series.Options) (series.Options, error) {
	opts.Sheet, opts.Columns, opts.Transforms = f.sheet, f.columns, f.transforms
	opts.Decimal, opts.Layout = f.decimal, series.Layout(f.layout)
	if f.rows != "" {
		from, to, hasColon := strings.Cut(f.rows, ":")
		first, firstOK := parseRowNumber(from)
		last, lastOK := parseRowNumber(to)
		if !hasColon || !firstOK || !lastOK {
			return opts, fmt.Errorf("--rows takes FROM:TO, counted from 1, as in 1:100 or 51:, not %q", f.rows)
		}
		opts.Rows = series.Range{From: first, To: last}
	}
	var wrong *series.Error
	if errors.As(opts.Validate(), &wrong) {
		return opts, fmt.Errorf("--%s: %w", wrong.Option, wrong)
	}
	return opts, nil
}

// parseRowNumber reads one end of a range, where nothing leaves the end open.
func parseRowNumber(text string) (row int, ok bool) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, true
	}
	row, err := strconv.Atoi(text)
	return row, err == nil && row > 0
}

func readSeriesFile(cmd *cobra.Command, path string) ([]byte, error) {
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it is only read
		if info, err := file.Stat(); err == nil && info.Size() > series.MaxBytes {
			return nil, fmt.Errorf("%s: the file is larger than %d MB; save the series alone in a smaller one", path, series.MaxBytes/1_000_000)
		}
		source = file
	}
	// A pipe has no size: one byte over the limit makes the reader refuse it.
	return io.ReadAll(io.LimitReader(source, series.MaxBytes+1))
}

// flagAdvice names the flag that gets past a reading error.
func flagAdvice(err error) string {
	var choice *series.ChoiceError
	var failure *series.Error
	switch {
	case errors.As(err, &choice):
		return " (use --columns, with names or numbers)"
	case !errors.As(err, &failure) || failure.Option == "":
		return ""
	case failure.Option == "decimal":
		return " (use --decimal . or --decimal ,)"
	case failure.Option == "transform" && failure.Preview != nil && len(failure.Preview.Suggested) > 0:
		return " (add --transform " + strings.Join(failure.Preview.Suggested, ",") + ")"
	}
	return " (use --" + failure.Option + ")"
}
