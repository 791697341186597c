//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOutputsAreRefusedBeforeAnyWork(t *testing.T) {
	inScratch(t, 100, "x.csv")
	// No user may make these, not even root.
	tooLong := strings.Repeat("n", 300)
	for line, want := range map[string]string{
		"train --model arch --steps 100000 --out " + tooLong:                  "choose a place",
		"infer --model arch --training-steps 100000 x.csv --table " + tooLong: "choose a place",
		"study all --out " + filepath.Join(tooLong, "inner"):                  "choose a place",
		"study all --out x.csv/inner":                                         "x.csv is a file",
	} {
		if got := expectExit(t, 1, strings.Fields(line)...); !strings.Contains(got, want) {
			t.Errorf("%.60s: %s", line, got)
		}
	}
	if err := checkFolder(filepath.Join("new", "inner")); err != nil {
		t.Error(err)
	}
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("the checks left %v", entries)
	}
}

func TestClosedPipeCostsNoExports(t *testing.T) {
	inScratch(t, 100, "a.csv", "b.csv")
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	var notes strings.Builder
	code := Main(strings.Fields("infer --model arch --method lfire a.csv b.csv --table both.csv"), nil, writer, &notes)
	if table, _ := os.ReadFile("both.csv"); code != 0 || !strings.Contains(string(table), "b.csv") {
		t.Errorf("exit %d with the table %q\n%s", code, table, &notes)
	}
}
