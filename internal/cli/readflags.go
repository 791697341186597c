//go:build !js

package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/series"
)

// readFlags are the flags of every command that reads a series.
type readFlags struct {
	sheet, rows, decimal, layout, encoding, by, time, dates string
	columns, transforms, where, inputs                      []string
	// piped has what was read from each file that cannot be read twice.
	piped map[string][]byte
}

func (f *readFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.sheet, "sheet", "", "a workbook's `sheet`, by name or number from 1")
	flags.StringSliceVar(&f.columns, "columns", nil, "the columns `A,B` to take: names or numbers from 1, in the model's order")
	flags.StringVar(&f.rows, "rows", "", "the data rows `FROM:TO` to take, from 1, oldest first, both ends included")
	flags.StringSliceVar(&f.transforms, "transform", nil, "transforms `T,T` in order: log, diff, returns, center, standardize, scale=K, round")
	flags.StringVar(&f.decimal, "decimal", "", "the decimal `mark`, \".\" or \",\", where the file leaves it open")
	flags.StringVar(&f.layout, "layout", "", "the `layout`, where the file leaves it open: columns, rows or wrapped")
	flags.StringArrayVar(&f.where, "where", nil, "keep the rows with `COLUMN=VALUE`, to pick one series of a long table (repeatable)")
	flags.StringVar(&f.by, "by", "", "take one series for each value of the `COLUMN`")
	flags.StringVar(&f.time, "time", "", "the `COLUMN` of times, by name or number, where it is not found unasked")
	flags.StringSliceVar(&f.inputs, "inputs", nil, "the columns `A,B` for the model's inputs, where the file names them otherwise")
	flags.StringVar(&f.dates, "dates", "", "the `order` in a date like 01/02/03, where the file leaves it open: dmy, mdy or ymd")
	flags.StringVar(&f.encoding, "encoding", "", "a text file's code `page`, such as shift_jis, gbk or windows-1251, where the file leaves it open")
	complete(cmd, "transform", "log", "diff", "returns", "center", "standardize", "scale=", "round")
	complete(cmd, "dates", string(series.DayFirst), string(series.MonthFirst), string(series.YearFirst))
	complete(cmd, "decimal", ".", ",")
	complete(cmd, "layout", string(series.InColumns), string(series.InRows), string(series.Wrapped))
}

// readAll reads the file at path, or standard input for "-", with the flags
// applied on top of what the model wants. The caller prints the notes.
func (f *readFlags) readAll(cmd *cobra.Command, path string, want series.Options) ([]*series.Reading, error) {
	opts, err := f.options(want)
	if err != nil {
		return nil, usageError{err}
	}
	data, err := f.readFile(cmd, path)
	if err != nil {
		return nil, err
	}
	readings, err := readAnyFormat(data, opts)
	if err != nil {
		if path == "-" {
			path = "standard input"
		}
		return nil, fmt.Errorf("%s: %w%s", path, err, flagAdvice(err))
	}
	return readings, nil
}

func (f *readFlags) options(opts series.Options) (series.Options, error) {
	opts.Sheet, opts.Columns, opts.Transforms = f.sheet, f.columns, f.transforms
	opts.Decimal, opts.Layout = f.decimal, series.Layout(f.layout)
	opts.Encoding, opts.By, opts.Where = f.encoding, f.by, nil
	opts.TimeColumn, opts.InputColumns, opts.Dates = f.time, f.inputs, series.DateOrder(f.dates)
	for _, condition := range f.where {
		column, value, ok := strings.Cut(condition, "=")
		if !ok || strings.TrimSpace(column) == "" {
			return opts, fmt.Errorf("--where takes COLUMN=VALUE, as in site=South, not %q", condition)
		}
		opts.Where = append(opts.Where, series.Condition{Column: column, Value: value})
	}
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

func (f *readFlags) readFile(cmd *cobra.Command, path string) ([]byte, error) {
	if data, ok := f.piped[path]; ok {
		return data, nil
	}
	source, regular := cmd.InOrStdin(), false
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		info, err := file.Stat()
		if err == nil && info.Size() > series.MaxBytes {
			return nil, fmt.Errorf("%s: the file is larger than %d MB; save the series alone in a smaller one", path, series.MaxBytes/1_000_000)
		}
		source, regular = file, err == nil && info.Mode().IsRegular()
	}
	// A pipe has no size: one byte over the limit makes the reader refuse it.
	data, err := io.ReadAll(io.LimitReader(source, series.MaxBytes+1))
	if err == nil && !regular {
		if f.piped == nil {
			f.piped = map[string][]byte{}
		}
		f.piped[path] = data
	}
	return data, err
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
	case failure.Option == "where" && failure.Preview != nil && len(failure.Preview.Groups) > 0:
		return groupAdvice(failure.Preview.Groups)
	case failure.Option == "dates":
		return " (use --dates dmy, mdy or ymd)"
	case failure.Option == "decimal":
		return " (use --decimal . or --decimal ,)"
	case failure.Option == "transform" && failure.Preview != nil && len(failure.Preview.Suggested) > 0:
		return " (add --transform " + strings.Join(failure.Preview.Suggested, ",") + ")"
	}
	return " (use --" + failure.Option + ")"
}

func groupAdvice(groups []series.Group) string {
	var one series.Options
	var names []string
	for _, g := range groups {
		one.Where, names = append(one.Where, series.Condition{Column: g.Column, Value: g.Values[0]}), append(names, g.Column)
	}
	words := append(one.Flags(), strings.Join(names, ","))
	for i, word := range words {
		if strings.ContainsFunc(word, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=.,", r)
		}) {
			words[i] = "'" + strings.ReplaceAll(wording.Printable(word), "'", `'\''`) + "'"
		}
	}
	last := len(words) - 1
	return " (use " + strings.Join(words[:last], " ") + " for one, or --by " + words[last] + " for all)"
}
