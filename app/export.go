//go:build js

package app

import (
	"cmp"
	"path"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/browser"
	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/internal/project"
)

// linkPrefix starts the fragment of an address that carries a project.
const linkPrefix = "#project="

func (p *page) exportStep() app.UI {
	entry := p.analysis.Entry()
	shown := []*saved.Entry{entry}
	all, scope := shown, ""
	if compared := p.compared(); len(compared) > 1 && !p.analysis.Stale(entry) {
		all, scope = compared, " The report, the table and the JSON cover all series; the others, the one shown."
	}
	document := func(label string, d call.Document, entries []*saved.Entry) app.UI {
		return button(label, func() {
			question := call.Exported{Document: d, Name: p.analysis.Name}
			for _, e := range entries {
				question.Records = append(question.Records, e.Run.Record)
				question.Calibrations = append(question.Calibrations, cmp.Or(e.Run.Calibration, &call.Calibrated{}).Whole)
			}
			download(p, entry.Run.Result.Model+"-"+string(d), p.files, call.Export, question)
		}).ID("export-" + strings.TrimSuffix(string(d), path.Ext(string(d))))
	}
	return step("export-step", "Take it away",
		row(
			document("Report (HTML)", call.Report, all),
			document("Table (CSV)", call.Table, all),
			document("Draws (CSV)", call.Draws, shown),
			document("Result (JSON)", call.JSON, all),
			button("Project file", p.downloadProject).ID("export-project"),
			when(hasNetwork(entry.Run), func() app.UI {
				return button("Network", func() {
					download(p, entry.Run.Result.Model+"-"+entry.Run.Result.Summary+".network", p.runner, call.Network, entry.Run.Record)
				}).ID("export-network")
			}),
			button("Link", func() { p.sharing = !p.sharing }).ID("share").Aria("expanded", p.sharing),
		),
		hint("The report holds the data, figures, checks, a methods paragraph and the command that repeats the run. "+
			"R's posterior package reads the draws. The project file opens here and in the dire command, and so does the network."+scope),
		when(p.sharing, p.linkForm),
	)
}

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

func (p *page) linkForm() app.UI {
	whole := p.project()
	linked := call.Project{Settings: whole.Settings}
	linked.Settings.Network = nil
	if p.shareSeries {
		linked.Series, linked.Truth = whole.Series, whole.Truth
	}
	p.link.follow(p, linked, asking(p.models, call.MakeLink))
	address := ""
	if p.link.current && p.link.err == nil {
		location := js.Global().Get("location")
		address = location.Get("origin").String() + location.Get("pathname").String() + linkPrefix + p.link.answer
	}
	f := field{id: "link", label: "Address", about: "It carries the model and the settings in the part that is never sent to a server."}
	return tight(
		f.around(app.Input().ID(f.id).Type("text").ReadOnly(true).Value(address).Aria("describedby", f.id+"-note").
			OnFocus(on(func(js.Value) { element(f.id).Call("select") })), errorText(p.link.err)),
		row(
			button("Copy", func() {
				element(f.id).Call("select")
				// Unlike navigator.clipboard, this works on a plain http address too.
				js.Global().Get("document").Call("execCommand", "copy")
			}).Disabled(address == ""),
			checkbox("share-series", "Include the series", p.shareSeries, func(include bool) { p.shareSeries = include }),
		),
	).Class("well")
}

// followLink opens the project in the page's address, if there is one.
func (p *page) followLink() bool {
	location := js.Global().Get("location")
	link, found := strings.CutPrefix(location.Get("hash").String(), linkPrefix)
	if found {
		// A reload goes on with the analysis and does not open the link again.
		js.Global().Get("history").Call("replaceState", nil, "", location.Get("pathname"))
		ask(p, p.models, call.OpenLink, link, p.adopter("The link could not be opened"))
	}
	return found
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
