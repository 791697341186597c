//go:build !js

package cli

import (
	"os"
	"testing"
)

func TestSimulateTakesTheExampleByDefault(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("level.yaml", []byte("name: level\nparameters:\n  a: uniform(0, 9)\nexample: {a: 7}\nobserve:\n  y: normal(a, 1)\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, want := succeed(t, "simulate --model level.yaml"), succeed(t, "simulate --model level.yaml --theta 7"); got != want {
		t.Errorf("%.60q, want %.60q", got, want)
	}
}
