//go:build js

package app

import (
	"context"
	"errors"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
)

// idleTime is how long the runner and its pool keep their memory after a task.
const idleTime = 2 * time.Minute

// The kinds of task.
const (
	inferring   = "inferring"
	overlaying  = "overlaying"
	calibrating = "calibrating"
	forecasting = "forecasting"
	comparing   = "comparing"
)

// A task is the long work in progress. There is one at a time.
type task struct {
	kind   string
	ctx    context.Context
	cancel context.CancelFunc
	watch
}

func newTask(kind string) *task {
	ctx, cancel := context.WithCancel(context.Background())
	return &task{kind: kind, ctx: ctx, cancel: cancel}
}

// start runs work in the background as the page's task.
func (p *page) start(kind string, work func(t *task) error) {
	if p.idle != nil {
		p.idle.Stop()
	}
	t := newTask(kind)
	p.task = t
	clear(p.failures)
	p.forgetFigures("loss")
	go func() {
		err := work(t)
		p.during(t, func() {
			if err != nil && !errors.Is(err, context.Canceled) {
				p.failures[kind] = err
			}
			t.cancel()
			p.task = nil
			p.idle = time.AfterFunc(idleTime, p.runner.Stop)
		})
	}()
}

// during makes a change unless the task was cancelled.
func (p *page) during(t *task, change func()) {
	p.later(func() {
		if p.task == t {
			change()
		}
	})
}

func (p *page) cancel() {
	if p.task != nil {
		p.task.cancel()
		p.task = nil
		p.runner.Stop()
	}
}

func (p *page) busyWith(kind string) bool { return p.task != nil && p.task.kind == kind }

// taskButton starts a kind of task, and cancels it while it runs.
func (p *page) taskButton(kind, id, label, obstacle string, press func()) app.UI {
	if p.busyWith(kind) {
		label, obstacle, press = "Cancel", "", p.cancel
	} else if p.task != nil {
		obstacle = "Wait for the work in progress, or cancel it."
	}
	return guarded(id, label, obstacle, press)
}

// failureOf says why the last task of a kind gave nothing.
func (p *page) failureOf(kind string) app.UI { return message(failure, errorText(p.failures[kind])) }

// lead makes a task's call to the runner, and shows its progress.
func lead[Question, Answer any](p *page, t *task, c call.Call[Question, Answer], question Question) (Answer, error) {
	if err := t.ctx.Err(); err != nil {
		var none Answer
		return none, err
	}
	return browser.Ask(p.runner, c, question, func(progress call.Progress) {
		p.during(t, func() {
			if progress.StorageFailure != "" {
				p.storageFailed(progress.StorageFailure)
			} else {
				t.advance(progress)
				p.noteTraining(t)
			}
		})
	})
}
