package pipeline

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/dire-go/dire/internal/job"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/internal/pipeline/checks"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// The default and the limits of a calibration's tasks.
const (
	DefaultTasks = 500
	// FewTasks is the default where each task is an inference of its own.
	FewTasks = 100
	MinTasks = 20
	MaxTasks = 10_000
)

const (
	calibrationKind    = "calibration"
	calibrationVersion = 1
	// calibrationEdition is part of the keys. It changes when stored calibrations no longer speak for the method.
	calibrationEdition = "0.1.0"
)

// CalibrationOptions say what to calibrate on. A zero field takes its default.
type CalibrationOptions struct {
	Tasks int
	// Rows is the length of the series; by default the model's usual one.
	Rows int
	// Like, if set, takes the place of Rows: each task is a set of series with these designs, inferred together.
	Like []series.Series
	// Model, if set, is open already and takes the place of the settings' own.
	Model *model.Model
	// Recompute ignores a stored calibration, but not stored fits.
	Recompute bool
	// Expect, if set, is told early, and once, when the tasks will take minutes or more.
	Expect func(left time.Duration)
}

// A calibrator infers the posteriors of series whose θ is known.
type calibrator struct {
	*Session
	CalibrationOptions
	// env is the caller's; the session's own hands its progress to relay.
	env    Environment
	shared bool
	// done counts the tasks that have ended.
	done int
	pace pace
}

func newCalibrator(env Environment, settings analysis.Settings, o CalibrationOptions) (_ *calibrator, err error) {
	c := &calibrator{env: env.Complete()}
	env.Progress, env.Previews = c.relay, false
	if env.Store != nil {
		env.Store = withoutFits{env.Store} // the tasks' fits serve no other series
	}
	// The exact method would hide a weak DIRE, so it is calibrated only by name.
	if settings.MethodName() == analysis.Verified {
		settings.Method = analysis.LFIRE
	}
	setup := method.Setup{Model: o.Model, Settings: settings, Env: env, Bare: true}
	if setup.Model == nil {
		if setup.Model, err = openIn(env, settings); err != nil {
			return nil, err
		}
	}
	s, err := NewSessionOf(setup)
	if err != nil {
		return nil, err
	}
	if o.Like != nil {
		if err := s.Serves(o.Like...); err != nil {
			return nil, err
		}
		o.Rows = o.Like[0].Rows()
	}
	if !s.SharesFits() {
		o.Tasks = cmp.Or(o.Tasks, FewTasks)
	}
	o.Tasks, o.Rows = cmp.Or(o.Tasks, DefaultTasks), cmp.Or(o.Rows, s.Model.Rows)
	if o.Tasks < MinTasks || o.Tasks > MaxTasks {
		return nil, fmt.Errorf("cannot calibrate on %d tasks: ask for %d to %d", o.Tasks, MinTasks, MaxTasks)
	}
	if o.Rows < 1 || o.Rows > model.MaxRows {
		return nil, fmt.Errorf("cannot calibrate on series of %d rows: ask for 1 to %d", o.Rows, model.MaxRows)
	}
	if o.Like == nil {
		if o.Like, err = usualSeries(s.Model, o.Rows); err != nil {
			return nil, err
		}
	}
	c.Session, c.CalibrationOptions, c.shared, c.pace = s, o, s.SharesFits(), pace{tasks: o.Tasks, tell: o.Expect}
	return c, nil
}

// withoutFits is the store that keeps no new fits.
type withoutFits struct{ Store }

func (w withoutFits) Save(key string, data []byte) error {
	if strings.HasSuffix(key, ".fits") {
		return nil
	}
	return w.Store.Save(key, data)
}

// relay passes on the progress of the first task, which may take minutes. That of the others is noise.
func (c *calibrator) relay(p analysis.Progress) {
	if c.done == 0 {
		c.env.Progress(p)
	}
	// Where tasks share fits, the first makes most of them and says nothing of the others' pace.
	if !c.shared && (p.Stage == analysis.Fitting || p.Stage == analysis.Sampling) {
		c.pace.reach(float64(c.done)+float64(p.Done)/float64(max(p.Total, 1)), time.Now())
	}
}

// StoredCalibration returns the calibration that ships with the settings or was
// computed for them earlier, or else nil.
func StoredCalibration(env Environment, settings analysis.Settings, o CalibrationOptions) (*diagnose.Calibration, error) {
	c, err := newCalibrator(env, settings, o)
	if err != nil {
		return nil, err
	}
	return c.stored()
}

