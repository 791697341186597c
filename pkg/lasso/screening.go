package lasso

import (
	"cmp"
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
)

const (
	// A column is a candidate once its slope is this close to its penalty.
	candidateShare = 0.9
	// Correlated columns become candidates in crowds; a few at a time are enough.
	maxCandidates = 48
	maxScreenings = 20
)

// advanceScreened solves each fit on the columns that it uses and a few
// candidates, then checks all columns, until none that was left out is wanted.
func (s *solver) advanceScreened(lambda float64) (unconverged int) {
	for pending, round := slices.Clone(s.fits), 0; len(pending) > 0; round++ {
		if round == maxScreenings {
			return unconverged + len(pending)
		}
		s.screened = k.Resize(s.screened, len(s.misses))
		for i, f := range pending {
			if !s.newtonOn(f.workingSet(lambda), f, lambda) {
				unconverged++
			}
			// Only the working set's columns have coefficients, so it gives the misses.
			s.predict(design{s.gathered, len(f.columns)}, f.part, 0, 1)
			for b := range s.blocks {
				s.screened[b*len(pending)+i] = s.misses[b]
			}
		}
		s.misses, s.screened = s.screened, s.misses
		s.slopes(s.design, pending)
		pending = slices.DeleteFunc(pending, func(f *fit) bool { return !f.wantsMore(lambda) })
	}
	return unconverged
}

func (f *fit) pull(j int, lambda float64) float64 {
	return math.Abs(f.gradient[j]) / (lambda * f.penalty[j])
}

func (f *fit) workingSet(lambda float64) []int {
	used, candidates := []int{0}, []int(nil)
	for j := 1; j < len(f.beta); j++ {
		if f.beta[j] != 0 {
			used = append(used, j)
		} else if f.pull(j, lambda) > candidateShare {
			candidates = append(candidates, j)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(f.pull(b, lambda), f.pull(a, lambda)) })
	return append(used, candidates[:min(len(candidates), maxCandidates)]...)
}

func (f *fit) wantsMore(lambda float64) bool {
	for j := 1; j < len(f.beta); j++ {
		if f.pull(j, lambda) > 1.002 && !slices.Contains(f.columns, j) {
			return true
		}
	}
	return false
}

// newtonOn solves a fit with all but the given columns held at zero.
func (s *solver) newtonOn(columns []int, f *fit, lambda float64) bool {
	f.columns = columns
	f.part = &fit{point: newPoint(len(columns)), step: make([]float64, len(columns)), from: f.from, to: f.to, rows: f.rows, tolerance: f.tolerance}
	for at, j := range columns {
		f.part.beta[at], f.part.penalty = f.beta[j], append(f.part.penalty, f.penalty[j])
	}
	d := s.gather(columns, 0, s.blocks)
	s.pass(d, f.part)
	converged := s.newton(d, f.part, nil, &s.own, lambda)
	for at, j := range columns {
		f.beta[j] = f.part.beta[at]
	}
	return converged
}

// gather returns a design of some columns, valid for the blocks [from, to) until the next call.
func (s *solver) gather(columns []int, from, to int) design {
	s.gathered = k.Resize(s.gathered, s.blocks*len(columns))
	for b := from; b < to; b++ {
		for at, j := range columns {
			s.gathered[b*len(columns)+at] = s.rows[b*s.width+j]
		}
	}
	return design{s.gathered, len(columns)}
}
