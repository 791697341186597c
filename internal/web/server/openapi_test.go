//go:build !js

package server

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/dire-go/dire/internal/web/api"
	"github.com/dire-go/dire/pkg/analysis"
)

func TestOpenAPIMatchesTheCode(t *testing.T) {
	var document struct {
		Paths      map[string]map[string]yaml.Node
		Components struct {
			Schemas map[string]struct{ Properties map[string]yaml.Node }
		}
	}
	if err := yaml.Unmarshal(openAPI, &document); err != nil {
		t.Fatal(err)
	}
	same := func(what string, described, coded []string) {
		slices.Sort(described)
		if slices.Sort(coded); !slices.Equal(described, coded) {
			t.Errorf("%s: openapi.yaml has %v and the code %v", what, described, coded)
		}
	}

	var described, served []string
	for path, methods := range document.Paths {
		delete(methods, "parameters")
		for method := range methods {
			described = append(described, strings.ToUpper(method)+" "+path)
		}
	}
	for path, methods := range (handler{}).routes() {
		for method := range methods {
			served = append(served, method+" /"+path)
		}
	}
	same("routes", described, served)

	for _, value := range []any{api.Server{}, api.Limits{}, api.Request{}, api.Job{}, api.File{}, api.List{}, api.Refusal{}, analysis.Settings{}, analysis.Progress{}} {
		var keys []string
		for field := range reflect.TypeOf(value).Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "preview" && key != "early" { // the server has no series to preview
				keys = append(keys, key)
			}
		}
		name := reflect.TypeOf(value).Name()
		same(name, slices.Collect(maps.Keys(document.Components.Schemas[name].Properties)), keys)
	}
}
