// Package model says what a model is, a prior with a stochastic simulator, and
// holds the five built-in ones.
package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/series"
)

// The limits of every model.
const (
	ParameterLimit = 32
	MaxColumns     = 64
	MaxRows        = 10_000
)

// MaxParameters is a number of parameters that every model may have.
//
// Deprecated: the limit is ParameterLimit.
const MaxParameters = 8

// A Model is a prior and a simulator. Treat it as read-only: With makes changed copies.
type Model struct {
	// Name identifies the model. Title, About and Equations describe it to users.
	Name, Title, About string
	Equations          []string
	// Source tells versions of a model apart, so that one's networks and fits
	// are never used for another. For a model file it is the text.
	Source string
	// Structure, if set, takes the place of Name and Source in Kin and Identity.
	// It tells simulators apart, and nothing else.
	Structure string
	// Warnings are sentences about what is allowed but probably not meant.
	Warnings []string

	Parameters []Parameter
	Constants  []Constant
	// PriorsFor, if set, returns the priors that go with some constants.
	PriorsFor func(constants []float64) ([]Prior, error)
	// Allows, if set, confines the prior to the θ for which it is true.
	Allows func(theta, constants []float64) bool

	Columns []string
	// Rows is the usual length of a series.
	Rows int
	// Counts: values are whole and not negative. ZeroMean: they vary around
	// zero. Ring: the columns lie on a ring and obey the same equation.
	Counts, ZeroMean, Ring bool

	// Inputs names the data columns that drive the model.
	Inputs []string
	// Time, if set, names the data column from which the model takes its times.
	Time string
	// Given is the number of first rows that are taken as known. Simulations repeat them.
	Given int
	// Sample, if set, returns the times, inputs and given rows to use where there is no series.
	Sample func(rows int) series.Design
	// Follows, if set, reports a design that is sound but that this model cannot simulate.
	Follows func(constants []float64, design series.Design) error
	// Derived names the quantities that Derive computes from θ.
	Derived []string
	Derive  func(theta, constants []float64) []float64

	// NewProcess, if set, returns the model in the form that can be stopped at a
	// row and weighed against it, or says why it has none.
	NewProcess func(constants []float64, design series.Design) (Process, error)
	// NewSimulator returns a simulator for one goroutine.
	NewSimulator func(constants []float64) Simulator
	// Unit, if set, returns the factor by which the constants scale the series.
	// Networks divide by it, and so serve any value of such a constant.
	Unit func(constants []float64) float64
	// LogLikelihood, if set, is exact for a one-column series, or NaN for a
	// pattern of gaps that it cannot handle. It serves scores and overlays only.
	LogLikelihood func(theta, constants, series []float64) float64
}

// A Parameter is one unknown of a model.
type Parameter struct {
	Name, About string
	Prior       Prior
	// Example is this parameter's part of a typical θ.
	Example float64
}

// A Constant is one known quantity of a model.
type Constant struct {
	Name, About string
	Value       float64
	// Min and Max bound Value, unless they are equal.
	Min, Max float64
	Whole    bool
	// Idle is set if no simulation depends on the constant.
	Idle bool
}

// BuiltIn returns the built-in models.
func BuiltIn() []*Model { return []*Model{arch(), ma2(), lotkaVolterra(), ricker(), lorenz()} }

// Named returns a built-in model.
func Named(name string) (*Model, error) {
	var names []string
	for _, m := range BuiltIn() {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return nil, fmt.Errorf("unknown model %q: choose one of %s, or give a model file", name, strings.Join(names, ", "))
}

// ParameterNames returns the parameters' names in order.
func (m *Model) ParameterNames() []string {
	names := make([]string, len(m.Parameters))
	for i, p := range m.Parameters {
		names[i] = p.Name
	}
	return names
}

// ConstantValues returns the constants' values in order.
func (m *Model) ConstantValues() []float64 {
	values := make([]float64, len(m.Constants))
	for i, c := range m.Constants {
		values[i] = c.Value
	}
	return values
}

// With returns a copy with some priors and constants replaced. Other priors
// follow the constants, and the example moves if it must.
func (m *Model) With(priors map[string]Prior, constants map[string]float64) (*Model, error) {
	changed := *m
	changed.Parameters, changed.Constants = slices.Clone(m.Parameters), slices.Clone(m.Constants)
	for _, name := range slices.Sorted(maps.Keys(constants)) {
		i := slices.IndexFunc(m.Constants, func(c Constant) bool { return c.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("%s has no constant %q: it has %s", m.Name, name, m.constantNames())
		}
		changed.Constants[i].Value = constants[name]
	}
	if err := changed.followConstants(m); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(priors)) {
		i := slices.Index(m.ParameterNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("%s has no parameter %q: it has %s", m.Name, name, strings.Join(m.ParameterNames(), ", "))
		}
		changed.Parameters[i].Prior = priors[name]
	}
	if err := changed.Check(); err != nil {
		return nil, err
	}
	changed.mendExample()
	return &changed, nil
}

// followConstants renews the priors that still are what the constants before made them.
func (m *Model) followConstants(before *Model) error {
	if m.PriorsFor == nil {
		return nil
	}
	old, err := m.PriorsFor(before.ConstantValues())
	if err != nil {
		return err
	}
	renewed, err := m.PriorsFor(m.ConstantValues())
	for i, prior := range renewed {
		if m.Parameters[i].Prior == old[i] {
			m.Parameters[i].Prior = prior
		}
	}
	return err
}

func (m *Model) constantNames() string {
	if len(m.Constants) == 0 {
		return "none"
	}
	var names []string
	for _, c := range m.Constants {
		names = append(names, c.Name)
	}
	return strings.Join(names, ", ")
}

// Check reports what keeps a model from being used.
func (m *Model) Check() error {
	switch {
	case len(m.Parameters) < 1 || len(m.Parameters) > ParameterLimit:
		return fmt.Errorf("%s has %d parameters: give it 1 to %d", m.Name, len(m.Parameters), ParameterLimit)
	case len(m.Columns) < 1 || len(m.Columns) > MaxColumns:
		return fmt.Errorf("%s has %d columns: give it 1 to %d", m.Name, len(m.Columns), MaxColumns)
	case m.NewSimulator == nil:
		return fmt.Errorf("%s has no simulator", m.Name)
	}
	for _, p := range m.Parameters {
		if err := p.Prior.Check(); err != nil {
			return fmt.Errorf("prior of %s: %w", p.Name, err)
		}
	}
	for _, c := range m.Constants {
		switch {
		case math.IsNaN(c.Value) || math.IsInf(c.Value, 0):
			return fmt.Errorf("constant %s is %v: give a finite number", c.Name, c.Value)
		case c.Min != c.Max && (c.Value < c.Min || c.Value > c.Max):
			return fmt.Errorf("constant %s is %v: give a value from %v to %v", c.Name, c.Value, c.Min, c.Max)
		case c.Whole && c.Value != math.Trunc(c.Value):
			return fmt.Errorf("constant %s is %v: give a whole number", c.Name, c.Value)
		}
	}
	return m.checkRoom()
}
