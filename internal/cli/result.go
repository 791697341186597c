//go:build !js

package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/pkg/analysis"
)

// printResult prints a result for a person, or as one line of JSON without what is only for drawing.
func printResult(cmd *cobra.Command, r *analysis.Result, asJSON bool) error {
	if !asJSON {
		return writeResult(cmd.OutOrStdout(), cmd.ErrOrStderr(), r)
	}
	undrawn := *r
	undrawn.Marginals, undrawn.Pairs = nil, nil
	if r.Checks != nil {
		checks := *r.Checks
		checks.Predictive, undrawn.Checks = nil, &checks
	}
	return json.NewEncoder(cmd.OutOrStdout()).Encode(undrawn)
}

// writeResult prints a result for a person: the table on out, the warnings on notes.
func writeResult(out, notes io.Writer, r *analysis.Result) error {
	how := fmt.Sprintf("%d fits (%d stored)", r.Fits, r.StoredFits)
	if r.Method != analysis.LFIRE {
		how = fmt.Sprintf("%s, acceptance %.0f%%", r.Method, 100*r.Acceptance)
	}
	table := new(strings.Builder)
	fmt.Fprintf(table, "%s: %s, %s summary, seed %d, %s, effective sample size %.0f\n", r.File, r.Model, r.Summary, r.Seed, how, r.EffectiveSize)
	fmt.Fprintln(table, "parameter\tmean\tMC error\tSD\tmedian\t2.5%\t97.5%")
	for _, p := range r.Parameters {
		// Three digits of the posterior's width are all that mean something.
		decimals := min(max(2-int(math.Floor(math.Log10(max(p.SD, (p.Upper-p.Lower)/4, 1e-12)))), 0), 12)
		number := func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
		monteCarlo := "n/a"
		if p.MonteCarloError > 0 {
			monteCarlo = number(p.MonteCarloError)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\n", p.Name, number(p.Mean), monteCarlo, number(p.SD), number(p.Median), number(p.Lower), number(p.Upper))
	}
	if r.Checks != nil {
		fmt.Fprintln(table, r.Checks.Verdict)
	}
	if err := writeTable(out, table.String()); err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(notes, printable(fmt.Sprintf("warning (%s): %s", warning.Code, warning.Message)))
	}
	return nil
}
