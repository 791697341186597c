package method

import (
	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

// An Answer is a method's bare result, with what the checks need of the method.
type Answer struct {
	Result *analysis.Result
	// Source makes summaries of series like the observed one. It is zero for a method that uses none.
	Source simulate.Source
	// Findings are the checks that the method made of itself.
	Findings []diagnose.Finding
	// Unresolved is set when the method could not surround the posterior.
	Unresolved bool
}

// NewAnswer returns an answer whose result says how it came about, and has no posterior yet.
func (s Setup) NewAnswer(method string) *Answer {
	return &Answer{Result: &analysis.Result{
		Format: analysis.ResultFormat, Version: analysis.Version, Model: s.Model.Name, Method: method,
		Seed: s.Settings.Seed, Warnings: []analysis.Warning{},
	}}
}
