//go:build js

// Compute is the module of every worker that does numerics: the one that
// answers questions about models, the one that leads a run, and its pool.
package main

import (
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func main() {
	var r runner
	browser.Serve(
		browser.HandleJobs(),
		browser.Handle(call.Describe, describe),
		browser.Handle(call.Simulate, simulate),
		browser.Handle(call.Try, try),
		browser.Handle(call.Admit, admit),
		browser.Handle(call.Design, design),
		browser.Handle(call.Suggest, suggest),
		browser.Handle(call.SaveProject, saveProject),
		browser.Handle(call.SaveArchive, saveArchive),
		browser.Handle(call.OpenProjects, openProjects),
		browser.Handle(call.MakeLink, makeLink),
		browser.Handle(call.OpenLink, openLink),
		browser.HandleLong(call.Infer, r.infer),
		browser.HandleLong(call.Extend, r.extend),
		browser.HandleLong(call.Compare, r.compare),
		browser.Handle(call.Enough, r.stopTraining),
		browser.Handle(call.Network, r.network),
		browser.HandleLong(call.Calibrate, r.calibrate),
		browser.HandleLong(call.Predict, r.predict),
	)
}
