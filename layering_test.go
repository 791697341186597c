//go:build !js

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

const module = "github.com/dire-go/dire/"

// list prints a field of each package that a pattern matches, for a platform.
func list(t *testing.T, platform, field, pattern string) []string {
	command := exec.Command("go", "list", "-f", `{{$p := .ImportPath}}{{range .`+field+`}}{{$p}} {{.}}{{"\n"}}{{end}}`, pattern)
	if command.Env = os.Environ(); platform == "js" {
		command.Env = append(command.Env, "GOOS=js", "GOARCH=wasm")
	}
	out, err := command.Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list %s: %v", pattern, err)
	}
	return strings.Split(strings.ReplaceAll(strings.TrimSpace(string(out)), module, ""), "\n")
}

func TestImportsPointOneWay(t *testing.T) {
	for _, rule := range []struct {
		platform, pattern string
		banned            []string
	}{
		{"native", "./pkg/...", []string{"github.com/gomlx", "github.com/nats-io", "github.com/maxence-charriere", "os/exec", "app", "internal/cli", "internal/server", "internal/pipeline"}},
		{"native", "./pkg/model", []string{"pkg/network", "pkg/lasso", "pkg/lfire"}},
		{"native", "./internal/kernel", []string{"pkg/"}},
		{"js", "./wasm/compute", []string{"gonum.org/v1/plot", "github.com/xuri", "pretrained", "internal/external"}},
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
		if strings.HasSuffix(edge, " simd") && edge != "internal/kernel simd" {
			t.Errorf("only the kernels use SIMD: %s", edge)
		}
	}
}
