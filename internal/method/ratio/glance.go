package ratio

import (
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

// Glance previews the posterior at once by a gallery's first network, and tells whether it could.
// No result rests on that network: a round around the series soon sees more.
func Glance(s method.Setup, observed []series.Series) bool {
	if !s.Env.Previews || len(observed) > 1 {
		return false
	}
	n := networks.OfGallery(s, observed[0].Rows())
	if n == nil {
		return false
	}
	e, err := lfire.New(s.Model, summary.Learned(n), lfire.Options{})
	if err != nil {
		return false
	}
	p, err := e.Glance(observed[0])
	if err == nil {
		s.Env.Progress(analysis.Progress{Stage: analysis.Simulating, Total: 1, Preview: method.Preview(s.Model, p)})
	}
	return err == nil
}
