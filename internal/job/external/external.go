// Package external lets a user's program be a model's simulator. Only the
// command line uses it: neither the page nor the server runs a command.
// docs/simulators.md describes the protocol.
package external

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
)

// DefaultLimit is the usual time for which a program may work on one batch.
const DefaultLimit = time.Minute

// Attach returns a copy of m, a model file with only priors and columns, whose
// series come from command, and a function that ends the command's processes.
// There is one process for each batch under way, kept for later batches.
//
// Attach tries the program on one batch. The copy's Source and Structure change with the
// answer and with the files that the command names, so that networks and fits
// do not outlive an edit of the program.
func Attach(ctx context.Context, m *model.Model, command string, limit time.Duration) (*model.Model, func(), error) {
	switch {
	case strings.TrimSpace(command) == "":
		return nil, nil, errors.New(`the simulator's command is empty: give one such as "python3 simulator.py"`)
	case limit <= 0:
		return nil, nil, fmt.Errorf("the simulator's time limit is %v: give a positive one", limit)
	case !errors.Is(m.NewBatch(m.Rows).Run(0, 0, make([]float64, len(m.Parameters))), modelfile.ErrNoSimulator):
		return nil, nil, fmt.Errorf("%s has a simulator of its own: --simulator needs a model file with only parameters, constants and columns", m.Name)
	}
	for _, taken := range []string{"seed", "rows"} {
		if slices.Contains(names(m), taken) {
			return nil, nil, fmt.Errorf("%s uses the name %q, which a simulator's requests have already: rename it", m.Name, taken)
		}
	}
	p := &pool{ctx: ctx, command: command, limit: limit}
	attached := *m
	attached.NewSimulator = func(constants []float64) model.Simulator {
		return func(b *model.Batch) error { return p.simulate(exchange{m, constants, b}) }
	}
	fingerprint, err := try(&attached, command)
	if err != nil {
		p.close()
		return nil, nil, err
	}
	attached.Source += fmt.Sprintf("\n# simulator %x\n", fingerprint)
	attached.Structure += fmt.Sprintf(" simulator %x", fingerprint)
	return &attached, p.close, nil
}

// try runs one batch from the prior twice, and returns the program's fingerprint.
func try(m *model.Model, command string) ([]byte, error) {
	key := kernel.Key(0, "try", 0)
	thetas := lattice.Draws(m, kernel.Rand(key), model.Lanes)
	first, second := m.NewBatch(m.Rows), m.NewBatch(m.Rows)
	for _, b := range []*model.Batch{first, second} {
		if err := b.Run(key, 0, thetas...); err != nil {
			return nil, err
		}
	}
	switch {
	case !slices.Contains(first.Failed[:], false):
		return nil, fmt.Errorf("the simulator %q failed all of %d runs from the prior: each answer was \"fail\" or held a value that is not finite", command, model.Lanes)
	case !slices.Equal(first.Values, second.Values):
		return nil, fmt.Errorf("the simulator %q answered the same batch in two ways: seed its random numbers from the column \"seed\"", command)
	}
	hash := sha256.New()
	if err := binary.Write(hash, binary.LittleEndian, kernel.Flat(first.Values)); err != nil {
		return nil, err
	}
	for _, word := range strings.Fields(command) {
		hash.Write([]byte(word + " "))
		copyIfFile(hash, strings.Trim(word, `"'`))
	}
	return hash.Sum(nil), nil
}

// copyIfFile is a best effort: most of a command's words name no file.
func copyIfFile(w io.Writer, path string) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() < 64<<20 {
		content, _ := os.ReadFile(path)
		_, _ = w.Write(content)
	}
}
