package ratio

import (
	"time"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
)

// A throttle keeps previews from taking more than about a tenth of a run's time.
type throttle struct{ next time.Time }

func (t *throttle) sometimes(work func()) {
	if start := time.Now(); start.After(t.next) {
		work()
		t.next = time.Now().Add(max(10*time.Since(start), 700*time.Millisecond))
	}
}

func (r *ratio) report(p lfire.Progress) {
	progress := analysis.Progress{Stage: analysis.Fitting, Done: p.Done, Total: p.Total}
	if p.Reference {
		progress.Stage = analysis.Simulating
	}
	if r.Env.Previews && p.Preview != nil && p.Done < p.Total {
		r.previews.sometimes(func() {
			if partial := p.Preview(); partial != nil {
				drawn := *partial
				drawn.Smooth(r.Model)
				drawn.Nodes, drawn.LogWeights = nil, nil
				progress.Preview = &drawn
			}
		})
	}
	r.Env.Progress(progress)
}
