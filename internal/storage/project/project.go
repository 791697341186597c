// Package project is the file in which the page and the command line save one
// analysis: its settings, its series and its result.
package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// Extension ends the name of a project file.
	Extension = ".dire"
	// MaxBytes is the size of the largest project file that is opened.
	MaxBytes = 200_000_000

	kind = "dire project"
	// Format 2 has times, inputs and replicates, without which a reader of format 1 would infer something else.
	format = 2
)

// A File is one analysis.
type File struct {
	Name     string            `json:"name,omitempty"`
	Settings analysis.Settings `json:"settings"`
	Source   Source            `json:"source,omitzero"`
	// Series is what the model was given, after any transforms.
	Series series.Series `json:"series,omitzero"`
	// Replicates are the further series that share the posterior.
	Replicates []series.Series `json:"replicates,omitempty"`
	// Truth is the θ at which the series was simulated, if it was.
	Truth []float64 `json:"truth,omitempty"`
	// Result is nil before the posterior is inferred.
	Result *analysis.Result `json:"result,omitempty"`
}

// All returns the series and its replicates.
func (f *File) All() []series.Series { return append([]series.Series{f.Series}, f.Replicates...) }

// A Source is the file that a series was read from.
type Source struct {
	// Name is empty for a series that was simulated or pasted.
	Name string `json:"name,omitempty"`
	// Others names the further files whose series are among the replicates.
	Others []string `json:"others,omitempty"`
	// Data is the file itself. It may be left out: with it, the series can be
	// read again with other options.
	Data    []byte         `json:"data,omitempty"`
	Options series.Options `json:"options,omitzero"`
	Notes   []string       `json:"notes,omitempty"`
}

type header struct {
	Kind   string `json:"kind"`
	Format int    `json:"format"`
}

// Encode returns the project as JSON.
func (f *File) Encode() ([]byte, error) {
	data, err := json.Marshal(struct {
		header
		*File
	}{header{kind, format}, f})
	return append(data, '\n'), err
}

// startsLikeProject tells from the start of a file whether it is meant to be a project.
func startsLikeProject(data []byte) bool {
	start := data[:min(len(data), 64)]
	return bytes.Contains(start, []byte(`"kind"`)) && bytes.Contains(start, []byte(`"`+kind+`"`))
}

// Decode opens a project. It checks that the parts fit each other; the settings
// are checked when they are used.
func Decode(data []byte) (*File, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("a project file has at most %d MB: save it again without the series' own file", MaxBytes/1_000_000)
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	var h header
	err := json.Unmarshal(data, &h)
	switch {
	case err != nil && startsLikeProject(data):
		return nil, damaged(err)
	case err != nil || h.Kind != kind:
		return nil, errors.New("this is not a DIRE project file: choose one that the page or --save-project saved")
	case h.Format > format:
		return nil, fmt.Errorf("the project has format %d and this DIRE reads up to %d: open it with a newer DIRE", h.Format, format)
	case h.Format < 1:
		return nil, damaged(errors.New("it has no format"))
	}
	var f File
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, damaged(err)
	}
	if f.Result != nil {
		if err := validateResult(&f); err != nil {
			return nil, damaged(err)
		}
	}
	return &f, nil
}

func damaged(cause error) error {
	return fmt.Errorf("the project file is damaged (%w): open another copy, or save it again", cause)
}
