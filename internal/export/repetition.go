package export

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/analysis"
)

func (r report) writeRepetition() {
	r.section("Repeating this analysis")
	r.table("Settings", []string{"Setting", "Value"}, r.settingRows())

	if r.GoModel {
		r.write("<p>Go code made or changed this model, so only its program repeats the analysis.</p>")
		return
	}
	table, portable, err := r.portable()
	r.err = errors.Join(r.err, err)
	if original := r.command(); original != nil {
		r.writeCommand("From the original files", original)
	}
	r.writeCommand("From the files inside this report", portable)
	r.write("<ul>")
	r.attach(seriesFile, "the series as the model was given it, after any transforms", table)
	if r.Settings.ModelFile != "" {
		r.attach(modelFile, "the model", []byte(r.Settings.ModelFile))
	}
	if len(r.Settings.Network) > 0 {
		r.attach(networkFile, "the network", r.Settings.Network)
	}
	r.write("</ul>")
}

// settingRows lists the settings that were given, and the method and summary that were used.
func (a *Analysis) settingRows() [][]string {
	used := a.Settings
	used.Method = a.methodFlag()
	used.Method, used.Summary = a.method(used.MethodName()).Title, a.Result.Summary
	rows := [][]string{{"DIRE version", a.Result.Version}}
	for _, setting := range analysis.Declared() {
		text := setting.Text(used)
		switch count, _ := strconv.Atoi(text); {
		case text == "":
			continue
		case setting.Form == analysis.Count:
			text = wording.Grouped(count)
		case setting.Form == analysis.Switch:
			text = "on"
		}
		rows = append(rows, []string{setting.Label, text})
	}
	return rows
}

func (r report) writeCommand(from string, words []string) {
	posix, powerShell := line(words, posixQuoted), line(words, powerShellQuoted)
	if posix == powerShell {
		r.write("<p>%s, in a POSIX shell or PowerShell:</p><pre><code>%s</code></pre>", from, posix)
		return
	}
	r.write("<p>%s, in a POSIX shell:</p><pre><code>%s</code></pre>", from, posix)
	shell := "PowerShell"
	// Earlier versions drop such quotes, and those after a folder's last backslash, on their way to a program.
	if slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, `"`) || strings.HasSuffix(word, `\`) }) {
		shell += " 7.3 or later"
	}
	r.write("<p>In %s:</p><pre><code>%s</code></pre>", shell, powerShell)
}
