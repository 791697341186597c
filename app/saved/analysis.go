// Package saved defines the one value that the whole page reads, and that the
// browser keeps as it is.
package saved

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// The versions of an Analysis's JSON and of its attachments.
const (
	// Format is the first.
	Format = 1
	// LatestFormat is the one that is written. It added replicates, long tables and kept results.
	LatestFormat = 2
)

// An Analysis is a model with its settings, some series and their results.
type Analysis struct {
	Format int `json:"format"`
	// Name is empty until the user gives one.
	Name string `json:"name,omitempty"`
	// Settings hold no weights; Network does.
	Settings    analysis.Settings `json:"settings"`
	Network     call.Attachment   `json:"network,omitzero"`
	NetworkName string            `json:"network_name,omitempty"`
	// ServerJob is the ID of the training on the server that will give Network.
	ServerJob string `json:"server_job,omitempty"`
	// Own says that the model is the one in ModelFile. That text is kept while
	// a built-in model is tried.
	Own       bool   `json:"own,omitempty"`
	ModelFile string `json:"model_file,omitempty"`
	// Draft is the user's own file while one from the gallery is tried.
	Draft string `json:"draft,omitempty"`
	// Scaled says which numbers of ModelFile were taken from the series.
	Scaled string `json:"scaled,omitempty"`
	// Unfinished holds the inputs of a run that stopped in its training.
	Unfinished string `json:"unfinished,omitempty"`

	Entries []*Entry `json:"entries,omitempty"`
	// Shown is the index of the entry on screen.
	Shown int `json:"shown,omitempty"`
	// Together says that all series share their parameters. Joint then has their results, and no file.
	Together bool   `json:"together,omitempty"`
	Joint    *Entry `json:"joint,omitempty"`
}

// An Entry is one series, or all those of a long table, with its results.
type Entry struct {
	Name string          `json:"name"`
	File call.Attachment `json:"file"`
	// Table is the name of the long table that Split took the series from, by its last condition.
	Table string `json:"table,omitempty"`
	// Unfiled says that the series was pasted or simulated, so Name is no file of the user's.
	Unfiled bool           `json:"unfiled,omitempty"`
	Options series.Options `json:"options"`
	// Truth is the θ that the series was simulated at, by the model named TruthOf.
	Truth   []float64 `json:"truth,omitempty"`
	TruthOf string    `json:"truth_of,omitempty"`

	Run *Run `json:"run,omitempty"`
	// Overlay is a run with another summary or method, to draw beside Run.
	Overlay *Run `json:"overlay,omitempty"`
	// Kept holds the results of other models, the oldest first.
	Kept []*Run `json:"kept,omitempty"`
	// Verdict is the last comparison that had to be simulated.
	Verdict *Verdict `json:"verdict,omitempty"`
}

// Source says where the series came from, as a project file does.
func (e *Entry) Source() project.Source {
	if e.Unfiled {
		return project.Source{Options: e.Options}
	}
	return project.Source{Name: cmp.Or(e.Table, e.Name), Options: e.Options}
}

// A Run is the outcome of one inference.
type Run struct {
	call.Outcome
	// Inputs identifies what it came from, so that it can be seen to be stale.
	Inputs  string  `json:"inputs"`
	Seconds float64 `json:"seconds,omitempty"`
	// Origin is nil when the model and the settings behind it are no longer known.
	Origin *Origin `json:"origin,omitempty"`
	// Calibration is nil until the user asks for it.
	Calibration *call.Calibrated `json:"calibration,omitempty"`
}

// A Heading is what the list of analyses shows of one.
type Heading struct {
	ID    string    `json:"id"`
	Title string    `json:"title"`
	Saved time.Time `json:"saved"`
	// Revision counts the saves, so that a tab can tell when another made one.
	Revision int `json:"revision"`
}

// New returns an analysis with a built-in model, or none yet, and nothing else.
func New(model string) *Analysis {
	return &Analysis{Format: LatestFormat, Settings: analysis.Settings{Model: model, Seed: analysis.DefaultSeed}}
}

