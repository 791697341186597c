package saved

import (
	"slices"

	"github.com/dire-go/dire/pkg/series"
)

// Problems returns what Infer works on: each entry, or the joint one.
func (a *Analysis) Problems() []*Entry {
	if a.Together && len(a.Entries) > 0 {
		return []*Entry{a.Joint}
	}
	return a.Entries
}

// Problem returns the entry whose results are on screen, or nil.
func (a *Analysis) Problem() *Entry {
	if a.Together && len(a.Entries) > 0 {
		return a.Joint
	}
	return a.Entry()
}

// Parts returns the entries whose files a problem is read from.
func (a *Analysis) Parts(problem *Entry) []*Entry {
	if problem == a.Joint {
		return a.Entries
	}
	return []*Entry{problem}
}

// holders lists every entry that may have results.
func (a *Analysis) holders() []*Entry {
	if a.Joint == nil {
		return a.Entries
	}
	return append(slices.Clip(a.Entries), a.Joint)
}

// SetTogether makes the series share their parameters, or each have its own.
func (a *Analysis) SetTogether(together bool) {
	if a.Together = together; a.Joint == nil {
		a.Joint = &Entry{}
	}
}

// Split returns an entry for each of a long table's series, in place of the one that holds them all.
func (e *Entry) Split(group series.Group) []*Entry {
	entries := make([]*Entry, len(group.Values))
	for i, value := range group.Values {
		entries[i] = &Entry{Name: e.Name + " · " + value, Table: e.Name, File: e.File, Unfiled: e.Unfiled, Options: e.Options, Truth: e.Truth, TruthOf: e.TruthOf}
		entries[i].Options.By = ""
		entries[i].Options.Where = append(slices.Clip(e.Options.Where), series.Condition{Column: group.Column, Value: value})
	}
	return entries
}

// Whole undoes Split: it returns the entry of all the series of this one's table.
func (e *Entry) Whole() *Entry {
	whole := &Entry{Name: e.Table, File: e.File, Unfiled: e.Unfiled, Options: e.Options, Truth: e.Truth, TruthOf: e.TruthOf}
	last := len(e.Options.Where) - 1
	whole.Options.By, whole.Options.Where = e.Options.Where[last].Column, slices.Clip(e.Options.Where[:last])
	return whole
}

// ReadAlike gives the other entries the options of one, but for the rows and
// the columns that make each what it is.
func (a *Analysis) ReadAlike(model *Entry) {
	for _, e := range a.Entries {
		own := e.Options
		e.Options = model.Options
		switch {
		case e.Table != "":
			e.Options.Where = own.Where
		case e.File.ID == model.File.ID:
			e.Options.Columns, e.Options.Where = own.Columns, own.Where
		}
	}
}
