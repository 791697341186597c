package job

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/model"
)

type probe struct {
	Model  Model
	Number int
}

type echo struct{ Value float64 }

func (*echo) JobOutput() {}

func (p *probe) Run(context.Context) (Output, error) {
	switch p.Number {
	case -1:
		return nil, errors.New("it went wrong")
	case -2:
		panic("it went very wrong")
	}
	return &echo{p.Model.Constants[0].Value * float64(p.Number)}, nil
}

func init() { Register(new(probe), new(echo)) }

func probes(numbers ...int) (jobs []Job) {
	m, _ := model.Named("ma2")
	m, _ = m.With(nil, map[string]float64{"sigma": 2})
	for _, number := range numbers {
		jobs = append(jobs, &probe{Model{m}, number})
	}
	return jobs
}

func TestLocalRunsEachJobOnce(t *testing.T) {
	for _, workers := range []int{0, 1, 7} {
		got := make([]float64, 4)
		err := Each(t.Context(), Local{workers}, probes(1, 2, 3, 4), func(i int, out *echo) error { got[i] += out.Value; return nil })
		if err != nil || !slices.Equal(got, []float64{2, 4, 6, 8}) {
			t.Errorf("%d workers: %v, %v", workers, got, err)
		}
	}
}

func TestFailuresBecomeErrorsHereAndOverTheWire(t *testing.T) {
	for number, want := range map[int]string{-1: "it went wrong", -2: "very wrong"} {
		local := Local{}.Run(t.Context(), probes(1, number, 3), func(int, Output) error { return nil })
		message, _ := Encode(probes(number)[0])
		_, remote := Decode(Serve(t.Context(), message))
		for _, err := range []error{local, remote} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	if _, err := Decode(Serve(t.Context(), []byte("noise"))); err == nil {
		t.Error("noise ran as a job")
	}
}

func TestAModelCrossesWithItsConstants(t *testing.T) {
	message, _ := Encode(probes(5)[0])
	if out, err := Decode(Serve(t.Context(), message)); err != nil || out.(*echo).Value != 10 {
		t.Errorf("got %v, %v", out, err)
	}
}
