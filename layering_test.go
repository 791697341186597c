//go:build !js

package main

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/dire-go/dire/"

// list prints a field of each package that a pattern matches, for a platform.
func list(t *testing.T, platform, field string, patterns ...string) []string {
	command := exec.Command("go", append([]string{"list", "-f", `{{$p := .ImportPath}}{{range .` + field + `}}{{$p}} {{.}}{{"\n"}}{{end}}`}, patterns...)...)
	if command.Env = os.Environ(); platform == "js" {
		command.Env = append(command.Env, "GOOS=js", "GOARCH=wasm")
	}
	out, err := command.Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list %s: %v", patterns, err)
	}
	return strings.Split(strings.ReplaceAll(strings.TrimSpace(string(out)), module, ""), "\n")
}

func TestImportsPointOneWay(t *testing.T) {
	for _, rule := range []struct {
		platform, pattern string
		banned            []string
	}{
		{"native", "./pkg/...", []string{"github.com/gomlx", "github.com/nats-io", "github.com/maxence-charriere", "os/exec", "app", "internal/cli", "internal/web/server", "internal/pipeline"}},
		{"native", "./pkg/model", []string{"pkg/network", "pkg/lasso", "pkg/lfire"}},
		{"native", "./internal/kernel", []string{"pkg/"}},
		{"native", "./internal/pipeline", []string{"github.com/gomlx", "github.com/nats-io", "os/exec", "app", "pretrained", "internal/storage/disk", "internal/export"}},
		{"native", "./internal/job/cluster", []string{"internal/pipeline", "internal/web/server", "pkg/lfire"}},
		{"native", "./internal/web/server", []string{"github.com/nats-io", "github.com/gomlx", "internal/job/external"}},
		{"js", "./wasm/compute", []string{"gonum.org/v1/plot", "github.com/xuri", "pretrained", "internal/job/external"}},
		{"js", "./app", []string{"gonum.org/v1/plot", "github.com/xuri", "pretrained", "pkg/lfire"}},
	} {
		for _, edge := range list(t, rule.platform, "Deps", rule.pattern) {
			for _, banned := range rule.banned {
				if strings.Contains(edge, " "+banned) {
					t.Errorf("banned dependency: %s", edge)
				}
			}
		}
	}
	for _, edge := range list(t, "js", "Imports", "./pkg/...") {
		if strings.HasSuffix(edge, " syscall/js") {
			t.Errorf("the library touches the browser: %s", edge)
		}
	}
	for _, edge := range list(t, "native", "Imports", "./...") {
		if strings.Contains(edge, " simd") && !strings.HasPrefix(edge, "internal/kernel ") {
			t.Errorf("only the kernels use SIMD: %s", edge)
		}
	}
}

func TestEveryPublicPackageHasACommentAndAnExample(t *testing.T) {
	sources := map[string][]*ast.File{}
	positions := token.NewFileSet()
	for _, field := range []string{"GoFiles", "TestGoFiles", "XTestGoFiles"} {
		for _, line := range list(t, "native", field, "./pkg/...", "./pretrained") {
			folder, name, _ := strings.Cut(line, " ")
			if strings.Contains(folder, "/internal") {
				continue
			}
			file, err := parser.ParseFile(positions, filepath.Join(folder, name), nil, parser.ParseComments)
			if err != nil {
				t.Fatal(err)
			}
			sources[folder] = append(sources[folder], file)
		}
	}
	for folder, files := range sources {
		// An example without its output is compiled but never run.
		if !slices.ContainsFunc(doc.Examples(files...), func(e *doc.Example) bool { return e.Output != "" }) {
			t.Errorf("%s has no example that runs", folder)
		}
		if p, err := doc.NewFromFiles(positions, files, module+folder); err != nil || !strings.HasPrefix(p.Doc, "Package "+p.Name+" ") {
			t.Errorf("%s has no package comment (%v)", folder, err)
		}
	}
}
