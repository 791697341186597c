//go:build js

package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// serverSteps is the length of a training on the server, unless the user sets one.
	serverSteps = 20_000
	// tokenKey names the server's token in sessionStorage.
	tokenKey = "dire-token"
)

// A remote is the page's view of the server and of its training there.
type remote struct {
	// server depends on the token and on how often the user had it looked for.
	server derived[[2]string, api.Server]
	looks  int
	// design is what a training there would be told of the series.
	design derived[call.Simulation, series.Design]

	training *task
	// state is the job's, and empty while the server is away.
	state api.State
	err   error
}

func (p *page) client() client { return client{cmp.Or(p.token, browser.Recall(tokenKey))} }

// wantsTraining tells whether the settings call for a network that does not ship with DIRE.
func (p *page) wantsTraining() bool {
	a := p.analysis
	return (a.Own || a.Settings.TrainingSteps > 0) && a.Network.ID == "" && a.Settings.Method != analysis.Exact
}

func (p *page) remoteView() app.UI {
	r, c := &p.remote, p.client()
	r.server.follow(p, [2]string{c.token, fmt.Sprint(r.looks)}, func([2]string) (api.Server, error) { return c.server(context.Background()) })
	version := r.server.answer.Version
	return tight(
		hint("Infer trains in this browser, around your series. A network from the server covers the whole prior, and gives it a start."),
		when(r.server.current, func() app.UI {
			switch {
			case errors.Is(r.server.err, errToken):
				return p.tokenForm(c.token != "")
			case r.server.err != nil:
				return row(
					hint("No DIRE server answers here, so the network is trained in this browser.").ID("no-server"),
					button("Look again", func() { r.looks++ }).Class("quiet"),
				)
			case version != analysis.Version:
				return hint("The server runs DIRE " + version + " and this page " + analysis.Version + ". Reload the page to train there.")
			}
			steps := cmp.Or(p.analysis.Settings.TrainingSteps, min(serverSteps, r.server.answer.Limits.TrainingSteps))
			return row(
				p.disclosure(),
				guarded("train-remotely", "Train on the server", p.followDesign(), func() { p.trainRemotely(steps) }),
				hint(wording.Grouped(steps)+" steps, each far faster than here."),
			)
		}),
	)
}

// followDesign finds what the server would need of the series on screen, and says why it cannot be sent yet.
func (p *page) followDesign() (obstacle string) {
	if obstacle = p.modelObstacle(); obstacle != "" {
		return obstacle
	}
	question, design := call.Simulation{Settings: p.analysis.Simulator()}, &p.remote.design
	if p.analysis.Entry() != nil {
		if question.Like = p.reading.answer.Series; !p.reading.current || question.Like.ID == "" {
			return "Settle how the series is read first."
		}
	}
	if design.follow(p, question, asking(p.models, call.Design)); !design.current {
		return "Looking at the series…"
	}
	if design.err != nil {
		return sentence(design.err.Error())
	}
	return ""
}

// disclosure says what the server gets, before the button that sends it.
func (p *page) disclosure() app.UI {
	design, rest := p.remote.design.answer, "The observed values stay here."
	var private []string
	if design.Times != nil {
		private = append(private, "times")
	}
	if design.Inputs != nil {
		private = append(private, "inputs ("+strings.Join(p.description().Inputs, ", ")+")")
	}
	if design.Given != nil {
		private, rest = append(private, "first observed rows, which the model takes as given,"), "The other values stay here."
	}
	if len(private) == 0 {
		return hint("The server gets the model, the settings and the series' length, never its values.").ID("disclosure")
	}
	return app.P().ID("disclosure").Class("message warning").
		Text("This sends your series' " + wording.Listed(private) + " to the server, with the model and the settings. " + rest)
}

func (p *page) tokenForm(refused bool) app.UI {
	f, refusal := field{id: "token", label: "Token", about: "To train on the server, give the DIRE_TOKEN that it was started with."}, ""
	if refused {
		refusal = "the server refused that token"
	}
	return row(f.around(app.Input().ID(f.id).Type("password").Aria("describedby", f.id+"-note").OnChange(on(func(event js.Value) {
		p.token = event.Get("target").Get("value").String()
		browser.Remember(tokenKey, p.token)
		p.rejoin()
	})), refusal).Class("wide"))
}

func (p *page) remoteProgress() app.UI {
	r := &p.remote
	t := r.training
	status := map[api.State]string{
		"":          "The server does not answer. The page keeps trying, and the job goes on when the server is back.",
		api.Queued:  "Waiting for the server's turn…",
		api.Running: "On the server. " + t.status(),
	}[r.state]
	return stack(
		tight(
			progressBar(t, "Training on the server"),
			hint(status).ID("remote-status"),
			hint("You may close this page. It picks the job up again, and keeps the network for offline use."),
			row(button("Cancel the server's job", func() {
				c, id := p.client(), p.analysis.ServerJob
				p.leaveServer()
				p.analysis.ServerJob = ""
				p.save()
				background(p, func() (call.Nothing, error) { return true, c.cancel(context.Background(), id) }, func(_ call.Nothing, err error) { r.err = err })
			}).Disabled(p.analysis.ServerJob == "")),
		),
		p.lossPlot("server-loss", t),
	)
}

func (p *page) trainRemotely(steps int) {
	a, c := p.analysis, p.client()
	request := api.Request{Kind: api.Train, Settings: a.Simulator()}
	request.Settings.Summary, request.Settings.TrainingSteps = a.Settings.Summary, steps
	request.SetDesign(p.remote.design.answer)
	t := p.followServer()
	background(p, func() (api.Job, error) { return c.submit(t.ctx, request) }, func(job api.Job, err error) {
		if p.remote.training != t {
			return
		}
		p.leaveServer()
		if p.remote.err = err; err == nil {
			a.ServerJob = job.ID
			p.save()
			p.rejoin()
		}
	})
}

func (p *page) followServer() *task {
	p.leaveServer()
	p.forgetFigures("server-loss")
	p.remote.training, p.remote.state, p.remote.err = newTask(""), api.Queued, nil
	return p.remote.training
}

// leaveServer stops following the job, which goes on.
func (p *page) leaveServer() {
	if t := p.remote.training; t != nil {
		t.cancel()
		p.remote.training = nil
	}
}

// rejoin follows the analysis's job on the server, if it has one, and takes its network.
func (p *page) rejoin() {
	a, r, c, id := p.analysis, &p.remote, p.client(), p.analysis.ServerJob
	if id == "" {
		return
	}
	t := p.followServer()
	seen := func(job api.Job) {
		p.later(func() {
			if r.state = job.State; job.Progress != nil {
				t.advance(call.ProgressOf(*job.Progress))
			}
		})
	}
	background(p, func() ([]byte, error) {
		job, err := c.await(t.ctx, id, seen)
		switch {
		case err != nil:
			return nil, err
		case job.State != api.Done:
			return nil, errors.New("the training on the server ended: " + cmp.Or(job.Error, "it was cancelled"))
		}
		return c.network(t.ctx, job)
	}, func(network []byte, err error) {
		if r.training != t {
			return
		}
		p.leaveServer()
		if errors.Is(err, errToken) {
			r.looks++
			return
		}
		if a.ServerJob, r.err = "", err; err == nil {
			a.Network, a.NetworkName = named(network), "the network that the server trained"
		}
		p.save()
	})
}
