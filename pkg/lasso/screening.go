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
		tried := make(map[*fit][]int, len(pending))
		for _, f := range pending {
			tried[f] = f.workingSet(lambda)
			if !s.newtonOn(tried[f], f, lambda) {
				unconverged++
			}
		}
		s.pass(s.design, pending...)
		pending = slices.DeleteFunc(pending, func(f *fit) bool { return !f.wantsMore(tried[f], lambda) })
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

func (f *fit) wantsMore(tried []int, lambda float64) bool {
	for j := 1; j < len(f.beta); j++ {
		if f.pull(j, lambda) > 1.002 && !slices.Contains(tried, j) {
			return true
		}
	}
	return false
}

// newtonOn solves a fit with all but the given columns held at zero.
func (s *solver) newtonOn(columns []int, f *fit, lambda float64) bool {
	width := len(columns)
	s.gathered = k.Resize(s.gathered, s.blocks*width)
	part := &fit{gradient: make([]float64, width), from: f.from, to: f.to, tolerance: f.tolerance}
	for at, j := range columns {
		part.beta, part.penalty = append(part.beta, f.beta[j]), append(part.penalty, f.penalty[j])
		for b := range s.blocks {
			s.gathered[b*width+at] = s.rows[b*s.width+j]
		}
	}
	converged := s.newton(design{s.gathered, width}, part, lambda)
	for at, j := range columns {
		f.beta[j] = part.beta[at]
	}
	return converged
}
