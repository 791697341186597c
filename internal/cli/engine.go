package cli

import (
	"fmt"

	"github.com/dire-go/dire/pkg/train"
)

func engineNamed(name string) (train.Engine, error) {
	if name == "builtin" {
		return train.Engine{}, nil
	}
	return train.Engine{}, usageError{fmt.Errorf("--engine %q: choose builtin", name)}
}
