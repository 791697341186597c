//go:build js

package app

import (
	"cmp"
	"syscall/js"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/browser"
	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/internal/project"
)

// project returns the analysis with the series on screen, and its result unless that is stale.
func (p *page) project() call.Project {
	a := p.analysis
	whole := call.Project{Name: a.Name, Settings: a.Complete()}
	e := a.Entry()
	if e == nil {
		return whole
	}
	whole.Source, whole.File, whole.Truth = e.Source(), e.File, p.truthOf(e)
	if p.reading.current {
		whole.Series = p.reading.answer.Series
	}
	if e.Run != nil && !a.Stale(e) {
		whole.Outcome = &e.Run.Outcome
	}
	return whole
}

func (p *page) downloadProject() {
	download(p, p.title()+project.Extension, p.models, call.SaveProject, p.project())
}

func (p *page) openProject(files []js.Value) {
	background(p, func() (call.Project, error) {
		data, err := contentOf(files[0], project.MaxBytes)
		if err != nil {
			return call.Project{}, err
		}
		return browser.Ask(p.models, call.OpenProject, data, nil)
	}, p.adopter(files[0].Get("name").String()+" could not be opened"))
}

// adopter returns the function that shows an opened project as a new analysis.
func (p *page) adopter(failure string) func(call.Project, error) {
	return func(opened call.Project, err error) {
		p.library.resumed = true
		if err != nil {
			p.complain(failure, err)
			return
		}
		a := saved.New(p.catalog.Models[0].Name)
		s := opened.Settings
		a.Name, a.Own, a.ModelFile = opened.Name, s.ModelFile != "", s.ModelFile
		if len(s.Network) > 0 {
			a.Network, a.NetworkName = named(s.Network), "the project's network"
		}
		if a.Own {
			s.Model = a.Settings.Model
		}
		s.ModelFile, s.Network = "", nil
		a.Settings = s
		if opened.File.ID != "" {
			e := &saved.Entry{
				Name: cmp.Or(opened.Source.Name, "series.csv"), Unfiled: opened.Source.Name == "",
				File: opened.File, Options: opened.Source.Options, Truth: opened.Truth, TruthOf: opened.Model,
			}
			if opened.Outcome != nil {
				e.Run = &saved.Run{Outcome: *opened.Outcome, Inputs: a.Inputs(e)}
			}
			a.Entries = []*saved.Entry{e}
		}
		p.open(a, saved.Heading{ID: newID()})
		p.save()
	}
}
