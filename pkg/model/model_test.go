package model

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func reference[T any](t *testing.T, name string) (cases []T) {
	if err := json.Unmarshal(must(os.ReadFile("testdata/"+name)), &cases); err != nil || len(cases) == 0 {
		t.Fatal(name, err)
	}
	return cases
}

func TestLikelihoodsMatchTheReference(t *testing.T) {
	for _, c := range reference[struct {
		Model  string
		Series []float64
		At     []struct {
			Theta []float64
			Want  float64 `json:"log_likelihood"`
		}
	}](t, "likelihoods.json") {
		m := must(Named(c.Model))
		for _, at := range c.At {
			if got := m.LogLikelihood(at.Theta, m.ConstantValues(), c.Series); !(math.Abs(got-at.Want) < 1e-7) {
				t.Errorf("%s at %v: got %v, want %v", c.Model, at.Theta, got, at.Want)
			}
		}
	}
}

func TestMA2LikelihoodWithGapsIsTheMarginalNormal(t *testing.T) {
	const a, b, sigma = -0.7, 0.4, 0.5
	gap := math.NaN()
	x, times := []float64{0.3, gap, -1, 0.2, gap, gap, 0.9, -0.4}, []int{0, 2, 3, 6, 7}
	lags := [8]float64{1 + a*a + b*b, a * (1 + b), b}
	covariance, seen := mat.NewSymDense(5, nil), make([]float64, 5)
	for i, s := range times {
		seen[i] = x[s]
		for j := i; j < 5; j++ {
			covariance.SetSym(i, j, sigma*sigma*lags[times[j]-s])
		}
	}
	covariance.SetSym(0, 0, sigma*sigma*(1+a*a))
	normal, _ := distmv.NewNormal(make([]float64, 5), covariance, nil)
	if got, want := ma2LogLikelihood([]float64{a, b}, []float64{sigma}, x), normal.LogProb(seen); !(math.Abs(got-want) < 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSimulatorsMatchTheReference(t *testing.T) {
	for _, c := range reference[struct {
		Model       string
		Theta       []float64
		Runs        float64
		Row, Column int
		Shares      [][2]float64 `json:"share_at_most"`
	}](t, "simulator-quantiles.json") {
		m, runs := must(Named(c.Model)), 256*Lanes
		if testing.Short() || m.Ring {
			runs = 24 * Lanes
		}
		b := m.NewBatch(c.Row)
		var values []float32
		for first := 0; first < runs; first += Lanes {
			if err := b.Run(1, first, c.Theta); err != nil {
				t.Fatal(err)
			}
			values = append(values, b.Values[(c.Row-1)*len(m.Columns)+c.Column-1][:]...)
		}
		for _, share := range c.Shares {
			above := slices.DeleteFunc(slices.Clone(values), func(x float32) bool { return float64(x) <= share[0] })
			got, want := 1-float64(len(above))/float64(runs), share[1]
			if math.Abs(got-want) > 4*math.Sqrt(want*(1-want)*(1/float64(runs)+1/c.Runs)) {
				t.Errorf("%s %v row %d: share at most %v is %v, want %v", c.Model, c.Theta, c.Row, share[0], got, want)
			}
		}
	}
}

func TestNoiselessLorenzFollowsTheReference(t *testing.T) {
	m := must(lorenz().With(nil, map[string]float64{"noise": 0}))
	got := must(m.Simulate([]float64{2, 0.1}, 20, 1))
	for row, line := range strings.Fields(string(must(os.ReadFile("testdata/lorenz-noiseless.csv"))))[1:] {
		for c, cell := range strings.Split(line, ",") {
			if want := must(strconv.ParseFloat(cell, 64)); math.Abs(got.Values[c][row]-want) > 2e-4 {
				t.Fatalf("row %d, column %d: got %v, want %v", row+1, c+1, got.Values[c][row], want)
			}
		}
	}
}

func TestEveryModelIsRepeatableAndAllocatesNothing(t *testing.T) {
	for _, m := range BuiltIn() {
		random, thetas := rand.New(rand.NewPCG(1, 2)), make([][]float64, Lanes)
		for l := range thetas {
			thetas[l] = m.Draw(random)
		}
		b := m.NewBatch(m.Rows)
		run := func(key uint64) []Row { _ = b.Run(key, 0, thetas...); return slices.Clone(b.Values) }
		if first, other, again := run(1), run(2), run(1); !slices.Equal(first, again) || slices.Equal(first, other) {
			t.Errorf("%s: the series do not follow the key", m.Name)
		}
		if m.Check() != nil || slices.Contains(b.Failed[:], true) {
			t.Errorf("%s fails under its own prior", m.Name)
		}
		if n := testing.AllocsPerRun(2, func() { _ = b.Run(1, 0, thetas...) }); n > 0 {
			t.Errorf("%s allocates %v times", m.Name, n)
		}
	}
}

func TestPreyWithoutPredatorsGrowAsABirthProcess(t *testing.T) {
	b := must(lotkaVolterra().With(nil, map[string]float64{"predators0": 0, "interval": 1})).NewBatch(3)
	var sum, squares float64
	const runs = 100 * Lanes
	for first := 0; first < runs; first += Lanes {
		_ = b.Run(1, first, []float64{1, 0.01, 0.5})
		for _, prey := range b.Values[4] {
			sum, squares = sum+float64(prey), squares+float64(prey)*float64(prey)
		}
	}
	growth, mean := math.Exp(3), sum/runs
	if variance := squares/runs - mean*mean; math.Abs(mean/(50*growth)-1) > 0.01 || math.Abs(variance/(50*growth*(growth-1))-1) > 0.08 {
		t.Errorf("mean %v, variance %v", mean, variance)
	}
}

func TestRunawaySimulationsFail(t *testing.T) {
	for _, constants := range []map[string]float64{{"predators0": 0, "interval": 1000}, {"prey0": 1e6, "predators0": 1e6}} {
		if _, err := must(lotkaVolterra().With(nil, constants)).Simulate([]float64{1, 0.01, 0.5}, 50, 1); !errors.Is(err, ErrFailed) {
			t.Errorf("%v: got %v", constants, err)
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, c := range map[string]struct {
		priors    map[string]Prior
		constants map[string]float64
	}{
		"it has theta1, theta2": {priors: map[string]Prior{"theta": {Family: Uniform, A: 0, B: 1}}},
		"low below high":        {priors: map[string]Prior{"theta1": {Family: Uniform, A: 1, B: 0}}},
		"constraints":           {priors: map[string]Prior{"theta1": {Family: Uniform, A: 1.5, B: 2}, "theta2": {Family: Uniform, A: -1, B: 0}}},
		"it has sigma":          {constants: map[string]float64{"alpha": 1}},
		"give a value from":     {constants: map[string]float64{"sigma": -1}},
		"finite":                {constants: map[string]float64{"sigma": math.NaN()}},
	} {
		if _, err := ma2().With(c.priors, c.constants); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
