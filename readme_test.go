//go:build !js

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/cli"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheReadmesCommandsRun(t *testing.T) {
	readme, makefile := read(t, "README.md"), read(t, "Makefile")
	shallow, _ := filepath.Glob("*/*.mk")
	deep, _ := filepath.Glob("internal/*/*.mk")
	for _, path := range append(shallow, deep...) {
		makefile += "\n" + read(t, path)
	}
	for _, target := range regexp.MustCompile("(?m)(?:^|`)make ([a-z]+)").FindAllStringSubmatch(readme, -1) {
		if !strings.Contains(makefile, "\n"+target[1]+":") {
			t.Errorf("the Makefile has no target %s", target[1])
		}
	}
	t.Chdir(t.TempDir())
	t.Setenv("DIRE_CACHE", t.TempDir())
	for _, line := range regexp.MustCompile(`(?m)^bin/dire (.*)$`).FindAllStringSubmatch(readme, -1) {
		call, file, redirected := strings.Cut(line[1], " > ")
		var out, notes bytes.Buffer
		if code := cli.Main(strings.Fields(call), strings.NewReader(""), &out, &notes); code != 0 {
			t.Fatalf("%s: exit %d: %s", line[0], code, &notes)
		}
		if redirected {
			if err := os.WriteFile(file, out.Bytes(), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	if report := read(t, "report.html"); !strings.Contains(report, "theta2") || !strings.Contains(report, "<svg") {
		t.Error("the README's commands end in no report")
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	readme := read(t, "README.md")
	for _, page := range append(pages, "README.md", "CONTRIBUTING.md") {
		if page != "README.md" && !strings.Contains(readme, "]("+filepath.ToSlash(page)+")") {
			t.Errorf("the README does not list %s", page)
		}
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.\w+)[#)]`).FindAllStringSubmatch(read(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
