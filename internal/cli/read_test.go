//go:build !js

package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/series"
)

func runRead(stdin string, args ...string) (stdout, stderr string, err error) {
	var out, notes strings.Builder
	cmd := newReadCommand()
	cmd.SilenceErrors, cmd.SilenceUsage = true, true
	cmd.SetArgs(args)
	cmd.SetIn(strings.NewReader(stdin))
	cmd.SetOut(&out)
	cmd.SetErr(&notes)
	err = cmd.Execute()
	return out.String(), notes.String(), err
}

const peltsFile = "year,lynx,hare\n1900,4,30\n1901,6.1,47.2\n1903,9.8,70.2\n"

func TestReadPrints(t *testing.T) {
	for args, want := range map[string]string{
		"-": "lynx,hare\n4,30\n6.1,47.2\nNA,NA\n9.8,70.2\n",
		"- --columns hare,2 --rows 2: --transform scale=10,round": "hare,lynx\n472,61\nNA,NA\n702,98\n",
		"- --columns hare --rows 2:3 --json":                      `{"columns":["hare"],"values":[[47.2,null]],"notes":["\"year\" skips`,
	} {
		stdout, stderr, err := runRead(peltsFile, strings.Fields(args)...)
		if err != nil || !strings.HasPrefix(stdout, want) || !strings.Contains(stderr, "skips 1 time") {
			t.Errorf("read %s: printed %q and %q, %v; want %q", args, stdout, stderr, err, want)
		}
	}
}

func TestReadTellsWrongCallsFromBadInput(t *testing.T) {
	large := filepath.Join(t.TempDir(), "large.csv")
	if err := errors.Join(os.WriteFile(large, nil, 0o600), os.Truncate(large, series.MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args      []string
		says      string
		wrongCall bool
	}{
		{[]string{}, "one FILE", true},
		{[]string{"-", "--rows", "5"}, "--rows takes FROM:TO", true},
		{[]string{"-", "--rows", "0:2"}, "--rows takes FROM:TO", true},
		{[]string{"-", "--rows", "3:2"}, "--rows: ", true},
		{[]string{"-", "--transform", "scale"}, "--transform: ", true},
		{[]string{"-", "--layout", "diagonal"}, "--layout: ", true},
		{[]string{"-", "--rows", "1:9"}, "standard input: there is no row 9", false},
		{[]string{"-", "--columns", "fox"}, "--columns", false},
		{[]string{large}, "large.csv: the file is larger than 50 MB", false},
	} {
		stdout, _, err := runRead(peltsFile, c.args...)
		if err == nil || stdout != "" || !strings.Contains(err.Error(), c.says) || errors.As(err, new(usageError)) != c.wrongCall {
			t.Errorf("read %v: printed %q, %v; want an error with %q", c.args, stdout, err, c.says)
		}
	}
}

func TestReadFlagsNameTheWayOut(t *testing.T) {
	for _, c := range []struct {
		flags readFlags
		says  string
	}{
		{readFlags{}, `"lynx" (2), "hare" (3) (use --columns`},
		{readFlags{columns: []string{"hare", "lynx"}}, "line 3, column 3"},
		{readFlags{columns: []string{"hare", "lynx"}}, "--transform round"},
	} {
		cmd := newReadCommand()
		cmd.SetIn(strings.NewReader(peltsFile))
		_, err := c.flags.read(cmd, "-", series.Options{Want: []string{"prey", "predators"}, Counts: true})
		if err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}
