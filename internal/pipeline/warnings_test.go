//go:build !js

package pipeline

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEveryWarningHasARowInTheManual(t *testing.T) {
	root := os.DirFS("../..")
	manual := string(must(fs.ReadFile(root, "docs/warnings.md"))) + string(must(fs.ReadFile(root, "docs/comparing.md")))
	rows := strings.Join(regexp.MustCompile("(?m)^\\| `[^|]*").FindAllString(manual, -1), "")
	code, found := regexp.MustCompile(`\bCode(?::|\w+ +=) +"([a-z-]+)"`), 0
	for _, folder := range []string{"internal/method", "internal/pipeline", "pkg/diagnose"} {
		if err := fs.WalkDir(root, folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			for _, match := range code.FindAllStringSubmatch(string(must(fs.ReadFile(root, path))), -1) {
				if found++; !strings.Contains(rows, "`"+match[1]+"`") {
					t.Errorf("%s gives the warning %s, which docs/warnings.md lacks", path, match[1])
				}
			}
			return nil
		}); err != nil {
			t.Fatal(err)
		}
	}
	if found == 0 {
		t.Error("no code was found")
	}
}
