//go:build !js

package main

import (
	"bytes"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/cli"
)

// The walk-through's yaml blocks are files, its sh blocks are calls, and its text blocks are lines that the last call printed.
func TestTheWalkthroughRunsAsItIsWritten(t *testing.T) {
	page, census := read(t, "docs/walkthrough.md"), read(t, "examples/walkthrough/census.xlsx")
	t.Chdir(t.TempDir())
	t.Setenv("DIRE_CACHE", t.TempDir())
	write := func(name, text string) {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("census.xlsx", census)
	var printed bytes.Buffer
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		switch language, text := block[1], block[2]; language {
		case "yaml":
			write(strings.Fields(text)[1], text)
		case "sh":
			printed.Reset()
			if code := cli.Main(strings.Fields(text)[1:], nil, &printed, &printed); code != 0 {
				t.Fatalf("%s: exit %d: %s", text, code, &printed)
			}
		case "text":
			for line := range strings.Lines(text) {
				if !strings.Contains(printed.String(), strings.TrimSpace(line)) {
					t.Errorf("%q is not in:\n%s", line, &printed)
				}
			}
		}
	}
	if !regexp.MustCompile(`(?m)^K +2[56]\d\.`).Match(printed.Bytes()) {
		t.Errorf("K is not about 255:\n%s", &printed)
	}
	for file, want := range map[string]string{"next.csv": "\n2030,", "true.csv": "\n2020,N,", "colony.html": "doubling_time", "colony.dire": "dire project"} {
		if !strings.Contains(read(t, file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
}
