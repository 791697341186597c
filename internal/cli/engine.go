//go:build !js

package cli

import (
	"fmt"

	"github.com/dire-go/dire/internal/gomlx"
	"github.com/dire-go/dire/pkg/train"
)

func engineNamed(name string) (train.Engine, error) {
	switch name {
	case "builtin":
		return train.Engine{}, nil
	case gomlx.Name:
		engine, err := gomlx.New()
		return train.Engine{Name: name, New: engine}, err
	}
	return train.Engine{}, usageError{fmt.Errorf("--engine %q: choose builtin or %s", name, gomlx.Name)}
}
