//go:build !js

package cli

import (
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"regexp"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/text/wording"
)

var cell = regexp.MustCompile(`[^\n\t]+`)

// printable keeps a text's lines and cells, and lets no name from a file command the terminal.
func printable(text string) string { return cell.ReplaceAllStringFunc(text, wording.Printable) }

func note(w io.Writer, text string) { fmt.Fprintln(w, "note:", printable(text)) }

func complain(w io.Writer, err error) { fmt.Fprintln(w, "dire:", printable(err.Error())) }

// writeTable lines up the cells of a text, which tabs separate.
func writeTable(w io.Writer, text string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, err := io.WriteString(table, printable(text))
	return cmp.Or(err, table.Flush())
}

func newLog(cmd *cobra.Command) *slog.Logger {
	return slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
}
