//go:build !js

package cli

import (
	"fmt"
	"time"

	"github.com/dire-go/dire/pkg/analysis"
)

// paceSample is how long a stage is watched before its pace is trusted.
const paceSample = time.Second

// A stage is one stretch of work with its last report.
type stage struct {
	analysis.Progress
	// The pace is measured between the first report of any work done, which leaves out preparations and resumed steps, and the last.
	first, last mark
	// start is the first report of all.
	start     mark
	announced bool
}

type mark struct {
	at   time.Time
	done int
}

func newStage(report analysis.Progress) *stage {
	now := mark{time.Now(), report.Done}
	return &stage{start: now, first: now, last: now}
}

func (s *stage) goesOnWith(report analysis.Progress) bool {
	return report.Round == s.Round && report.Total == s.Total && report.Done >= s.Done
}

func (s *stage) record(report analysis.Progress) {
	if report.Done > s.last.done {
		previous := s.last
		if s.last = (mark{time.Now(), report.Done}); previous.done == 0 {
			s.first = s.last
		}
	}
	s.Progress = report
}

// left returns the time that the rest of the stage is expected to take.
func (s *stage) left() (left time.Duration, known bool) {
	from := s.first
	if from == s.last { // a single slow step is all that there is to go by
		from = s.start
	}
	if s.Total == 0 || s.last.done == from.done || !s.last.at.After(from.at) || time.Since(s.start.at) < paceSample {
		return 0, false
	}
	return time.Duration(float64(s.last.at.Sub(from.at)) * float64(s.Total-s.Done) / float64(s.last.done-from.done)), true
}

func (s *stage) String() string {
	text := s.Stage
	if s.Round > 0 {
		text = fmt.Sprintf("round %d, %s", s.Round, text)
	}
	if s.Total > 0 {
		text += fmt.Sprintf(": %d of %d", s.Done, s.Total)
	}
	if s.Loss != 0 {
		text += fmt.Sprintf(", loss %.3f", s.Loss)
	}
	if left, known := s.left(); known {
		text += ", about " + roughly(left) + " left"
	}
	return text
}

func roughly(d time.Duration) string {
	switch {
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", max(d.Seconds(), 1))
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f h", d.Hours())
}
