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

const peltsFile = "year,lynx,hare\n1900,4,30\n1901,6.1,47.2\n1903,9.8,70.2\n"

func TestReadPrints(t *testing.T) {
	for args, want := range map[string]string{
		"-": "lynx,hare\n4,30\n6.1,47.2\nNA,NA\n9.8,70.2\n",
		"- --columns hare,2 --rows 2: --transform scale=10,round": "hare,lynx\n472,61\nNA,NA\n702,98\n",
		"- --columns hare --rows 2:3 --json":                      `{"columns":["hare"],"values":[[47.2,null]],"notes":["\"year\" skips`,
	} {
		code, stdout, stderr := call(peltsFile, strings.Fields("read "+args)...)
		if code != 0 || !strings.HasPrefix(stdout, want) || !strings.Contains(stderr, "skips 1 time") {
			t.Errorf("read %s: printed %q and %q, exit %d; want %q", args, stdout, stderr, code, want)
		}
	}
}

func TestReadTellsWrongCallsFromBadInput(t *testing.T) {
	large := filepath.Join(t.TempDir(), "large.csv")
	if err := errors.Join(os.WriteFile(large, nil, 0o600), os.Truncate(large, series.MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args []string
		says string
		code int
	}{
		{[]string{}, "one FILE", 2},
		{[]string{"-", "--rows", "5"}, "--rows takes FROM:TO", 2},
		{[]string{"-", "--rows", "0:2"}, "--rows takes FROM:TO", 2},
		{[]string{"-", "--rows", "3:2"}, "--rows: ", 2},
		{[]string{"-", "--transform", "scale"}, "--transform: ", 2},
		{[]string{"-", "--layout", "diagonal"}, "--layout: ", 2},
		{[]string{"-", "--rows", "1:9"}, "standard input: there is no row 9", 1},
		{[]string{"-", "--columns", "fox"}, "--columns", 1},
		{[]string{large}, "large.csv: the file is larger than 50 MB", 1},
	} {
		code, stdout, stderr := call(peltsFile, append([]string{"read"}, c.args...)...)
		if code != c.code || stdout != "" || !strings.Contains(stderr, c.says) {
			t.Errorf("read %v: exit %d, printed %q and %q; want %d and %q", c.args, code, stdout, stderr, c.code, c.says)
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
		_, err := c.flags.readAll(cmd, "-", series.Options{Want: []string{"prey", "predators"}, Counts: true})
		if err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}
