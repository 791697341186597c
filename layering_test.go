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
	"regexp"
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

// layers reads each package's layer from the architecture page, whose table starts at the top.
func layers(t *testing.T) map[string]int {
	depths, depth := map[string]int{}, 0
	for _, row := range regexp.MustCompile("(?m)^\\|( \\*\\*.+\\*\\*)? \\| `([a-z0-9/.]+)` \\|").FindAllStringSubmatch(read(t, "docs/architecture.md"), -1) {
		if row[1] != "" {
			depth++
		}
		depths[row[2]] = depth
	}
	depths[strings.TrimSuffix(module, "/")] = depths["server.go"]
	delete(depths, "server.go")
	return depths
}

func TestEveryPackageHasALayerAndImportsNoneAboveIt(t *testing.T) {
	depths, seen := layers(t), map[string]bool{}
	for _, platform := range []string{"native", "js"} {
		for _, line := range list(t, platform, "GoFiles", "./...") {
			name, _, _ := strings.Cut(line, " ")
			if depths[name] == 0 && !seen[name] {
				t.Errorf("%s is on no layer: add it to docs/architecture.md", name)
			}
			seen[name] = true
		}
		for _, edge := range list(t, platform, "Imports", "./...") {
			if from, to, _ := strings.Cut(edge, " "); depths[to] != 0 && depths[to] < depths[from] {
				t.Errorf("%s imports %s, which lies above it", from, to)
			}
		}
	}
	for name := range depths {
		if !seen[name] {
			t.Errorf("docs/architecture.md lists %s, which does not exist", name)
		}
	}
}

func TestHeavyDependenciesStayWhereTheyAreNeeded(t *testing.T) {
	readers := []string{"github.com/xuri", "github.com/parquet-go", "pkg/series/formats"}
	for _, rule := range []struct {
		platform, pattern string
		banned            []string
	}{
		{"native", "./pkg/...", []string{"github.com/gomlx", "github.com/nats-io", "github.com/maxence-charriere", "os/exec"}},
		{"native", "./internal/pipeline", []string{"github.com/gomlx", "github.com/nats-io", "os/exec", "pretrained", "internal/storage/disk"}},
		{"native", "./internal/method/ratio/...", []string{"internal/method/exact"}},
		{"native", "./internal/web/server", []string{"github.com/nats-io", "github.com/gomlx", "internal/job/external"}},
		{"js", "./wasm/compute", append(readers, "pkg/figure", "pretrained", "internal/job/external")},
		{"js", "./wasm/files", []string{"github.com/parquet-go", "pretrained", "pkg/lfire"}},
		{"js", "./app", append(readers, "pkg/figure", "pretrained", "pkg/lfire")},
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
