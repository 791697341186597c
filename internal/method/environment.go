package method

import (
	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
)

// An Environment is where a run happens. Nothing in it changes a result, except
// that Enough cuts a training short.
type Environment struct {
	// Executor runs the jobs; by default goroutines do.
	Executor job.Executor
	// Near, if set, runs the jobs that hold observed values when the user has not asked for them by name.
	// It keeps the data off a queue.
	Near job.Executor
	// Store, if set, keeps fits and trained networks.
	Store Store
	// Checkpoints, if set, keeps a training's state under its network's key, so that an interrupted one resumes.
	Checkpoints Store
	// Pretrained, if set, returns a file of pretrained/, or fs.ErrNotExist.
	Pretrained func(name string) ([]byte, error)
	// Progress, if set, is told of the work, with previews if Previews is set.
	Progress func(analysis.Progress)
	Previews bool
	// Enough, once closed, ends a training with the network so far.
	Enough <-chan struct{}
	// Adapt, if set, replaces the model, as when an external simulator is attached.
	Adapt func(*model.Model) (*model.Model, error)
}

// Complete fills in the defaults.
func (env Environment) Complete() Environment {
	if env.Executor == nil {
		env.Executor = job.Local{}
	}
	if env.Near == nil {
		env.Near = env.Executor
	}
	if env.Progress == nil {
		env.Progress, env.Previews = func(analysis.Progress) {}, false
	}
	return env
}
