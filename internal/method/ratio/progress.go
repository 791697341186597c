package ratio

import (
	"time"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/posterior"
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
	if p.Done == p.Total {
		p.Preview = nil
	}
	r.progress(progress, p.Preview)
}

// progress passes a report on, now and then with the posterior so far.
func (r *ratio) progress(progress analysis.Progress, preview func() *posterior.Posterior) {
	if r.Env.Previews && preview != nil {
		r.previews.sometimes(func() {
			if partial := preview(); partial != nil {
				progress.Preview = method.Preview(r.Model, partial)
			}
		})
	}
	r.Env.Progress(progress)
}
