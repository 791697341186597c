//go:build js

// Package app is the page: one screen with the data and the model on one side,
// and the answer on the other. It does no numerics; workers do.
package app

import (
	"encoding/json"
	"syscall/js"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/app/saved"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

// Run shows the page. It does not return.
func Run() {
	// The site may lie under any path.
	app.RouteWithRegexpFunc("", func() app.Composer { return newPage() })
	app.RunWhenOnBrowser()
}

// The page is the only component. Its fields change on go-app's loop alone:
// in event handlers, and in functions handed to later.
type page struct {
	app.Compo
	ctx     app.Context
	catalog call.Catalog

	// files reads and draws, models answers quick questions, and runner leads
	// long work.
	files, models, runner *browser.Worker
	workers               int
	idle                  *time.Timer

	// token is the server's, for when sessionStorage refuses it.
	token string

	analysis *saved.Analysis
	library  library
	notices  []notice
	manual   manual
	editor   editor
	// width is what a figure gets of a card, in CSS pixels.
	width int
	// opened holds, by ID, the folds that are open.
	opened map[string]bool
	view
}

// A view is what belongs to the analysis on screen but is not saved with it.
type view struct {
	model, validity derived[analysis.Settings, call.Described]
	lastGood        analysis.Description
	reading         derived[call.Source, call.Reading]
	cloud           derived[call.Prediction, call.Packed[analysis.Cloud]]
	admission       derived[string, string]
	suggested       derived[call.Source, []call.Suggestion]
	listed          derived[call.Packed[call.Record], []call.Captioned]
	compared        derived[call.Contest, call.Compared]
	bench           bench
	// editing, trying and browsing tell whether the editor, the bench and the gallery are open.
	editing, trying, browsing bool
	link                      derived[linking, string]
	figures                   map[string]*derived[call.Drawing, string]

	// mistakes holds, by a field's ID, what was typed there and refused.
	mistakes map[string]mistake
	// panel is the open one among the ways to get a series.
	panel      string
	simulation simulationForm
	dragging   bool
	// chosen holds the columns picked so far for the entry chosenFor.
	chosen    []string
	chosenFor *saved.Entry
	// loading counts the files that are on their way in.
	loading int
	// refusals says why files were not taken.
	refusals []string
	// failures holds, by kind, why the last task gave nothing.
	failures         map[string]error
	remote           remote
	calibrationTasks int
	task             *task
	// theta is where the cloud is shown, if it is.
	theta []float64
	// example is set while the series is the worked example's.
	example bool

	// sharing is the ID of the button under which the link is shown.
	sharing     string
	shareSeries bool
	// copied is the last link that went to the clipboard.
	copied string
}

func newView() view {
	return view{figures: map[string]*derived[call.Drawing, string]{}, mistakes: map[string]mistake{}, failures: map[string]error{}, simulation: simulationForm{seed: analysis.DefaultSeed}}
}

func newPage() *page {
	p := &page{
		files:   browser.NewWorker(browser.Files, "files"),
		models:  browser.NewWorker(browser.Compute, "models"),
		runner:  browser.NewWorker(browser.Compute, "runner"),
		workers: browser.DefaultWorkers(),
		opened:  map[string]bool{},
		view:    newView(),
	}
	if err := json.Unmarshal([]byte(element("catalog").Get("textContent").String()), &p.catalog); err != nil {
		panic(err) // the build wrote it
	}
	p.analysis = saved.New("")
	return p
}

// OnMount implements app.Mounter.
func (p *page) OnMount(ctx app.Context) {
	p.ctx = ctx
	p.runner.Start()
	p.files.Start()
	showReadouts()
	p.measure()
	p.catchManualLinks()
	p.editor.listen(p.typed)
	browser.Listen(js.Global(), "installation", func(js.Value) { p.later(p.announceUpdate) })
	browser.Listen(js.Global(), "beforeunload", func(event js.Value) {
		if p.library.failed && (len(p.analysis.Entries) > 0 || p.wroteModelFile()) {
			event.Call("preventDefault")
		}
	})
	p.announceUpdate()
	browser.Listen(js.Global(), "hashchange", func(js.Value) { p.later(func() { p.followLink() }) })
	p.library.slot = &slot{heading: saved.Heading{ID: newID()}}
	if !p.followLink() {
		p.resume()
	}
}

// Render implements app.Composer.
func (p *page) Render() app.UI {
	p.followModel()
	p.followReading()
	ready, workspace := p.library.resumed, app.Div().Class("workspace")
	if p.editing {
		workspace.Class("editing")
	}
	return app.Div().Class("page").Body(
		p.header(),
		app.Main().Body(
			p.noticeList(),
			when(p.library.open, p.libraryCard),
			when(!ready, func() app.UI { return app.Progress().Aria("label", "Opening the analysis") }),
			when(ready && len(p.analysis.Entries) == 0 && !p.hasModel(), p.opening),
			workspace.Body(
				app.Div().ID("problem").Body(when(ready, func() app.UI {
					return stack(p.dataCard(), p.modelCard(), when(p.hasModel(), p.settingsCard), p.inferBar())
				})),
				p.answers(),
			),
		),
		footer(),
	)
}

// later runs a change on go-app's loop and renders the page again.
func (p *page) later(change func()) { p.ctx.Dispatch(func(app.Context) { change() }) }

// afterRender runs f once the document shows the page's present state.
func (p *page) afterRender(f func()) { p.ctx.Defer(func(app.Context) { f() }) }

// background does work that waits, then hands its result to the page's loop.
func background[T any](p *page, work func() (T, error), then func(T, error)) {
	go func() {
		result, err := work()
		p.later(func() { then(result, err) })
	}()
}

// ask makes a call without waiting for it.
func ask[Question, Answer any](p *page, w *browser.Worker, c call.Call[Question, Answer], question Question, then func(Answer, error)) {
	background(p, func() (Answer, error) { return browser.Ask(w, c, question, nil) }, then)
}

func element(id string) js.Value { return js.Global().Get("document").Call("getElementById", id) }

// closest returns the nearest element around an event's target that matches a selector, or null.
func closest(event js.Value, selector string) js.Value {
	if target := event.Get("target"); target.Get("closest").Truthy() {
		return target.Call("closest", selector)
	}
	return js.Null()
}

// reveal moves the keyboard's focus to an element, and brings it into sight.
func (p *page) reveal(id string) {
	p.afterRender(func() {
		if e := element(id); e.Truthy() {
			e.Call("focus", map[string]any{"preventScroll": true})
			scrollTo(e)
		}
	})
}

// scrollTo brings an element to the top, unless it starts in the upper half of the screen.
func scrollTo(e js.Value) {
	if top := e.Call("getBoundingClientRect").Get("top").Float(); top < 0 || top > js.Global().Get("innerHeight").Float()/2 {
		e.Call("scrollIntoView")
	}
}
