package train

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/pooled"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
)

func init() { job.Register(new(gradientJob), new(gradientOutput)) }

// candidates is the number of θ among which the head must pick a series' own.
const candidates = 8 * k.Lanes

// A gradientJob simulates one batch and returns a pooled network's gradient on it.
type gradientJob struct {
	Model        job.Model
	Architecture *pooled.Architecture
	Axes         network.Axes
	Weights      envelope.Floats
	// Training names the run, whose jobs can share a runner.
	Training  string
	Rows      int
	Design    *series.Design
	AnyLength bool
	Frozen    bool
	Key       uint64
	engine    Engine
}

type gradientOutput struct {
	Gradient   envelope.Floats
	Loss, Norm float64
}

func (*gradientOutput) JobOutput() {}

// A workspace keeps a runner, with its buffers and any compiled graphs, between jobs.
type workspace struct {
	*pooled.Runner
	training, engine string
}

var workspaces sync.Pool

func (j *gradientJob) Run(context.Context) (job.Output, error) {
	engine := j.engine
	if engine.New == nil {
		engine = builtin
	}
	w, ok := workspaces.Get().(*workspace)
	if !ok || w.training != j.Training || w.engine != engine.Name {
		w = &workspace{j.Architecture.NewRunner(engine.New), j.Training, engine.Name}
	}
	defer workspaces.Put(w)
	w.Architecture = j.Architecture
	w.SetWeights(j.Weights)

	m, random := j.Model.Model, k.Rand(j.Key)
	batch := newBatch(m, j.Design, j.drawLength(random))
	thetas := drawRegion(m, random)
	if err := batch.Run(j.Key, 0, thetas[:k.Lanes]...); err != nil {
		return nil, err
	}
	sample := pooled.Sample{
		Series: pooled.Series{Values: batch.Values, Gaps: drawGaps(random, batch.Rows, len(m.Columns))},
		Failed: batch.Failed, Thetas: j.Axes.Rows(thetas),
	}
	out := &gradientOutput{Gradient: make([]float32, len(j.Weights))}
	out.Loss = w.Gradient(sample, out.Gradient, j.Frozen)
	for _, g := range out.Gradient {
		out.Norm += float64(g) * float64(g)
	}
	out.Norm = math.Sqrt(out.Norm)
	return out, nil
}

// drawLength favours the usual length, and makes long series as rare as they are costly.
func (j *gradientJob) drawLength(random *rand.Rand) int {
	const mostCells = 20_000
	usual, longest := float64(j.Rows), float64(min(model.MaxRows, max(j.Rows, mostCells/len(j.Model.Columns))))
	rows := usual
	switch u := random.Float64(); {
	case !j.AnyLength:
		// What a few hundred rows teach holds for more, and they are far cheaper.
		if rows = min(usual, 200); u < 0.3 {
			rows *= math.Pow(2, 2*random.Float64()-1)
		} else if u > 1-50/usual {
			rows = usual
		}
	case u < 0.25 || j.Architecture.Ring && u > 0.7: // a ring's short series have cells enough
		rows = network.MinRows * math.Pow(usual/network.MinRows, random.Float64())
	case u < 0.42:
		rows = usual * math.Pow(1-random.Float64(), -1/0.9)
	}
	return int(min(max(rows, network.MinRows), longest))
}

// drawRegion returns θ from the prior, often within a random box of it, so that
// the head must also tell close θ apart. Boxes wrap around, which leaves every
// part of the prior equally likely.
func drawRegion(m *model.Model, random *rand.Rand) [][]float64 {
	side, corner := 1.0, make([]float64, len(m.Parameters))
	if random.Float64() < 0.4 {
		side = math.Pow(0.2, random.Float64())
		for i, value := range m.Draw(random) {
			corner[i] = 1 + m.Parameters[i].Prior.CDF(value) - side*random.Float64()
		}
	}
	thetas, quantiles := make([][]float64, 0, candidates), make([]float64, len(corner))
	for tries := 0; len(thetas) < candidates; tries++ {
		if tries == 50*candidates { // the box barely touches the support
			side, thetas = 1, thetas[:0]
		}
		for i, from := range corner {
			u := from + side*random.Float64()
			quantiles[i] = u - math.Floor(u)
		}
		if theta, ok := m.At(quantiles); ok {
			thetas = append(thetas, theta)
		}
	}
	return thetas
}

// drawGaps returns no gaps, or runs of missing rows or cells that take up to most of the series.
func drawGaps(random *rand.Rand, rows, columns int) []bool {
	if random.Float64() > 0.3 {
		return nil
	}
	u := random.Float64()
	share, run := 0.02+0.2*u+0.5*math.Pow(u, 8), 1.0
	if random.Float64() < 0.3 {
		run = math.Pow(float64(rows)/3, random.Float64())
	}
	wholeRows := random.Float64() < 0.6
	gaps := make([]bool, rows*columns)
	for cell := range gaps {
		switch {
		case wholeRows && cell%columns > 0:
			gaps[cell] = gaps[cell-1]
		case cell >= columns && random.Float64() > 1/run:
			gaps[cell] = gaps[cell-columns]
		default:
			gaps[cell] = random.Float64() < share
		}
	}
	return gaps
}
