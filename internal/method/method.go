// Package method says what a method of inference is. Each lives in a folder
// below this one, and the pipeline lists them.
package method

import (
	"context"

	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A Method gives posteriors for one model and its settings. It may keep what
// one call made for the next, and is for one goroutine at a time.
type Method interface {
	// Serves says why the method cannot take these series together, at no great cost.
	Serves(observed []series.Series) error
	// Infer returns the one posterior of series that share their parameters.
	// It depends on neither the executor nor the number of its workers.
	Infer(ctx context.Context, observed []series.Series) (*Answer, error)
}

// A Kind declares a method.
type Kind struct {
	analysis.MethodInfo
	// New refuses settings that cannot work, and does no other work.
	New func(Setup) (Method, error)
}

// A Setup is what a method is made for.
type Setup struct {
	Model    *model.Model
	Settings analysis.Settings
	// Env has an executor and a Progress, at least.
	Env Environment
	// Bare asks for the posterior alone, with no test of itself and no course, as a calibration does.
	Bare bool
	// Early is for a method that has a whole answer to show while it works on. It leaves the answer as it is.
	Early func(ctx context.Context, answer *Answer, observed []series.Series)
}

// A Sharer is a method whose work for one series may serve others of its design.
type Sharer interface {
	// Shares tells whether it does under the method's settings.
	Shares() bool
	// Prepare does that work ahead, and returns what a Store would keep of it.
	Prepare(ctx context.Context, design series.Design) (key string, data []byte, err error)
}
