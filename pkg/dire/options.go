package dire

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pretrained"
)

type (
	// Settings are what a result depends on besides its problem: the method, the seed, the horizon and so on.
	Settings = analysis.Settings
	// Progress tells how far the current stage has come.
	Progress = analysis.Progress
)

// Options say how to infer. The zero value gives the command line's defaults, but keeps nothing between calls.
type Options struct {
	// Settings leave Model and ModelFile empty, since the problem has the model. A Seed of 0 means 1.
	Settings
	// Workers is the number of goroutines; 0 means one for each processor. It changes no result.
	Workers int
	// Store, if set, keeps networks and fits, and lets an interrupted training resume.
	Store Store
	// Progress, if set, is called as work gets done, one call at a time. With
	// Previews, some calls carry the posterior so far.
	Progress func(Progress)
	Previews bool
}

// A Store keeps values under keys, which are safe as file names. Losing a value only costs time.
type Store interface {
	Load(key string) (data []byte, found bool)
	Save(key string, data []byte) error
}

// Folder returns the store that keeps its values as the files of a folder, which it creates.
func Folder(path string) Store { return disk.Store(path) }

// Methods describes the methods that Settings.Method may name, the default first.
func Methods() []analysis.MethodInfo { return pipeline.Methods() }

func (o Options) setup(m *model.Model) (setup method.Setup, err error) {
	switch {
	case m == nil:
		return setup, errNoModel
	case o.Model != "" || o.ModelFile != "":
		return setup, errors.New("the options name a model, which is the problem's to give: leave Model and ModelFile empty")
	case o.Workers < 0:
		return setup, fmt.Errorf("cannot work with %d workers: ask for 1 or more, or 0 for every processor", o.Workers)
	}
	setup.Settings = o.Settings
	setup.Settings.Seed = cmp.Or(o.Seed, analysis.DefaultSeed)
	setup.Env = method.Environment{Executor: job.Local{Workers: o.Workers}, Pretrained: pretrained.Read, Progress: o.Progress, Previews: o.Previews}
	if o.Store != nil {
		setup.Env = setup.Env.KeepingIn(o.Store)
	}
	if setup.Model, err = pipeline.Adjust(m, o.Settings); err != nil {
		return setup, err
	}
	return setup, checkModel(setup.Model, o.Store != nil)
}
