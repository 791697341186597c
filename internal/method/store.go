package method

import (
	"fmt"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lfire"
)

// A Store keeps versioned, opaque values under keys that are safe as file names.
type Store = lfire.Store

// PretrainedFirst returns the store that looks among the pretrained files before the environment's own.
func (env Environment) PretrainedFirst() Store { return pretrainedFirst(env) }

type pretrainedFirst Environment

func (s pretrainedFirst) Load(key string) ([]byte, bool) {
	if s.Pretrained != nil {
		if data, err := s.Pretrained(key); err == nil {
			return data, true
		}
	}
	if s.Store == nil {
		return nil, false
	}
	return s.Store.Load(key)
}

func (s pretrainedFirst) Save(key string, data []byte) error {
	if s.Store == nil {
		return nil
	}
	return s.Store.Save(key, data)
}

// NotStored returns the warning that a store refused something.
func NotStored(what string, err error) analysis.Warning {
	return analysis.Warning{Code: "not-stored", Message: fmt.Sprintf("The %s could not be kept (%v). The result stands, but the next run will take as long.", what, err)}
}
