package pipeline

import "time"

const (
	// paceSample is how long the first tasks are timed for, and longWait the least that is worth a word.
	paceSample = 10 * time.Second
	longWait   = 2 * time.Minute
)

// A pace tells from a calibration's first tasks how long the others will take.
type pace struct {
	tasks int
	tell  func(left time.Duration)

	started     time.Time
	doneAtStart float64
}

// reach takes the number of tasks done, with a fraction for the one in hand. The first call starts the clock.
func (p *pace) reach(done float64, now time.Time) {
	switch elapsed := now.Sub(p.started); {
	case p.tell == nil:
	case p.started.IsZero():
		p.started, p.doneAtStart = now, done
	case elapsed >= paceSample && done > p.doneAtStart:
		if left := time.Duration(float64(elapsed) / (done - p.doneAtStart) * (float64(p.tasks) - done)); left >= longWait {
			p.tell(left)
			p.tell = nil
		}
	}
}
