// Package api holds the plain values of the server's JSON API, which
// internal/web/server/openapi.yaml describes. It is light enough for the page.
package api

import (
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// Root is where version 1 of the API lives, relative to the page.
const Root = "api/v1/"

// A Server says what is listening.
type Server struct {
	// Version is the release of DIRE. Results serve only a page of the same one.
	Version string `json:"version"`
	Limits  Limits `json:"limits"`
}

// Limits are what a server refuses to go beyond.
type Limits struct {
	BodyBytes int `json:"body_bytes"`
	// TrainingSteps, Simulations for each node and Cells in all its fits' series bound one job.
	TrainingSteps int   `json:"training_steps"`
	Simulations   int   `json:"simulations"`
	Cells         int64 `json:"cells"`
	// Queue counts the jobs that wait or run, Jobs and StoredBytes all that are kept.
	Queue       int   `json:"queue"`
	Jobs        int   `json:"jobs"`
	StoredBytes int64 `json:"stored_bytes"`
}

// A Kind is what a job makes.
type Kind string

// The kinds of job.
const (
	// Train makes a network.
	Train Kind = "train"
	// Fits makes the fits for series of one design, and first a network if there is none.
	Fits Kind = "fits"
)

// A Request asks for a job. It holds a series' design, not the series.
type Request struct {
	Kind     Kind              `json:"kind"`
	Settings analysis.Settings `json:"settings"`
	// Rows is the series' length; 0 means that of Times or Inputs, or else the model's usual one.
	Rows int `json:"rows,omitempty"`
	// Gaps lists the missing cells, each as row × columns + column, from 0.
	Gaps []int `json:"gaps,omitempty"`
	// Times has each row's time, and Inputs a list for each input, for a model that takes them.
	Times  []float64   `json:"times,omitempty"`
	Inputs [][]float64 `json:"inputs,omitempty"`
	// Given has each column's first values, for a model that takes them as known. No other observed value is ever sent.
	Given [][]float64 `json:"given,omitempty"`
}

// SetDesign makes the request one for series of a design.
func (r *Request) SetDesign(d series.Design) {
	r.Rows, r.Gaps, r.Times, r.Inputs, r.Given = d.Rows, nil, d.Times, d.Inputs, d.Given
	for cell, missing := range d.Gaps {
		if missing {
			r.Gaps = append(r.Gaps, cell)
		}
	}
}

// Design returns the request's design for a model with a number of columns. The gaps must lie within it.
func (r Request) Design(columns int) series.Design {
	d := series.Design{Rows: r.Rows, Times: r.Times, Inputs: r.Inputs, Given: r.Given}
	if len(r.Gaps) > 0 {
		d.Gaps = make([]bool, r.Rows*columns)
	}
	for _, cell := range r.Gaps {
		d.Gaps[cell] = true
	}
	return d
}

// A State is where a job stands.
type State string

// The states of a job.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Ended tells whether nothing more will happen unless the job is submitted again.
func (s State) Ended() bool { return s != Queued && s != Running }

// A Job is a request's fate so far.
type Job struct {
	// ID depends on the request alone, so submitting twice gives one job.
	ID    string `json:"id"`
	Kind  Kind   `json:"kind"`
	Model string `json:"model"`
	// Submitted is in milliseconds since 1970.
	Submitted int64 `json:"submitted"`
	State     State `json:"state"`
	// Progress is set while the job runs.
	Progress *analysis.Progress `json:"progress,omitempty"`
	// Error says why it failed.
	Error string `json:"error,omitempty"`
	// Files is the result, once it is done.
	Files []File `json:"files,omitempty"`
}

// A File is a part of a result: a network, or fits.
type File struct {
	// Key is the one under which inference with the request's settings looks for it in its store.
	Key    string `json:"key"`
	Bytes  int    `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// A List holds a server's jobs, oldest first.
type List struct {
	Jobs []Job `json:"jobs"`
}

// A Refusal is the body of every answer that is not a success.
type Refusal struct {
	Message string `json:"error"`
}

func (r *Refusal) Error() string { return r.Message }
