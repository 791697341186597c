package exact

import (
	"crypto/sha256"
	"fmt"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/analysis"
)

// Where someone is watching, a posterior that took long is kept, so that
// another horizon costs only the course. The result is the same either way.

const (
	storedKind, storedVersion = "exact", 1
	// edition is part of the keys. It changes when the sampler gives other results.
	edition = 1
	// worthKeeping is the work from which a posterior is kept.
	worthKeeping = 1e7
)

// A stored run is a result without its course, and what the course depends on.
type storedRun struct {
	Result    *analysis.Result `json:"result"`
	Particles int              `json:"particles"`
	Careful   bool             `json:"careful"`
	Work      float64          `json:"work"`
}

// storeKey is empty for a run that is not kept. Only a model file's text says what it computes.
func (s *sampler) storeKey() string {
	if !s.Env.Previews || s.Env.Store == nil || s.Model.Source == "" {
		return ""
	}
	hash := sha256.New()
	_, _ = fmt.Fprintln(hash, edition, s.Model.Name, s.Model.ParameterNames(), s.Model.Identity(), s.Settings.Seed, s.records) // a hash never fails
	return fmt.Sprintf("%x.%s", hash.Sum(nil)[:16], storedKind)
}

// load returns the result under a key, or nil. A damaged one is passed over.
func (s *sampler) load(key string) *analysis.Result {
	if key == "" || s.Settings.Fresh {
		return nil
	}
	data, _ := s.Env.Store.Load(key)
	run, _, err := envelope.Open[storedRun](storedKind, storedVersion, data)
	if err != nil || run.Result == nil {
		return nil
	}
	s.particles, s.job.Careful, s.work = run.Particles, run.Careful, run.Work
	run.Result.Version = analysis.Version
	return run.Result
}

func (s *sampler) save(key string, result *analysis.Result) {
	if key == "" || s.work < worthKeeping {
		return
	}
	data, err := envelope.Seal(storedKind, storedVersion, storedRun{result, s.particles, s.job.Careful, s.work}, nil)
	if err == nil {
		err = s.Env.Store.Save(key, data)
	}
	if err != nil {
		result.Warnings = append(result.Warnings, method.NotStored("posterior", err))
	}
}
