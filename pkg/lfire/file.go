package lfire

import (
	"maps"
	"slices"

	"github.com/dire-go/dire/internal/storage/envelope"
)

const (
	fileKind    = "fits"
	fileVersion = 1
)

// A setHeader is the JSON part of a fits file. The values are the fits' coefficients.
type setHeader struct {
	// The first fields are a record for the reader; the key covers them.
	Key         string `json:"key"`
	Model       string `json:"model"`
	Summary     string `json:"summary"`
	Plan        string `json:"plan"`
	Rows        int    `json:"rows"`
	Simulations int    `json:"simulations"`
	Seed        uint64 `json:"seed"`

	Frame  *frame `json:"frame,omitempty"`
	Nodes  []int  `json:"nodes"`
	Failed []int  `json:"failed"`
	// Unconverged lists the nodes whose solver ran out of iterations.
	Unconverged []int `json:"unconverged,omitempty"`
}

// load takes in a fits file. A damaged one is passed over: its fits are made again.
func (s *set) load(data []byte) {
	header, values, err := envelope.Open[setHeader](fileKind, fileVersion, data)
	n := len(header.Nodes)
	if err != nil || header.Key != s.key || n == 0 || len(header.Failed) != n || len(values)%n != 0 {
		return
	}
	s.frame = header.Frame
	for i, node := range header.Nodes {
		s.fits[node] = fit{values[i*len(values)/n : (i+1)*len(values)/n], header.Failed[i], slices.Contains(header.Unconverged, node)}
	}
}

func (e *Estimator) encode(s *set) ([]byte, error) {
	header := setHeader{
		Key: s.key, Model: e.model.Name, Summary: e.summary.Name, Plan: s.plan.name, Rows: s.plan.source.Rows,
		Simulations: e.options.Simulations, Seed: e.options.Seed, Frame: s.frame, Nodes: slices.Sorted(maps.Keys(s.fits)),
	}
	var values envelope.Floats
	width := len(s.fits[header.Nodes[0]].Coefficients)
	for _, f := range s.fits {
		width = min(width, len(f.Coefficients))
	}
	for _, node := range header.Nodes {
		header.Failed, values = append(header.Failed, s.fits[node].Failed), append(values, s.fits[node].Coefficients[:width]...)
		if s.fits[node].Unconverged {
			header.Unconverged = append(header.Unconverged, node)
		}
	}
	return envelope.Seal(fileKind, fileVersion, header, values)
}

func (e *Estimator) save(s *set) {
	if e.options.Store == nil || len(s.fits) == 0 {
		return
	}
	data, err := e.encode(s)
	if err == nil {
		err = e.options.Store.Save(s.key, data)
	}
	if e.storeError == nil {
		e.storeError = err
	}
}
