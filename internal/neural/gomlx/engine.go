//go:build !js

// Package gomlx is the second training engine. It builds a stack's graph in
// gomlx from the description that the built-in engine runs, and gets the slopes
// by automatic differentiation, which makes it that engine's independent check.
package gomlx

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/backends/simplego"
	"github.com/gomlx/gomlx/pkg/core/graph"

	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/train"
)

// Name is the engine's name, on the command line and in a weights file.
const Name = "gomlx"

// Train is train.Network on this engine.
func Train(ctx context.Context, m *model.Model, options train.Options) (*network.Network, error) {
	e, err := newEngine()
	if err != nil {
		return nil, err
	}
	return e.train(ctx, m, options)
}

// An engine shares each stack's compiled graphs among its passes.
type engine struct {
	backend  backends.Backend
	turn     sync.Mutex
	programs map[string]*program
}

// newEngine starts the backend that GOMLX_BACKEND names, by default the pure-Go one.
func newEngine() (*engine, error) {
	config := cmp.Or(os.Getenv(backends.ConfigEnvVar), simplego.BackendName)
	if name, _, _ := strings.Cut(config, ":"); !slices.Contains(backends.List(), name) {
		return nil, fmt.Errorf("%s names the backend %q, which this binary lacks: unset it, or for XLA build with -tags xla", backends.ConfigEnvVar, name)
	}
	backend, err := backends.NewWithConfig(config)
	if err == nil {
		// A backend that cannot run at all must fail before the simulations.
		_, err = graph.ExecOnce(backend, graph.Tanh, float32(1))
	}
	if err != nil {
		return nil, fmt.Errorf("starting the gomlx backend %q: %w", config, err)
	}
	return &engine{backend: backend, programs: map[string]*program{}}, nil
}

// A failure is the backend's. A pass returns no error, so it crosses the training loop as a panic.
type failure struct{ error }

// blameBackend is deferred around calls of gomlx, which reports by panicking.
func blameBackend() {
	if cause := recover(); cause != nil {
		panic(failure{fmt.Errorf("the gomlx backend failed (%v): try again, or choose the builtin engine", cause)})
	}
}

func (e *engine) train(ctx context.Context, m *model.Model, options train.Options) (_ *network.Network, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause
		default:
			panic(cause)
		}
	}()
	options.Engine = train.Engine{Name: Name, New: e.newPass}
	return train.Network(ctx, m, options)
}

func (e *engine) newPass(stack layer.Stack) layer.Pass {
	defer blameBackend()
	e.turn.Lock()
	defer e.turn.Unlock()
	key := fmt.Sprint(stack)
	if e.programs[key] == nil {
		e.programs[key] = newProgram(e.backend, stack)
	}
	return &pass{program: e.programs[key]}
}
