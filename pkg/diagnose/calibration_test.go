package diagnose

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/posterior"
)

// normalTasks observes θ ~ N(0, 1) with noise of SD 1, so the posterior is
// N(x/2, 1/2). That is then scaled, and shifted by some of its SDs.
func normalTasks(count int, scale, shift float64) []Task {
	random := rand.New(rand.NewPCG(1, 2))
	tasks := make([]Task, count)
	for i := range tasks {
		truth := random.NormFloat64()
		claimed := distuv.Normal{Mu: (truth+random.NormFloat64())/2 + shift/math.Sqrt2, Sigma: scale / math.Sqrt2}
		tasks[i] = Task{Truths: []float64{truth}, Means: []float64{claimed.Mu}, Ranks: []float64{claimed.CDF(truth)}}
	}
	return tasks
}

func TestCalibrationCatchesWrongPosteriors(t *testing.T) {
	for _, c := range []struct {
		scale, shift float64
		want         string
	}{{1, 0, "as often as they claim"}, {0.8, 0, "too narrow"}, {1.3, 0, "too wide"}, {1, 0.3, "too high"}, {1, -0.3, "too low"}} {
		got, err := Calibrate([]string{"a"}, normalTasks(500, c.scale, c.shift))
		if err != nil {
			t.Fatal(err)
		}
		if got.Passed != (c.scale == 1 && c.shift == 0) || !strings.Contains(got.Verdict, c.want) {
			t.Errorf("scale %g, shift %g: %s", c.scale, c.shift, got.Verdict)
		}
	}
}

func TestCalibrationRefusesMissingTasks(t *testing.T) {
	for _, tasks := range [][]Task{nil, {{}}} {
		if _, err := Calibrate([]string{"a"}, tasks); err == nil {
			t.Errorf("no error for %v", tasks)
		}
	}
}

func TestEnvelopeIsLeftAsOftenAsItClaims(t *testing.T) {
	const tasks, trials = 200, 2000
	e, random, left := newEnvelope(tasks, 0.05), rand.New(rand.NewPCG(3, 4)), 0.0
	ranks, ecdf := make([]float64, tasks), make([]float64, len(e.At))
	for range trials {
		for i := range ranks {
			ranks[i] = random.Float64()
		}
		for i, at := range e.At {
			ecdf[i] = shareOf(ranks, func(rank float64) bool { return rank <= at })
		}
		if !e.holds(ecdf) {
			left++
		}
	}
	if share := left / trials; share < 0.03 || share > 0.065 {
		t.Errorf("left in %g of the trials, want 0.05", share)
	}
}

// A posterior that is certain of the truth is right, but ties with it in every task.
func TestTiesAreBrokenAtRandom(t *testing.T) {
	certain := &posterior.Posterior{Parameters: []posterior.Estimate{{Name: "a", Mean: 2}}, Nodes: [][]float64{{2}}, LogWeights: []float64{0}}
	random := rand.New(rand.NewPCG(1, 2))
	var tasks []Task
	for range 300 {
		tasks = append(tasks, NewTask(certain, []float64{2}, random))
	}
	if got, err := Calibrate([]string{"a"}, tasks); err != nil || !got.Passed {
		t.Errorf("%v, %v", got.Verdict, err)
	}
}
