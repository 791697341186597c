package modelfile

import (
	"testing"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// Two sets of lanes take turns in one simulator, and must not disturb each other.
func TestSavedLanesGoOnWhereTheyStopped(t *testing.T) {
	for _, text := range []string{
		"state: {x: a}\nstep:\n  - gain = x[t-3]\n  - x = x + gain\nobserve:\n  y: x + gain",
		"state: {x: 1}\nderivatives: {x: -a * x}\nobserve:\n  y: x - x[t-2]",
	} {
		const rows = 6
		m, s := must(Parse(oneParameter+text)), readFile(oneParameter+text).compile(nil)
		if err := s.plan(series.Design{Rows: rows}); err != nil {
			t.Fatal(err)
		}
		thetas, saved := []float32{0.25, 0.75}, [2][]model.Row{}
		for row := range rows {
			for i, a := range thetas {
				if s.setTheta([]model.Row{{a}}); row == 0 {
					saved[i] = make([]model.Row, len(s.carried))
					s.start(s.starting)
				} else {
					s.load(saved[i])
				}
				s.advance(row, nil)
				s.observe.run(&s.random)
				s.save(saved[i])
				if got, want := s.columns[0].row[0][0], must(m.Simulate([]float64{float64(a)}, rows, 1)).Values[0][row]; float64(got) != want {
					t.Errorf("%s\nrow %d at %v: got %v, want %v", text, row, a, got, want)
				}
			}
		}
	}
}
