//go:build js

package app

import (
	"fmt"
	"slices"
	"syscall/js"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/series"
)

// downloadProject saves every series, whether it has a result or not.
func (p *page) downloadProject() {
	a := p.analysis
	if len(a.Entries) == 0 {
		download(p, p.title()+project.Extension, p.models, call.SaveProject, a.Project(nil))
		return
	}
	var (
		projects []call.Project
		parts    [][]part
		size     int
	)
	for _, e := range a.Problems() {
		whole := a.Project(e)
		whole.Truth = p.truthOf(a.Parts(e)[0])
		projects, parts, size = append(projects, whole), append(parts, p.partsOf(e)), size+len(whole.File.Data)
	}
	name := p.title() + project.Extension
	if len(projects) > 1 {
		name = p.title() + project.ArchiveExtension
	}
	p.deliver(name, func() ([]byte, error) {
		for i := range projects {
			// A file that cannot be read yet is saved as it is.
			data, _, err := p.read(parts[i])
			if err != nil && projects[i].File.ID == "" {
				return nil, err
			}
			projects[i].Data = data
			// The columns of one large file would each bring a copy of it.
			if size > series.MaxBytes && err == nil {
				projects[i].File = call.Attachment{}
			}
		}
		if len(projects) == 1 {
			return browser.Ask(p.models, call.SaveProject, projects[0], nil)
		}
		return browser.Ask(p.models, call.SaveArchive, projects, nil)
	})
}

func isProject(file js.Value) bool {
	name := file.Get("name").String()
	return project.IsFile(name) || project.IsArchive(name)
}

func (p *page) openProjects(files []js.Value) {
	background(p, func() ([]call.Project, error) {
		var given []project.Member
		room := project.MaxBytes
		for _, file := range files {
			name := file.Get("name").String()
			data, err := contentOf(file, room)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			given, room = append(given, project.Member{Name: name, Data: data}), room-len(data)
		}
		return browser.Ask(p.models, call.OpenProjects, given, nil)
	}, p.adopter("Nothing was opened"))
}

// adopter returns the function that shows opened projects as a new analysis.
func (p *page) adopter(complaint string) func([]call.Project, error) {
	return func(opened []call.Project, err error) {
		p.library.resumed = true
		if err != nil {
			p.complain(complaint, err)
			return
		}
		a := saved.FromProjects(opened, "")
		p.open(a, saved.Heading{ID: newID()})
		p.save()
		p.showAnswer()
		if slices.ContainsFunc(a.Entries, a.Stale) {
			p.notify(notice{topic: "failure", tone: warning, text: "The projects differ in their model or settings. " +
				"Those of the first are used, so some results are stale."})
		}
	}
}
