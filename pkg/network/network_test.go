package network

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/neural/layer"
	"github.com/dire-go/dire/pkg/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sample(kind string) []byte { return must(os.ReadFile("testdata/v1-" + kind + ".network")) }

func TestThePapersNetworksHaveThePapersSizes(t *testing.T) {
	for kind, want := range map[string]int{DireNet: 8422, Jiang: 30502, Deep: 21227} {
		got := 0
		for _, p := range must(New(kind, must(model.Named("arch")), 100, 1)).Stack.Place() {
			if p.Kind != layer.BatchNorm {
				got += p.End - p.Start
			}
		}
		if got != want {
			t.Errorf("%s has %d weights, want %d", kind, got, want)
		}
	}
}

func estimate(n *Network, m *model.Model) float64 {
	b := m.NewBatch(100)
	_ = b.Run(1, 0, []float64{0.3, 0.7})
	return n.Axes[0].Value(float64(n.NewForward(m, nil)(b.Values)[0][0]))
}

func TestFilesOfFormatOneStillOpen(t *testing.T) {
	m := must(model.Named("arch"))
	for kind, want := range map[string]float64{DireNet: 0.31456, Pooled: 0.32189} {
		n := must(Read(sample(kind)))
		if got := estimate(n, m); math.Abs(got-want) > 1e-4 {
			t.Errorf("%s estimates %v, want %v", kind, got, want)
		}
		// Stored fits are keyed by these bytes.
		if !bytes.Equal(must(n.MarshalBinary()), sample(kind)) {
			t.Errorf("%s is not written back as it was", kind)
		}
	}
}

func TestDireNetAgreesWithPlainLoops(t *testing.T) {
	m, n := must(model.Named("arch")), must(Read(sample(DireNet)))
	b := m.NewBatch(100)
	_ = b.Run(1, 0, []float64{0.3, 0.7})
	x, w := b.Column(0, 0), n.Weights
	for t := range x {
		x[t] = (x[t] - float64(w[8422+t])) * float64(w[8522+t])
	}
	convolve := func(channels, filters, kernel, stride int, floor float64) {
		var y []float64
		for at := 0; at+kernel*channels <= len(x); at += stride * channels {
			for f := range filters {
				sum := float64(w[filters*kernel*channels+f])
				for i := range kernel * channels {
					sum += float64(w[f*kernel*channels+i]) * x[at+i]
				}
				y = append(y, max(sum, floor))
			}
		}
		x, w = y, w[filters*(kernel*channels+1):]
	}
	convolve(1, 10, 10, 3, 0)
	for i := range 280 {
		x[i] = max(x[i], x[i+10], x[i+20], x[i+30])
	}
	x = x[:280]
	convolve(10, 10, 10, 3, 0)
	convolve(10, 100, 7, 1, 0)
	convolve(100, 2, 1, 1, math.Inf(-1))
	if got, want := estimate(n, m), n.Axes[0].Value(x[0]); math.Abs(got-want) > 1e-5 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	good := sample(Pooled)
	changed := func(change func(*Network)) []byte {
		n := must(Read(good))
		change(n)
		return must(n.MarshalBinary())
	}
	for i, c := range []struct {
		want string
		data []byte
	}{
		{"not a DIRE network", []byte("x,y\n1,2\n")},
		{"not a DIRE network", nil},
		{"cut short", good[:len(good)/2]},
		{"update DIRE", bytes.Replace(good, []byte("network 1"), []byte("network 2"), 1)},
		{"do not fit", changed(func(n *Network) { n.Weights = n.Weights[1:] })},
		{"do not fit", changed(func(n *Network) { n.Weights[9] = float32(math.NaN()) })},
		{"do not fit", changed(func(n *Network) { n.Pooled.Stacks[0].Layers = nil })},
		{"do not fit", changed(func(n *Network) { n.Pooled.Stacks[3].Layers[0].Size = 1 << 40 })},
		{"do not fit", changed(func(n *Network) { n.Kind = DireNet })},
	} {
		if _, err := Read(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d: got %v, want %q", i, err, c.want)
		}
	}
}

func TestUntrainedSettings(t *testing.T) {
	m := must(model.Named("lotka-volterra"))
	n := must(New(Pooled, m, 50, 1))
	narrower := must(m.With(map[string]model.Prior{"theta1": {Family: model.Uniform, A: 0.2, B: 0.5}}, nil))
	wider := must(m.With(map[string]model.Prior{"theta1": {Family: model.Uniform, A: 0.2, B: 2}}, map[string]float64{"prey0": 70}))
	if got := n.Untrained(narrower); got != nil {
		t.Errorf("a narrower prior gives %v", got)
	}
	if got := n.Untrained(wider); !slices.Equal(got, []string{"theta1 outside 0.1353 to 1", "prey0 = 70"}) {
		t.Errorf("got %v", got)
	}
	ma2 := must(model.Named("ma2"))
	if got := must(New(Pooled, ma2, 50, 1)).Untrained(must(ma2.With(nil, map[string]float64{"sigma": 9}))); got != nil {
		t.Errorf("a mere unit gives %v", got)
	}
}

func ExampleNew() {
	m, _ := model.Named("arch")
	n, _ := New(DireNet, m, 100, 1)
	fmt.Println(n.Size(), "outputs;", n.Serves(m, 100, false))
	// Output: 2 outputs; <nil>
}
