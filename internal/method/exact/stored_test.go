package exact

import (
	"testing"

	"github.com/dire-go/dire/internal/storage/disk"
)

func TestAStoredPosteriorOfVersion1Opens(t *testing.T) {
	s := &sampler{problem: new(problem), likelihood: new(likelihood)}
	s.Env.Store = disk.Store("testdata")
	r := s.load("version1.exact")
	if r == nil || r.Parameters[0].Mean != 0.5 || len(r.Nodes) != 2 || *r.LogEvidence != -3 || s.particles != 128 {
		t.Errorf("opened %+v", r)
	}
}
