package saved

import (
	"bytes"
	"cmp"

	"github.com/dire-go/dire/internal/web/browser/call"
)

// Project returns an entry as a project, with its result unless that is stale.
// Without an entry it holds the model and the settings alone.
func (a *Analysis) Project(e *Entry) call.Project {
	p := call.Project{Name: a.Name, Settings: a.Complete()}
	if e == nil {
		return p
	}
	p.SeriesName, p.Together = e.Name, e == a.Joint
	if parts := a.Parts(e); len(parts) == 1 {
		p.SeriesName, p.Source, p.File = parts[0].Name, parts[0].Source(), parts[0].File
	}
	if a.Current(e) {
		p.Outcome = &e.Run.Outcome
	}
	return p
}

// FromProjects returns the analysis that has the first project's settings and
// every project's series. A result that came from other settings is stale in
// it. A project of replicates must come alone. builtIn is the model to go back
// to from a model file.
func FromProjects(projects []call.Project, builtIn string) *Analysis {
	network := sharedNetwork(projects)
	a := settingsOf(projects[0], builtIn, network)
	for _, p := range projects {
		if p.File.ID == "" {
			continue
		}
		e := &Entry{
			Name: cmp.Or(p.SeriesName, "series.csv"), Unfiled: p.Source.Name == "",
			File: p.File, Options: p.Source.Options, Truth: p.Truth, TruthOf: p.Model,
		}
		a.Entries = append(a.Entries, e)
		holder := e
		if p.Together {
			a.SetTogether(true)
			holder = a.Joint
		}
		if p.Outcome != nil {
			holder.Run = &Run{Outcome: *p.Outcome, Inputs: settingsOf(p, builtIn, network).Inputs(e)}
		}
	}
	return a
}

func settingsOf(p call.Project, builtIn string, network call.Attachment) *Analysis {
	a := &Analysis{Format: LatestFormat, Name: p.Name, Settings: p.Settings, Network: network, ModelFile: p.Settings.ModelFile}
	a.Settings.ModelFile, a.Settings.Network = "", nil
	if a.Own = a.ModelFile != ""; a.Own {
		a.Settings.Model = builtIn
	}
	if network.ID != "" {
		a.NetworkName = "the project's network"
	}
	return a
}

// sharedNetwork returns the projects' network, unless they have several, as
// series of different lengths do. Each result still carries its own.
func sharedNetwork(projects []call.Project) call.Attachment {
	var shared call.Attachment
	for _, p := range projects {
		switch weights := p.Settings.Network; {
		case len(weights) == 0:
		case shared.ID == "":
			shared = call.Attach(weights)
		case !bytes.Equal(weights, shared.Data):
			return call.Attachment{}
		}
	}
	return shared
}
