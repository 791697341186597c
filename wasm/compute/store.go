//go:build js

package main

import "github.com/dire-go/dire/internal/web/browser"

// A store keeps fits and networks in IndexedDB. What the browser refuses stays
// in memory, so that full or blocked storage does not end a run.
type store struct {
	refused map[string][]byte
	failed  func(error)
}

// Load implements pipeline.Store.
func (s *store) Load(key string) (data []byte, found bool) {
	if data, found = s.refused[key]; found {
		return data, true
	}
	err := browser.Transact(func(t *browser.Transaction) error {
		data, found = t.Get(browser.Cache, key)
		return nil
	})
	return data, found && err == nil
}

// Save implements pipeline.Store.
func (s *store) Save(key string, data []byte) error {
	delete(s.refused, key)
	err := browser.Transact(func(t *browser.Transaction) error {
		t.Put(browser.Cache, key, data)
		t.Delete(browser.Cache, checkpointPrefix+key) // a finished network needs none
		return nil
	})
	if err != nil {
		if s.refused == nil {
			s.refused = map[string][]byte{}
		}
		s.refused[key] = data
		s.failed(err)
	}
	return nil
}

const checkpointPrefix = "checkpoint/"

// checkpoints keeps each training's state beside the network that it will give.
type checkpoints struct{ store *store }

// Load implements pipeline.Store.
func (c checkpoints) Load(key string) ([]byte, bool) { return c.store.Load(checkpointPrefix + key) }

// Save implements pipeline.Store.
func (c checkpoints) Save(key string, data []byte) error {
	return c.store.Save(checkpointPrefix+key, data)
}