// Entry returns the entry on screen, or nil.
func (a *Analysis) Entry() *Entry {
	if a.Shown < 0 || a.Shown >= len(a.Entries) {
		return nil
	}
	return a.Entries[a.Shown]
}

// Model returns the settings that name the model and say nothing else.
func (a *Analysis) Model() analysis.Settings {
	if a.Own {
		return analysis.Settings{ModelFile: a.ModelFile}
	}
	return analysis.Settings{Model: a.Settings.Model}
}

// ModelName returns the model's name without a parser, so also of a file with mistakes. It may be empty.
func (a *Analysis) ModelName() string {
	if !a.Own {
		return a.Settings.Model
	}
	_, rest, _ := strings.Cut("\n"+a.ModelFile, "\nname:")
	if end := strings.IndexAny(rest, "#\n"); end >= 0 {
		rest = rest[:end]
	}
	return strings.Trim(rest, ` "'`)
}

// Simulator returns the settings that simulations depend on.
func (a *Analysis) Simulator() analysis.Settings {
	s := a.Model()
	s.Priors, s.Constants, s.Seed = a.Settings.Priors, a.Settings.Constants, a.Settings.Seed
	return s
}

// Complete returns the settings as the pipeline takes them.
func (a *Analysis) Complete() analysis.Settings {
	s, model := a.Settings, a.Model()
	s.Model, s.ModelFile, s.Network = model.Model, model.ModelFile, a.Network.Data
	return s
}

// Inputs identifies everything that an entry's posterior depends on.
func (a *Analysis) Inputs(e *Entry) string {
	settings := a.Complete()
	settings.Network, settings.Fresh, settings.Horizon = nil, false, 0
	inputs := []any{settings, a.Network}
	for _, part := range a.Parts(e) {
		inputs = append(inputs, part.File, part.Options)
	}
	text, _ := json.Marshal(inputs) // they hold finite numbers only
	return call.Attach(text).ID
}

// Stale tells whether an entry has a result whose inputs have changed since.
func (a *Analysis) Stale(e *Entry) bool {
	return e.Run != nil && e.Run.Inputs != a.Inputs(e)
}

// Current tells whether an entry has a result that is up to date.
func (a *Analysis) Current(e *Entry) bool { return e.Run != nil && !a.Stale(e) }

// Attachments lists the parts that the JSON only names.
func (a *Analysis) Attachments() []*call.Attachment {
	var all []*call.Attachment
	add := func(attachment *call.Attachment) {
		if attachment.ID != "" {
			all = append(all, attachment)
		}
	}
	add(&a.Network)
	for _, e := range a.holders() {
		add(&e.File)
		if e.Verdict != nil {
			add(&e.Verdict.Whole.Attachment)
		}
		for _, run := range slices.Concat([]*Run{e.Run, e.Overlay}, e.Kept) {
			if run == nil {
				continue
			}
			add(&run.Record.Attachment)
			if run.Calibration != nil {
				add(&run.Calibration.Whole.Attachment)
			}
			if run.Origin != nil {
				add(&run.Origin.Network)
			}
		}
	}
	return all
}

// Decode reads an analysis's JSON and fetches its attachments by their IDs.
func Decode(data []byte, attachment func(id string) ([]byte, bool)) (*Analysis, error) {
	var version struct {
		Format int `json:"format"`
	}
	if json.Unmarshal(data, &version) == nil && version.Format > LatestFormat {
		return nil, fmt.Errorf("it was saved in format %d by a newer DIRE: reload the page while online", version.Format)
	}
	var a Analysis
	if err := json.Unmarshal(data, &a); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	a.Format = LatestFormat
	for _, part := range a.Attachments() {
		var found bool
		if part.Data, found = attachment(part.ID); !found {
			return nil, fmt.Errorf("it is damaged: its part %s is missing", part.ID)
		}
	}
	return &a, nil
}
