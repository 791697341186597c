//go:build !js

package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dire-go/dire/pkg/analysis"
)

// briefWork is how long a stage runs before it gets a bar.
const briefWork = 300 * time.Millisecond

// progress draws one bar at a time on a terminal, and nothing anywhere else.
type progress struct {
	terminal io.Writer
	last     analysis.Progress
	started  time.Time
	bar      *progressbar.ProgressBar
}

func newProgress(w io.Writer) *progress {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &progress{terminal: w}
	}
	return new(progress)
}

func (p *progress) show(now analysis.Progress) {
	if p.terminal == nil {
		return
	}
	if now.Stage != p.last.Stage || now.Total != p.last.Total || now.Done < p.last.Done || now.Done >= now.Total {
		p.clear()
		p.started = time.Now()
	}
	if p.last = now; time.Since(p.started) < briefWork {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(now.Total, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription(now.Stage),
			progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	if now.Stage == analysis.Training {
		p.bar.Describe(fmt.Sprintf("training, loss %.3f", now.Loss))
	}
	_ = p.bar.Set(now.Done) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}
