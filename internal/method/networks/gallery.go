package networks

import (
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
)

// OfGallery returns the first network of a gallery's model, or nil. It ships for
// the file's own priors and constants, and has seen half to twice its usual length.
func OfGallery(s method.Setup, rows int) *network.Network {
	m := s.Model
	if s.Env.Pretrained == nil || m.Source == "" || m.NeedsDesign() || 2*rows < m.Rows || rows > 2*m.Rows {
		return nil
	}
	_, key, err := Training(method.Setup{Model: m}, series.Design{})
	if err != nil {
		return nil
	}
	data, err := s.Env.Pretrained(key)
	if err != nil {
		return nil
	}
	if n, err := network.Read(data); err == nil && n.Serves(m, rows, false) == nil {
		return n
	}
	return nil
}
