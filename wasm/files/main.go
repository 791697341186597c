//go:build js

// Files is the module of the worker that reads files, draws figures and writes
// exports. Its libraries are large, so they stay out of the other modules.
package main

import (
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func main() {
	browser.Serve(
		browser.Handle(call.Read, read),
		browser.Handle(call.Draw, draw),
		browser.Handle(call.Figures, listFigures),
		browser.Handle(call.Export, exportRecords),
	)
}
