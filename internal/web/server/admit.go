//go:build !js

package server

import (
	"cmp"
	"errors"
	"math"
	"net/http"
	"slices"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
	"github.com/dire-go/dire/pkg/train"
	"github.com/dire-go/dire/pretrained"
)

// DefaultLimits are those of `dire serve`. docs/server.md states them.
var DefaultLimits = api.Limits{
	BodyBytes: 4 << 20, TrainingSteps: 200_000, Simulations: 10_000, Cells: 100e9, Queue: 16, Jobs: 200, StoredBytes: 2 << 30,
}

const (
	// atlasNodes is what fits without a grid count as.
	atlasNodes = 1000
	// mostHeldCells bounds the series that one of the paper's networks holds in memory, at 1 GiB.
	mostHeldCells = 1 << 28
)

func unusable(format string, values ...any) error {
	return refuse(http.StatusUnprocessableEntity, format, values...)
}

// admit refuses a request that cannot work or is too large, and brings any other into its one standard form.
func admit(request *api.Request, limits api.Limits) (*model.Model, error) {
	settings := &request.Settings
	if request.Kind != api.Train && request.Kind != api.Fits {
		return nil, unusable("there is no kind of job %.40q: ask for %q or %q", request.Kind, api.Train, api.Fits)
	}
	session, err := pipeline.NewSession(pipeline.Environment{}, *settings)
	if err != nil {
		return nil, unusable("%v", err)
	}
	m := session.Model
	settings.Fresh, settings.Budget, settings.Horizon = false, 0, 0
	if errors.Is(m.NewBatch(1).Run(0, 0, m.Example()), modelfile.ErrNoSimulator) {
		return nil, unusable("the server runs no external simulator: write the dynamics in the model file, or use dire train --simulator")
	}
	if err := admitDesign(request, m); err != nil {
		return nil, err
	}

	nodes := cmp.Or(math.Pow(float64(settings.Grid), float64(len(m.Parameters))), atlasNodes)
	simulated := nodes * float64(cmp.Or(settings.Simulations, lfire.DefaultSimulations)) * float64(request.Rows*len(m.Columns))
	switch {
	case settings.TrainingSteps > limits.TrainingSteps:
		return nil, unusable("the server trains for 1 to %d steps, not %d: ask for fewer, or use dire train", limits.TrainingSteps, settings.TrainingSteps)
	case request.Kind == api.Fits && settings.MethodName() != analysis.LFIRE && settings.MethodName() != analysis.Verified:
		return nil, unusable("the method %s has no fits: ask for %s, or only to train", settings.Method, analysis.LFIRE)
	case request.Kind == api.Fits && settings.Summary == summary.Manual && !session.SharesFits():
		return nil, unusable("the manual summaries of %s depend on the series' values, which the server never gets: choose another summary, or use dire infer", m.Name)
	case request.Kind == api.Fits && settings.Simulations > limits.Simulations:
		return nil, unusable("the server makes up to %d simulations for each node, not %d: ask for fewer, or use dire infer", limits.Simulations, settings.Simulations)
	case request.Kind == api.Fits && simulated > float64(limits.Cells):
		return nil, unusable("these fits are too large for the server, which simulates up to %.3g cells in all, not %.3g: "+
			"ask for fewer simulations or a smaller grid, or use dire infer", float64(limits.Cells), simulated)
	}
	return m, admitNetwork(*request, m)
}

// admitDesign keeps only what the model takes of a design.
func admitDesign(request *api.Request, m *model.Model) error {
	if m.Time == "" {
		request.Times = nil
	}
	if len(m.Inputs) == 0 {
		request.Inputs = nil
	} else if len(request.Inputs) > 0 {
		request.Rows = cmp.Or(request.Rows, len(request.Inputs[0]))
	}
	if m.Given == 0 {
		request.Given = nil
	}
	request.Rows = cmp.Or(request.Rows, len(request.Times), m.Rows)
	slices.Sort(request.Gaps)
	request.Gaps = slices.Compact(request.Gaps)

	switch cells, gaps := request.Rows*len(m.Columns), request.Gaps; {
	case request.Rows < 1 || request.Rows > model.MaxRows:
		return unusable("the series has %d rows: give %d to %d", request.Rows, network.MinRows, model.MaxRows)
	case len(gaps) > 0 && (gaps[0] < 0 || gaps[len(gaps)-1] >= cells || len(gaps) > cells-3):
		return unusable("the gaps must be cells from 0 to %d, and leave at least 3 values", cells-1)
	}
	if err := m.CheckDesign(request.Design(len(m.Columns))); err != nil {
		return unusable("the request's rows, times, inputs and given do not suit the model: %v", err)
	}
	return nil
}

// givenNetwork returns the network that the request brings or that ships, or else pipeline.ErrNoNetwork.
func givenNetwork(request api.Request, m *model.Model) ([]byte, error) {
	return pipeline.NetworkFor(pipeline.Environment{Pretrained: pretrained.Read}, request.Settings, request.Design(len(m.Columns)))
}

func admitNetwork(request api.Request, m *model.Model) error {
	kind := cmp.Or(request.Settings.Summary, network.Pooled)
	if !slices.Contains(network.Kinds(), kind) {
		if request.Kind == api.Train {
			return unusable("the %s summary has no network to train: choose another, or ask for fits", kind)
		}
		return nil
	}
	var n *network.Network
	file, err := givenNetwork(request, m)
	switch {
	case err == nil && request.Kind == api.Train:
		return unusable("these settings have a network already: give training steps, and no network file, to train another")
	case err == nil:
		n, err = network.Read(file)
	case !errors.Is(err, pipeline.ErrNoNetwork):
	case kind != network.Pooled && request.Rows*len(m.Columns) > mostHeldCells/train.DefaultSimulations:
		return unusable("the server trains %s on series of up to %d cells: choose the pooled summary, or use dire train", kind, mostHeldCells/train.DefaultSimulations)
	default:
		n, err = network.New(kind, m, request.Rows, analysis.DefaultSeed)
	}
	if err == nil {
		err = n.Serves(m, request.Rows, len(request.Gaps) > 0)
	}
	if err != nil {
		return unusable("%v", err)
	}
	return nil
}
