//go:build js

package app

import (
	"cmp"
	"slices"
	"strconv"
	"syscall/js"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"github.com/dire-go/dire/internal/web/browser"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

const maxNetworkBytes = 20_000_000

var summaryLabels = map[string]string{
	"pooled":  "pooled: any length and gaps",
	"direnet": "direnet: the paper's network",
	"jiang":   "jiang: a dense network",
	"deep":    "deep: a deeper dense one",
	"manual":  "manual: hand-picked statistics",
}

func summaryOptions(d analysis.Description) (options []option) {
	for _, name := range d.Summaries {
		options = append(options, option{name, cmp.Or(summaryLabels[name], name)})
	}
	return options
}

func methodOptions(d analysis.Description) (options []option) {
	for _, method := range d.MethodInfos {
		options = append(options, option{method.Name, method.Title})
	}
	return options
}

func methodInfo(d analysis.Description, name string) analysis.MethodInfo {
	if i := slices.IndexFunc(d.MethodInfos, func(m analysis.MethodInfo) bool { return m.Name == name }); i >= 0 {
		return d.MethodInfos[i]
	}
	return analysis.MethodInfo{}
}

func declared(flag string) analysis.Setting {
	all := analysis.Declared()
	return all[slices.IndexFunc(all, func(s analysis.Setting) bool { return s.Flag == flag })]
}

// withMethod returns settings for another method, without those that mean nothing to it.
func withMethod(settings analysis.Settings, method analysis.MethodInfo) analysis.Settings {
	settings.Method = method.Name
	for _, setting := range analysis.Declared() {
		if slices.Contains(method.Refuses, setting.Flag) {
			_ = setting.Set(&settings, "") // every setting that a method refuses can be left out
		}
	}
	return settings
}

// settingsCard has a field for each declared setting that the method takes. The horizon stands by the forecast.
func (p *page) settingsCard() app.UI {
	a, d := p.analysis, p.description()
	refused := methodInfo(d, a.Settings.Method).Refuses
	return app.Section().Class("card slim").Aria("label", "Settings").Body(
		folded("Method and settings",
			grid(
				each(analysis.Declared(), func(_ int, setting analysis.Setting) app.UI {
					return when(setting.Flag != "horizon" && !slices.Contains(refused, setting.Flag), func() app.UI { return p.settingField(setting) })
				}),
				p.countField(field{id: "workers", label: "Workers", placeholder: strconv.Itoa(browser.DefaultWorkers()), about: "They change the speed, not the result."},
					p.workers, 1, browser.MaxWorkers, func(workers int) { p.workers = cmp.Or(workers, browser.DefaultWorkers()) }),
			),
			p.networkControls(),
			when(p.wantsTraining() && p.task == nil && p.remote.training == nil, p.remoteView),
		).ID("settings"),
		when(a.Network.ID != "", p.networkInUse),
		when(p.remote.training != nil, p.remoteProgress),
		message(failure, errorText(p.remote.err)),
	)
}

func (p *page) settingField(setting analysis.Setting) app.UI {
	s, d := &p.analysis.Settings, p.description()
	f, text := field{id: setting.Flag, label: setting.Label, about: setting.About}, setting.Text(*s)
	set := func(text string) error {
		defer p.save()
		return setting.Set(s, text)
	}
	switch {
	case setting.Flag == "method":
		f.about = cmp.Or(methodInfo(d, s.MethodName()).About, f.about)
		return selectField(f, append([]option{{"", "Automatic"}}, methodOptions(d)...), text, func(name string) {
			*s = withMethod(*s, methodInfo(d, name))
			p.save()
		}).Class("across")
	case setting.Form == analysis.Choice:
		return selectField(f, append([]option{{"", "Automatic"}}, summaryOptions(d)...), text, func(name string) { _ = set(name) }).Class("across") // any name is taken
	case setting.Form == analysis.Switch:
		return tight(checkbox(f.id, f.label, text != "", func(on bool) { _ = set(strconv.FormatBool(on)) }), hint(f.about)) // so is either value
	}
	f.placeholder = setting.Default
	return p.textField(f, text, set)
}

func (p *page) networkControls() app.UI {
	a := p.analysis
	return tight(
		row(picker("network", "Load a network", "Load a network…", false, func(files []js.Value) {
			background(p, func() ([]byte, error) { return contentOf(files[0], maxNetworkBytes) }, func(data []byte, err error) {
				if err != nil {
					p.complain("The network was not loaded", err)
					return
				}
				a.Network, a.NetworkName = named(data), files[0].Get("name").String()
				p.save()
			})
		})),
		hint("A weights file from `dire train`, or downloaded from this page."),
	)
}

func (p *page) networkInUse() app.UI {
	a := p.analysis
	return row(hint("Using "+a.NetworkName+".").ID("network-name"), button("Stop using it", func() {
		a.Network, a.NetworkName = call.Attachment{}, ""
		p.save()
	}).Class("quiet"))
}
