// Package modelfile turns a model file, YAML with mathematical expressions,
// into a model whose simulator works on whole batches. A file can compute and
// nothing else. docs/models.md is the language's reference.
package modelfile

import (
	"errors"

	"github.com/dire-go/dire/pkg/model"
)

// MaxBytes is the size of the largest model file.
const MaxBytes = 32 << 10

// The other limits of a model file.
const (
	maxNameLength  = 64
	maxEntries     = 64  // in any one section
	maxElements    = 256 // in any one section, with its vectors spelt out
	maxRows        = model.MaxRows
	maxOccurrences = 100_000 // of `events` in a series
	maxNesting     = 32      // of brackets in an expression
	maxDepth       = 400
	maxOperations  = 10_000
	maxLag         = 255
	maxSubsteps    = 1000
	usualEvents    = 100_000
	maxEvents      = 1_000_000
	// maxWork counts operations for one series.
	maxWork = 50_000_000
)

// ErrNoSimulator is what simulating returns for a file that gives only priors and columns.
var ErrNoSimulator = errors.New("this model file gives only priors and columns: write its dynamics and `observe` in place of `columns`, or name a program with --simulator on the command line")

// Parse checks and compiles a model file. Its error is an *Error.
func Parse(text string) (*model.Model, error) {
	m, err := parse(text)
	if mistake := new(Error); errors.As(err, &mistake) && len(text) <= MaxBytes {
		return nil, correctHabit(mistake, linesOf(text))
	}
	return m, err
}

func parse(text string) (m *model.Model, err error) {
	defer catch(&err)
	f := readFile(text)
	m = &model.Model{
		Name: f.name, Title: f.title, About: f.about, Equations: f.equations, Source: text,
		Constants: f.constantValues(), Columns: f.columnNames(), Rows: f.usualRows(), Time: f.timeColumn, Given: f.givenRows(),
		Inputs: namesOf(f.inputs), Derived: namesOf(f.derived), NewSimulator: f.newSimulator,
	}
	f.setParameters(m)
	m.Allows, m.Derive = f.compileConstraints(), f.compileDerived()
	f.setSample(m)
	if len(f.observe) > 0 {
		s := f.compile(m.ConstantValues())
		if err := s.plan(m.SampleDesign(m.Rows)); err != nil {
			return nil, err
		}
		m.Follows, m.NewProcess = f.follows, f.processMaker()
		m.Counts, m.ZeroMean = s.observesOnly(isCount), s.observesOnly(isCentred)
	}
	if f.values != "" {
		m.Counts, m.ZeroMean = f.values == "counts", f.values == "zero-mean"
	}
	if err := m.Check(); err != nil {
		f.keys["constraints"].fail("", "%v", err) // all else has been checked
	}
	f.setExample(m)
	f.setStructure(m)
	m.Warnings = f.warnings()
	return m, nil
}

// newSimulator compiles the file for these constants. Where they make no sense
// in it, the simulator reports that.
func (f *file) newSimulator(constants []float64) model.Simulator {
	s, err := f.tryCompile(constants)
	if err != nil {
		return func(*model.Batch) error { return err }
	}
	return s.run
}

func (f *file) tryCompile(constants []float64) (s *simulator, err error) {
	if len(f.observe) == 0 {
		return nil, ErrNoSimulator
	}
	defer catch(&err)
	return f.compile(constants), nil
}
