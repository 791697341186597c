package saved

import (
	"slices"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// MaxKept bounds the results that stand beside an entry's own. The oldest gives way.
const MaxKept = 5

// An Origin is the model and the settings that a run came from, so that the user can go back to them.
type Origin struct {
	Settings    analysis.Settings `json:"settings"`
	Own         bool              `json:"own,omitempty"`
	ModelFile   string            `json:"model_file,omitempty"`
	Scaled      string            `json:"scaled,omitempty"`
	Network     call.Attachment   `json:"network,omitzero"`
	NetworkName string            `json:"network_name,omitempty"`
	// Files has the ID of each of the problem's files, and Options says how each was read.
	Files   []string         `json:"files,omitempty"`
	Options []series.Options `json:"options,omitempty"`
}

// A Verdict is a comparison of models.
type Verdict struct {
	call.Compared
	// Of identifies the results that were compared.
	Of string `json:"of"`
}

// OriginOf returns what a run of a problem, which may be nil, would now come from.
func (a *Analysis) OriginOf(problem *Entry) *Origin {
	o := &Origin{Settings: a.Settings, Own: a.Own, ModelFile: a.Model().ModelFile, Scaled: a.Scaled, Network: a.Network, NetworkName: a.NetworkName}
	if problem == nil {
		return o
	}
	for _, part := range a.Parts(problem) {
		o.Files, o.Options = append(o.Files, part.File.ID), append(o.Options, part.Options)
	}
	return o
}

// Return goes back to an origin, for a problem that may be nil.
func (a *Analysis) Return(o *Origin, problem *Entry) {
	a.Settings, a.Own, a.Scaled, a.Network, a.NetworkName = o.Settings, o.Own, o.Scaled, o.Network, o.NetworkName
	if o.Own {
		a.ModelFile = o.ModelFile
	}
	if parts := a.Parts(problem); problem != nil && len(parts) == len(o.Options) {
		for i, part := range parts {
			part.Options = o.Options[i]
		}
	}
}

// Keep lets an entry's result stay when another takes its place, unless it is of a file that has since been replaced.
func (a *Analysis) Keep(e *Entry) {
	if e.Run == nil || e.Run.Origin != nil && !slices.Equal(e.Run.Origin.Files, a.OriginOf(e).Files) {
		return
	}
	if e.Run.Origin == nil && a.Current(e) {
		e.Run.Origin = a.OriginOf(e)
	}
	kept := e.Rivals()
	e.Kept = kept[max(0, len(kept)-MaxKept):]
}

// Rivals lists an entry's results, the oldest first. Its own stands for a kept one of the same inputs.
func (e *Entry) Rivals() []*Run {
	rivals := slices.Clone(e.Kept)
	if e.Run == nil {
		return rivals
	}
	if i := slices.IndexFunc(rivals, func(r *Run) bool { return r.Inputs == e.Run.Inputs }); i >= 0 {
		rivals[i] = e.Run
		return rivals
	}
	return append(rivals, e.Run)
}

// ChangeModel makes a change that puts another model in place. The results on
// screen are kept, and those that the new model already has come back.
func (a *Analysis) ChangeModel(change func()) {
	for _, e := range a.holders() {
		a.Keep(e)
		e.Run, e.Overlay = nil, nil
	}
	change()
	for _, e := range a.holders() {
		inputs := a.Inputs(e)
		if i := slices.IndexFunc(e.Kept, func(r *Run) bool { return r.Inputs == inputs }); i >= 0 {
			e.Run = e.Kept[i]
		}
		if len(e.Kept) == 1 && e.Run != nil {
			e.Kept = nil // it has nothing to stand beside
		}
	}
}

// Settle makes a run an entry's result. One of another model is kept.
func (a *Analysis) Settle(e *Entry, run *Run) {
	if e.Run != nil && e.Run.Result.Model != run.Result.Model {
		a.Keep(e)
	}
	e.Run = run
}
