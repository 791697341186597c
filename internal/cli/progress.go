//go:build !js

package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dire-go/dire/pkg/analysis"
)

const (
	// A stage gets a bar after briefWork, and the display is brought up to date as often.
	briefWork = 300 * time.Millisecond
	// A log gets a line for each stage that has longWork left, and one after each logPause of silence.
	longWork = 5 * time.Second
	logPause = 30 * time.Second
	// firstWord is when a log is told of work whose pace is still unknown.
	firstWord = 1500 * time.Millisecond
)

// A display is how progress is shown.
type display int

const (
	notAtAll display = iota
	asBar
	asLines
)

// progress shows the stage in hand and its expected time: as a bar on a terminal, and as occasional lines in a pipe or a file.
type progress struct {
	w       io.Writer
	display display

	mutex sync.Mutex
	// stages has those under way by name, and current is the one that reported last.
	stages  map[string]*stage
	current *stage
	timer   *time.Timer
	bar     *progressbar.ProgressBar
	// began is the time of the first report, and logged that of the last line.
	began, logged time.Time
	// resumed is the step that was last said to be resumed from. The reports of every later stage repeat it.
	resumed int
}

func newProgress(w io.Writer) *progress {
	p := &progress{w: w}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.display = asBar
	} else if ok {
		p.display = asLines
	}
	return p
}

func (p *progress) show(report analysis.Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.stages == nil {
		p.stages, p.began = map[string]*stage{}, time.Now()
	}
	s := p.stages[report.Stage]
	if s == nil || !s.goesOnWith(report) {
		s = newStage(report)
		p.stages[report.Stage] = s
	}
	if report.Resumed > 0 && report.Resumed != p.resumed {
		p.resumed = report.Resumed
		p.hide()
		note(p.w, fmt.Sprintf("resuming the training from step %d", report.Resumed))
	}
	if s != p.current {
		p.hide()
	}
	s.record(report)
	if report.Total > 0 && report.Done >= report.Total {
		delete(p.stages, report.Stage)
		p.hide()
	} else if p.current = s; p.display != notAtAll {
		p.refresh()
	}
}

// refresh also runs by the clock, since one step of a slow simulator can take minutes.
func (p *progress) refresh() {
	if p.display == asBar {
		p.draw(p.current)
	} else {
		p.log(p.current)
	}
	if p.timer == nil {
		p.timer = time.AfterFunc(briefWork, func() {
			p.mutex.Lock()
			defer p.mutex.Unlock()
			if p.timer = nil; p.current != nil && p.bar == nil {
				p.refresh()
			}
		})
	}
}

func (p *progress) draw(s *stage) {
	if time.Since(s.start.at) < briefWork {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(max(s.Total, 1), progressbar.OptionSetWriter(p.w), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionSetWidth(12), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	p.bar.Describe(s.String())
	_ = p.bar.Set(min(s.Done, s.Total)) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) log(s *stage) {
	left, known := s.left()
	announce := known && left >= longWork && !s.announced
	if announce || !known && p.logged.IsZero() && time.Since(p.began) >= firstWord && time.Since(s.start.at) >= paceSample ||
		min(time.Since(p.began), time.Since(p.logged)) >= logPause {
		fmt.Fprintln(p.w, s)
		p.logged, s.announced = time.Now(), known
	}
}

// clear ends the display of work that is over, or has stopped short of its total.
func (p *progress) clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.hide()
	clear(p.stages)
}

func (p *progress) hide() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
	p.current, p.bar = nil, nil
}
