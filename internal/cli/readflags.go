//go:build !js

package cli

import (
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
	complete(cmd, "transform", "log", "diff", "returns", "center", "standardize", "scale=", "round")
	complete(cmd, "decimal", ".", ",")
	complete(cmd, "layout", string(series.InColumns), string(series.InRows), string(series.Wrapped))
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
		defer file.Close()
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
