//go:build !js

package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
)

// printResult prints a result for a person, or as one line of JSON.
func printResult(cmd *cobra.Command, r *analysis.Result, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(undrawn(*r))
	}
	return writeResult(cmd.OutOrStdout(), cmd.ErrOrStderr(), r)
}

// printComparison prints a comparison of models for a person, or as one line of JSON.
func printComparison(cmd *cobra.Command, c *analysis.Comparison, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(c)
	}
	defer writeWarnings(cmd.ErrOrStderr(), c.Warnings)
	return writeTable(cmd.OutOrStdout(), export.ModelComparison{Comparison: *c}.Text())
}

// undrawn leaves out what is only for drawing, and the course, which has files of its own.
func undrawn(r analysis.Result) analysis.Result {
	r.Marginals, r.DerivedMarginals, r.Pairs, r.Course = nil, nil, nil, nil
	if r.Checks != nil {
		checks := *r.Checks
		checks.Predictive, r.Checks = nil, &checks
	}
	if r.Verification != nil {
		verification := *r.Verification
		verification.Marginals, r.Verification = nil, &verification
	}
	return r
}

// writeResult prints a result for a person: the table on out, the warnings on notes.
func writeResult(out, notes io.Writer, r *analysis.Result) error {
	lines := []string{resultHeader(r), "parameter\tmean\tMC error\tSD\tmedian\t2.5%\t97.5%"}
	for _, e := range slices.Concat(r.Parameters, r.Derived) {
		monteCarlo := "n/a"
		if e.MonteCarloError > 0 {
			monteCarlo = digitsOf(e, e.MonteCarloError)
		}
		quantiles := wording.RoundedAlike(e.Scale(), printedDigits, e.Median, e.Lower, e.Upper)
		lines = append(lines, strings.Join(append([]string{e.Name, digitsOf(e, e.Mean), monteCarlo, digitsOf(e, e.SD)}, quantiles...), "\t"))
	}
	lines = append(lines, export.Undefined(r.Derived)...)
	for i, mode := range r.Modes {
		lines = append(lines, fmt.Sprintf("Mode %d holds %s: %s", i+1, wording.Percent(mode.Mass), meansAndSDs(mode.Parameters)))
	}
	if r.LogEvidence != nil {
		lines = append(lines, "Log evidence: "+wording.WithError(*r.LogEvidence, r.LogEvidenceError))
	}
	if v := r.Verification; v != nil {
		lines = append(lines, export.VerificationLine(v))
		if v.Status == analysis.Corrected && len(v.Parameters) > 0 {
			lines = append(lines, "DIRE alone gave: "+meansAndSDs(slices.Concat(v.Parameters, v.Derived)))
		}
	}
	if r.Checks != nil {
		for _, f := range r.Checks.Findings {
			if f.Skipped {
				lines = append(lines, fmt.Sprintf("Check not made (%s): %s", f.Code, f.Found))
			}
		}
		lines = append(lines, r.Checks.Verdict)
	}
	defer writeWarnings(notes, r.Warnings)
	return writeTable(out, strings.Join(lines, "\n")+"\n")
}

// resultHeader says what a result is of, and the work behind it as far as its method has any to tell.
func resultHeader(r *analysis.Result) string {
	parts := []string{r.Model}
	add := func(holds bool, format string, args ...any) {
		if holds {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	ratio := r.Method == analysis.LFIRE
	add(len(r.Series) > 1, "%s series together", wording.Grouped(len(r.Series)))
	add(!ratio, "%s method", r.Method)
	add(r.Summary != "" && r.Method != analysis.Exact, "%s summary", r.Summary)
	add(true, "seed %d", r.Seed)
	add(ratio && r.Rounds > 1, "%d rounds", r.Rounds)
	add(ratio, "%d fits (%d stored)", r.Fits, r.StoredFits)
	add(r.Acceptance > 0, "acceptance %.0f%%", 100*r.Acceptance)
	add(true, "effective sample size %.0f", r.EffectiveSize)
	return r.File + ": " + strings.Join(parts, ", ")
}

// printedDigits of an estimate's width are all that mean something.
const printedDigits = 3

func digitsOf(e posterior.Estimate, value float64) string {
	return wording.Rounded(value, e.Scale(), printedDigits)
}

func meansAndSDs(estimates []posterior.Estimate) string {
	parts := make([]string, len(estimates))
	for i, e := range estimates {
		parts[i] = e.Name + " " + digitsOf(e, e.Mean) + " ± " + digitsOf(e, e.SD)
	}
	return strings.Join(parts, ", ")
}

func writeWarnings(w io.Writer, warnings []analysis.Warning) {
	for _, warning := range warnings {
		fmt.Fprintln(w, printable(fmt.Sprintf("warning (%s): %s", warning.Code, warning.Message)))
	}
}
