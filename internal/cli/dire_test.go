//go:build !js

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// call runs dire in this process.
func call(stdin string, args ...string) (code int, stdout, stderr string) {
	var out, notes strings.Builder
	code = Main(args, strings.NewReader(stdin), &out, &notes)
	return code, out.String(), notes.String()
}

func callLine(line string) (code int, stdout, stderr string) {
	return call("", strings.Fields(line)...)
}

// expectExit returns what a call printed: its results on success, or else its errors.
func expectExit(t *testing.T, want int, args ...string) string {
	t.Helper()
	code, stdout, stderr := call("", args...)
	if code != want {
		t.Fatalf("%q: exit %d, want %d\n%s", args, code, want, stderr)
	}
	if code != 0 {
		return stderr
	}
	return stdout
}

func succeed(t *testing.T, line string) string {
	t.Helper()
	return expectExit(t, 0, strings.Fields(line)...)
}

// inScratch moves the test to an empty folder with its own cache, and writes an ARCH series under each name.
func inScratch(t *testing.T, rows int, names ...string) {
	t.Chdir(t.TempDir())
	t.Setenv("DIRE_CACHE", filepath.Join(t.TempDir(), "cache"))
	for _, name := range names {
		if err := os.WriteFile(name, []byte(succeed(t, fmt.Sprint("simulate --model arch --theta 0.3,0.5 --length ", rows))), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
