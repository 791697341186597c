package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
)

// checkChoices fills in the method, and refuses settings that cannot work before any work is done.
func (s *Session) checkChoices() error {
	d, settings := describe(s.Model), &s.settings
	if settings.Method == "" {
		settings.Method = analysis.LFIRE
	}
	if !slices.Contains(d.Methods, settings.Method) {
		return fmt.Errorf("%s has no method %q: choose one of %s", d.Name, settings.Method, strings.Join(d.Methods, ", "))
	}
	if settings.Summary != "" && !slices.Contains(d.Summaries, settings.Summary) {
		return fmt.Errorf("%s has no summary %q: choose one of %s", d.Name, settings.Summary, strings.Join(d.Summaries, ", "))
	}
	if settings.Summary == summary.Manual && settings.Network != nil {
		return errors.New("the manual summaries use no network: leave out the one or the other")
	}
	if settings.Method != analysis.LFIRE {
		if err := checkSampling(*settings); err != nil {
			return err
		}
	}
	options := lfire.Options{Grid: settings.Grid, Simulations: settings.Simulations}
	if options.Grid == 0 && settings.Method == analysis.LFIRE && settings.Summary != "" && settings.Summary != network.Pooled {
		options.Grid = lfire.DefaultGrid
	}
	return options.Check(s.Model)
}

// checkSampling refuses the settings that a method that samples would ignore.
func checkSampling(settings analysis.Settings) error {
	switch {
	case settings.Grid != 0:
		return fmt.Errorf("the method %s samples and has no grid: leave the grid out", settings.Method)
	case settings.Method == analysis.ABC && settings.Simulations != 0:
		return errors.New("the method abc simulates once for each proposal: leave the number of simulations out")
	}
	return nil
}
