//go:build !js

package cli

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/pkg/analysis"
)

func everyCommand(command *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{command}
	for _, inner := range command.Commands() {
		all = append(all, everyCommand(inner)...)
	}
	return all
}

func TestEveryHelpHasExamplesThatAreValidCalls(t *testing.T) {
	call, word := regexp.MustCompile(`dire ([^>\n]+)`), regexp.MustCompile(`"[^"]*"|\S+`)
	for _, command := range everyCommand(newRoot(nil, io.Discard, io.Discard)) {
		examples := call.FindAllStringSubmatch(command.Example, -1)
		if help := succeed(t, strings.TrimPrefix(command.CommandPath(), "dire")+" --help"); len(examples) == 0 || !strings.Contains(help, command.Example) {
			t.Errorf("%s --help has no example", command.CommandPath())
		}
		for _, example := range examples {
			called, rest, err := newRoot(nil, io.Discard, io.Discard).Find(word.FindAllString(example[1], -1))
			if err == nil {
				err = called.ParseFlags(rest)
			}
			if err == nil {
				err = called.ValidateArgs(called.Flags().Args())
			}
			if err != nil {
				t.Errorf("%s: %v", example[0], err)
			}
		}
	}
}

func TestVersionAndCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"--version":                          analysis.Version,
		"completion bash":                    "complete -o default",
		"__complete inf":                     "infer\t",
		"__complete infer --model lo":        "lotka-volterra\n",
		"__complete check --figure-format p": "pdf\n",
		"__complete read --layout w":         "wrapped\n",
		"__complete study kl-":               "kl-by-theta\n",
	} {
		if got := succeed(t, line); !strings.Contains(got, want) {
			t.Errorf("dire %s printed %.200q, want %q", line, got, want)
		}
	}
}
