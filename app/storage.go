//go:build js

package app

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func newID() string { return fmt.Sprintf("%016x", rand.Uint64()) }

// A snapshot is an analysis as it was when it was to be saved.
type snapshot struct {
	title       string
	json        []byte
	attachments map[string][]byte
}

func snapshotOf(a *saved.Analysis, title string) (snapshot, error) {
	s := snapshot{title: title, attachments: map[string][]byte{}}
	for _, attachment := range a.Attachments() {
		s.attachments[attachment.ID] = attachment.Data
	}
	var err error
	s.json, err = json.Marshal(a)
	return s, err
}

// store saves a snapshot as the next revision of last. If another tab has saved
// one meanwhile, that stays and the snapshot gets a new ID.
func store(s snapshot, last saved.Heading) (saved.Heading, error) {
	next := saved.Heading{ID: last.ID, Title: s.title, Saved: time.Now(), Revision: last.Revision + 1}
	err := browser.Transact(func(t *browser.Transaction) error {
		if stored, found := headingOf(t, last.ID); found && stored.Revision != last.Revision {
			next.ID = newID()
		}
		prefix := next.ID + "/"
		present := t.Keys(browser.Attachments, prefix)
		for _, key := range present {
			if _, used := s.attachments[key[len(prefix):]]; !used {
				t.Delete(browser.Attachments, key)
			}
		}
		for id, data := range s.attachments {
			if !slices.Contains(present, prefix+id) {
				t.Put(browser.Attachments, prefix+id, data)
			}
		}
		heading, err := json.Marshal(next)
		t.Put(browser.Headings, next.ID, heading)
		t.Put(browser.Analyses, next.ID, s.json)
		return err
	})
	return next, err
}

func headingOf(t *browser.Transaction, id string) (heading saved.Heading, found bool) {
	data, found := t.Get(browser.Headings, id)
	found = found && json.Unmarshal(data, &heading) == nil
	return heading, found
}

// headings lists the saved analyses, newest first.
func headings() (all []saved.Heading, err error) {
	err = browser.Transact(func(t *browser.Transaction) error {
		for _, id := range t.Keys(browser.Headings, "") {
			if heading, found := headingOf(t, id); found {
				all = append(all, heading)
			}
		}
		return nil
	})
	slices.SortFunc(all, func(a, b saved.Heading) int { return b.Saved.Compare(a.Saved) })
	return all, err
}

// A stored is an analysis with the heading that it was read under.
type stored struct {
	analysis *saved.Analysis
	heading  saved.Heading
}

func load(id string) (s stored, err error) {
	err = browser.Transact(func(t *browser.Transaction) (err error) {
		data, found := t.Get(browser.Analyses, id)
		if !found {
			return errors.New("it was deleted")
		}
		s.heading, _ = headingOf(t, id)
		s.analysis, err = saved.Decode(data, func(part string) ([]byte, bool) { return t.Get(browser.Attachments, id+"/"+part) })
		return err
	})
	return s, err
}

func erase(id string) error {
	return browser.Transact(func(t *browser.Transaction) error {
		t.Delete(browser.Headings, id)
		t.Delete(browser.Analyses, id)
		t.DeleteAll(browser.Attachments, id+"/")
		return nil
	})
}

func eraseCache() error {
	return browser.Transact(func(t *browser.Transaction) error {
		t.DeleteAll(browser.Cache, "")
		return nil
	})
}

// named attaches a user's file. Hashing a large one would hold up the page.
func named(data []byte) call.Attachment {
	return call.Attachment{ID: newID(), Data: data}
}
