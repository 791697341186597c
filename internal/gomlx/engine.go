//go:build !js

// Package gomlx is the second training engine. It builds a stack's graph in
// gomlx from the description that the built-in engine runs, and gets the slopes
// by automatic differentiation, which makes it that engine's independent check.
package gomlx

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/backends/simplego"
	"github.com/gomlx/gomlx/pkg/core/graph"

	"github.com/dire-go/dire/internal/layer"
)

// Name is the engine's name, on the command line and in a weights file.
const Name = "gomlx"

// New returns the engine on the backend that GOMLX_BACKEND names, by default the pure-Go one.
func New() (layer.Engine, error) {
	config := cmp.Or(os.Getenv(backends.ConfigEnvVar), simplego.BackendName)
	if name, _, _ := strings.Cut(config, ":"); !slices.Contains(backends.List(), name) {
		return nil, fmt.Errorf("%s names the backend %q, which this binary lacks: unset it, or for XLA build with -tags xla", backends.ConfigEnvVar, name)
	}
	backend, err := backends.NewWithConfig(config)
	if err == nil {
		// A pass cannot report an error, so a backend must show here that it runs.
		_, err = graph.ExecOnce(backend, graph.Tanh, float32(1))
	}
	if err != nil {
		return nil, fmt.Errorf("starting the gomlx backend %q: %w", config, err)
	}
	return (&engine{backend: backend, programs: map[string]*program{}}).newPass, nil
}

// An engine shares each stack's compiled graphs among its passes.
type engine struct {
	backend  backends.Backend
	turn     sync.Mutex
	programs map[string]*program
}

func (e *engine) newPass(stack layer.Stack) layer.Pass {
	e.turn.Lock()
	defer e.turn.Unlock()
	key := fmt.Sprint(stack)
	if e.programs[key] == nil {
		e.programs[key] = newProgram(e.backend, stack)
	}
	return &pass{program: e.programs[key]}
}
