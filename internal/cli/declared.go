//go:build !js

package cli

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
)

// choicesOf lists the names that some model takes for each setting that is a choice.
var choicesOf = map[string][]string{"method": pipeline.MethodNames(), "summary": append(network.Kinds(), summary.Manual)}

// declare adds a flag for each wanted setting.
func (f *settingsFlags) declare(cmd *cobra.Command, wanted func(analysis.Setting) bool) {
	for _, d := range analysis.Declared() {
		if !wanted(d) {
			continue
		}
		flag := cmd.Flags().VarPF(settingValue{d, &f.plain}, d.Flag, "", usageOf(d))
		switch d.Form {
		case analysis.Switch:
			flag.NoOptDefVal = "true"
		case analysis.Choice:
			complete(cmd, d.Flag, choicesOf[d.Flag]...)
		}
	}
}

func usageOf(d analysis.Setting) string {
	about := []rune(strings.TrimSuffix(d.About, "."))
	about[0] = unicode.ToLower(about[0])
	switch d.Form {
	case analysis.Choice:
		return fmt.Sprintf("%s: %s (default: %s)", string(about), strings.Join(choicesOf[d.Flag], ", "), d.Default)
	case analysis.Count:
		return fmt.Sprintf("%s (default: %s)", string(about), d.Default)
	}
	return string(about)
}

// A settingValue is the pflag.Value of one setting.
type settingValue struct {
	setting analysis.Setting
	in      *analysis.Settings
}

func (v settingValue) String() string        { return v.setting.Text(*v.in) }
func (v settingValue) Set(text string) error { return v.setting.Set(v.in, text) }

func (v settingValue) Type() string {
	return map[analysis.Form]string{analysis.Count: "N", analysis.Number: "N", analysis.Choice: "NAME", analysis.Switch: "bool"}[v.setting.Form]
}
