package train

import (
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func brief(kind string) Options {
	if kind == network.Pooled {
		return Options{Rows: 20, Steps: 230}
	}
	return Options{Kind: kind, Rows: 50, Simulations: 12_800, Epochs: 24}
}

func TestEveryKindLearnsAndResumesToTheSameNetwork(t *testing.T) {
	m := must(model.Named("ricker"))
	for _, kind := range network.Kinds() {
		var last []byte
		o := brief(kind)
		o.Checkpoint = func(state []byte) error {
			if last == nil {
				last = state
			}
			return nil
		}
		whole := must(Network(t.Context(), m, o))
		if r2 := whole.Training.Test.R2[2]; !(r2 > 0.5) {
			t.Errorf("%s: R² of phi is %v", kind, r2)
		}
		o.Resume, o.Executor = last, job.Local{Workers: 1}
		if !reflect.DeepEqual(must(Network(t.Context(), m, o)), whole) {
			t.Errorf("%s: the resumed training ends elsewhere", kind)
		}
		if o.Seed++; !errors.Is(second(Network(t.Context(), m, o)), ErrCheckpoint) {
			t.Errorf("%s: resumed another seed's checkpoint", kind)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestCheckpointsOfFormatOneStillResume(t *testing.T) {
	for _, kind := range []string{network.Pooled, network.DireNet} {
		o, first := brief(kind), 0
		o.Resume = must(os.ReadFile("testdata/v1-" + kind + ".checkpoint"))
		o.Progress = func(done, _ int, _ float64) {
			if first == 0 {
				first = done
			}
		}
		n := must(Network(t.Context(), must(model.Named("ricker")), o))
		if first < 20 || !(n.Training.Test.R2[2] > 0.5) {
			t.Errorf("%s: resumed at %d, to R² %v", kind, first, n.Training.Test.R2)
		}
	}
}

func TestTrainingStopsWhenAskedOrStalled(t *testing.T) {
	m, enough := must(model.Named("ma2")), make(chan struct{})
	n := must(Network(t.Context(), m, Options{Rows: 20, Enough: enough, Progress: func(done, _ int, _ float64) {
		if done == 60 {
			close(enough)
		}
	}}))
	if r := n.Training; r.Stop != Stopped || r.Steps != 60 || !(r.Test.R2[0] > 0.5) {
		t.Errorf("got %+v", r)
	}
	n = must(Network(t.Context(), m, Options{Kind: network.Jiang, Simulations: 640, Epochs: 1000}))
	if n.Training.Stop != Stalled {
		t.Errorf("an overfitting network ended as %q", n.Training.Stop)
	}
}

func TestRefusals(t *testing.T) {
	m := must(model.Named("lotka-volterra"))
	runaway := must(m.With(nil, map[string]float64{"predators0": 0, "interval": 1000}))
	for want, err := range map[string]error{
		"nearly all simulations": second(Network(t.Context(), runaway, Options{})),
		"46 rows at least":       second(Network(t.Context(), m, Options{Kind: network.DireNet, Rows: 45})),
		"unknown network":        second(Network(t.Context(), m, Options{Kind: "wide"})),
		"ask for 640":            second(Network(t.Context(), m, Options{Kind: network.Deep, Simulations: 1e9})),
		"ask for 1 to":           second(Network(t.Context(), m, Options{Steps: -1})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func ExampleNetwork() {
	m, _ := model.Named("ma2")
	n, err := Network(context.Background(), m, Options{Rows: 30, Steps: 100})
	fmt.Println(n.Kind, n.Training.Stop, n.Training.Test.R2[0] > 0.8, err)
	// Output: pooled finished true <nil>
}
