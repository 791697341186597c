package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/exact"
	"github.com/dire-go/dire/internal/method/ratio"
	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/internal/method/verified"
	"github.com/dire-go/dire/pkg/analysis"
)

// methods lists every method, the default first.
var methods = []method.Kind{
	verified.Kind,
	ratio.Kind,
	exact.Kind,
	rival.SyntheticKind,
	rival.ABCKind,
}

// Methods describes every method, the default first.
func Methods() (infos []analysis.MethodInfo) {
	for _, kind := range methods {
		infos = append(infos, kind.MethodInfo)
	}
	return infos
}

// MethodNames names every method, the default first.
func MethodNames() (names []string) {
	for _, kind := range methods {
		names = append(names, kind.Name)
	}
	return names
}

// newMethod makes the method that the settings name, and refuses settings that it would ignore.
func newMethod(setup method.Setup) (method.Method, error) {
	i := slices.Index(MethodNames(), setup.Settings.Method)
	if i < 0 {
		return nil, fmt.Errorf("%s has no method %q: choose one of %s", setup.Model.Name, setup.Settings.Method, strings.Join(MethodNames(), ", "))
	}
	for _, setting := range analysis.Declared() {
		if slices.Contains(methods[i].Refuses, setting.Flag) && setting.Text(setup.Settings) != "" {
			return nil, fmt.Errorf("the method %s has no %s: leave the %[2]s out", methods[i].Name, strings.ToLower(setting.Label))
		}
	}
	return methods[i].New(setup)
}