// Calibrate runs simulation-based calibration, unless there is a stored one, and
// offers it to the environment's Store.
func Calibrate(ctx context.Context, env Environment, settings analysis.Settings, o CalibrationOptions) (*diagnose.Calibration, error) {
	c, err := newCalibrator(env, settings, o)
	if err != nil {
		return nil, err
	}
	if !o.Recompute && !settings.Fresh {
		if stored, err := c.stored(); stored != nil || err != nil {
			return stored, err
		}
	}
	values, err := c.runTasks(ctx)
	if err != nil {
		return nil, err
	}
	key, err := c.key() // only now is there sure to be a network
	if err != nil {
		return nil, err
	}
	data, err := envelope.Seal(calibrationKind, calibrationVersion, c.Session.Model.ParameterNames(), values)
	if err != nil {
		return nil, err
	}
	_ = env.PretrainedFirst().Save(key, data) // losing it only costs time
	return c.read(data)
}

// key covers all that a calibration depends on, so that none outlives its network.
func (c *calibrator) key() (string, error) {
	recipe, err := job.Model{Model: c.Session.Model}.GobEncode()
	if err != nil {
		return "", err
	}
	var weights []byte
	n, err := networks.Find(c.Setup, series.Design{Rows: c.Rows})
	if err == nil {
		weights, err = n.MarshalBinary()
	}
	if err != nil && !errors.Is(err, ErrNoNetwork) {
		return "", err
	}
	s := c.Settings
	if n != nil && s.Summary == "" {
		s.Summary = n.Kind
	}
	identity := fmt.Appendln(append(recipe, weights...), calibrationEdition, s.Key(analysis.Calibrations), c.Tasks, c.Rows)
	// One series with nothing but a length has the key that it has always had.
	for _, like := range c.Like {
		if d := c.Session.Model.DesignOf(like); len(c.Like) > 1 || !reflect.DeepEqual(d, series.Design{Rows: d.Rows}) {
			identity = fmt.Appendln(identity, d)
		}
	}
	return fmt.Sprintf("%.16x.%s", sha256.Sum256(identity), calibrationKind), nil
}

func (c *calibrator) stored() (*diagnose.Calibration, error) {
	key, err := c.key()
	if err != nil {
		return nil, err
	}
	var calibration *diagnose.Calibration
	if data, ok := c.env.PretrainedFirst().Load(key); ok {
		calibration, _ = c.read(data) // a damaged one is computed again
	}
	return calibration, nil
}

// runTasks returns the truths, means and ranks of one task after another.
func (c *calibrator) runTasks(ctx context.Context) (values envelope.Floats, err error) {
	const refusedOneIn = 10 // the most tasks that may have no answer
	random, refused := k.Rand(k.Key(c.Settings.Seed, "calibration's ties", 0)), 0
	err = eachTaskLike(c.Session.Model, c.Like, c.Tasks, k.Key(c.Settings.Seed, "calibration", 0), func(truth []float64, simulated []series.Series) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		run, err := c.Estimate(ctx, simulated...)
		if err != nil {
			// Leaving a task out for what its series is like biases no rank.
			if refused++; ctx.Err() == nil && refused <= c.Tasks/refusedOneIn {
				c.done++
				return nil
			}
			return fmt.Errorf("the series simulated at θ = %.4g: %w", truth, err)
		}
		task := diagnose.NewTask(&run.Result.Posterior, truth, random)
		for i, p := range c.Session.Model.Parameters {
			if p.Prior.Whole() { // a whole number stands for the unit around it
				task.Ranks[i] = run.Result.CDF(i, truth[i]+random.Float64()-0.5)
			}
		}
		for _, v := range slices.Concat(task.Truths, task.Means, task.Ranks) {
			values = append(values, float32(v))
		}
		c.done++
		c.env.Progress(analysis.Progress{Stage: analysis.Checking, Done: c.done, Total: c.Tasks})
		c.pace.reach(float64(c.done), time.Now())
		return nil
	})
	return values, err
}

// read opens a calibration, and says how many of the tasks that were asked for it lacks.
func (c *calibrator) read(data []byte) (*diagnose.Calibration, error) {
	calibration, err := readCalibration(data)
	if err == nil && calibration.Tasks < c.Tasks {
		calibration.Verdict += fmt.Sprintf(" The method gave no posterior for %d of the %d series, which are left out.", c.Tasks-calibration.Tasks, c.Tasks)
	}
	return calibration, err
}

func readCalibration(data []byte) (*diagnose.Calibration, error) {
	names, values, err := envelope.Open[[]string](calibrationKind, calibrationVersion, data)
	if err != nil {
		return nil, err
	}
	wide := make([]float64, len(values))
	for i, v := range values {
		wide[i] = float64(v)
	}
	checks.Shorten(wide)
	var tasks []diagnose.Task
	for d := len(names); d > 0 && len(wide) >= 3*d; wide = wide[3*d:] {
		tasks = append(tasks, diagnose.Task{Truths: wide[:d], Means: wide[d : 2*d], Ranks: wide[2*d : 3*d]})
	}
	return diagnose.Calibrate(names, tasks)
}
