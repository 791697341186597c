package main

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
)

func TestTheGridFindsAConjugatePosterior(t *testing.T) {
	p := vague[slices.IndexFunc(vague, func(p problem) bool { return p.name == "textbook-gamma-rate" })]
	y, _ := p.data()
	got, err := p.solve(y)
	shape, rate := 0.01+floats.Sum(y), 0.01+float64(len(y))
	if e := got["rate"]; err != nil || math.Abs(e.Mean*rate/shape-1) > 1e-6 || math.Abs(e.SD*rate/math.Sqrt(shape)-1) > 1e-4 {
		t.Errorf("got %v and %v, want gamma(%g, %g)", got, err, shape, rate)
	}
}

// The likelihood scores what a model file simulates as it scores its own draws.
func TestEachLikelihoodIsThatOfItsModelFile(t *testing.T) {
	for _, p := range problems() {
		text, err := os.ReadFile(filepath.Join("held-out", p.name, "model.yaml"))
		if err != nil || !bytes.HasPrefix(text, []byte(p.model[1:])) {
			t.Errorf("%s is not as this program writes it (%v)", p.name, err)
		}
		if p.orSays != "" { // single precision cannot simulate these
			continue
		}
		m, err := modelfile.Parse(string(text))
		if err != nil {
			t.Fatalf("%s: %v", p.name, err)
		}
		batch, random := m.NewBatch(p.rows), rand.New(rand.NewPCG(1, 1))
		if err := batch.Run(1, 0, p.truth); err != nil {
			t.Fatalf("%s: %v", p.name, err)
		}
		var theirs, ours []float64
		for lane := range model.Lanes {
			var y []float64
			for row := range p.rows {
				y = append(y, p.row(p.truth, float64(row+1), y).draw(random))
			}
			if ours = append(ours, p.logLikelihood(p.truth, y)); !batch.Failed[lane] {
				theirs = append(theirs, p.logLikelihood(p.truth, batch.Column(lane, 0)))
			}
		}
		want, sd := stat.MeanStdDev(ours, nil)
		if got := stat.Mean(theirs, nil); !(math.Abs(got-want) < sd) {
			t.Errorf("%s: the file's series score %.1f, and the likelihood's own %.1f ± %.1f", p.name, got, want, sd)
		}
	}
}
