package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Prior is the distribution of one parameter.
type Prior struct {
	Family Family
	// A, B and C are the family's arguments, in the order that Family.Arguments names them.
	A, B float64
	C    float64 `json:",omitzero"`
	// Low and High, unless equal, truncate the distribution. Truncated sets them.
	Low  float64 `json:",omitzero"`
	High float64 `json:",omitzero"`
}

// Truncated returns the prior confined to the values from low to high, which may be infinite.
func (p Prior) Truncated(low, high float64) (Prior, error) {
	from, to := p.Support()
	if low, high = max(low, from), min(high, to); p.Whole() {
		low, high = math.Ceil(low), math.Floor(high)
	}
	switch {
	case !(low < high):
		return p, fmt.Errorf("the truncation leaves nothing of %v: give a low below the high, both within its reach", p)
	case p.Bounded():
		p.A, p.B = low, high
	case low > from || high < to:
		// JSON has no infinity.
		p.Low, p.High = max(low, -math.MaxFloat64), min(high, math.MaxFloat64)
	}
	return p, p.Check()
}

func (p Prior) truncated() bool { return p.Low != p.High }

// Whole tells whether the prior gives whole numbers only.
func (p Prior) Whole() bool { return p.Family == Integer }

// Bounded tells whether A and B are the prior's bounds.
func (p Prior) Bounded() bool { return p.Family == Uniform || p.Family == LogUniform || p.Whole() }

// Support returns the prior's bounds, which may be infinite.
func (p Prior) Support() (low, high float64) {
	switch p.Family {
	case Uniform, LogUniform, Integer:
		return p.A, p.B
	case Normal, Cauchy, StudentT, Laplace:
		low, high = math.Inf(-1), math.Inf(1)
	case Beta:
		low, high = 0, 1
	default:
		low, high = 0, math.Inf(1)
	}
	if p.truncated() && p.Low > -math.MaxFloat64 {
		low = max(low, p.Low)
	}
	if p.truncated() && p.High < math.MaxFloat64 {
		high = min(high, p.High)
	}
	return low, high
}

// Range returns the ends of a grid or an axis: the bounds of a uniform,
// log-uniform or integer prior, and the central 99.8% of any other.
func (p Prior) Range() (low, high float64) {
	if p.Bounded() {
		return p.A, p.B
	}
	return p.Quantile(0.001), p.Quantile(0.999)
}

// Typical returns a value to simulate with: the median, or for a prior so vague
// that its median is absurd, the value at which its logarithm or logit is densest.
func (p Prior) Typical() float64 {
	low, high := p.Support()
	switch {
	case p.Family == Gamma && p.A < 0.1:
		return min(max(p.A/p.B, low), high)
	case p.Family == Beta && min(p.A, p.B) < 0.1:
		return min(max(p.A/(p.A+p.B), low), high)
	case p.Family == InverseGamma && p.A < 0.1:
		return min(max(p.B/p.A, low), high)
	}
	return p.Quantile(0.5)
}

// String writes the prior as a model file does.
func (p Prior) String() string {
	all := [...]float64{p.A, p.B, p.C}
	count := len(p.Family.Arguments())
	if count == 0 {
		count = 2
	}
	text := fmt.Sprintf("%s(%s)", p.Family, spell(all[:count]...))
	if p.truncated() {
		return fmt.Sprintf("truncated(%s, %s)", text, spell(p.Support()))
	}
	return text
}

// spell lists numbers with six digits, unless that would round one that was typed or make two alike.
func spell(numbers ...float64) string {
	rounded := func(x float64, digits int) float64 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		return x
	}
	exact := slices.ContainsFunc(numbers, func(x float64) bool {
		return x == rounded(x, 12) && x != rounded(x, 6) ||
			slices.ContainsFunc(numbers, func(y float64) bool { return x != y && rounded(x, 6) == rounded(y, 6) })
	})
	words := make([]string, len(numbers))
	for i, x := range numbers {
		switch size := math.Abs(x); {
		case math.IsInf(x, 0):
			words[i] = strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
		case !exact:
			words[i] = strconv.FormatFloat(x, 'g', 6, 64)
		case size >= 1e-4 && size < 1e15:
			words[i] = strconv.FormatFloat(x, 'f', -1, 64)
		default:
			words[i] = strconv.FormatFloat(x, 'g', -1, 64)
		}
	}
	return strings.Join(words, ", ")
}

// Check reports arguments that make no distribution.
func (p Prior) Check() error {
	if p.Family.Arguments() == nil {
		return fmt.Errorf("unknown prior %q: use one of %s", p.Family, strings.Trim(fmt.Sprint(Families()), "[]"))
	}
	if ok, need := p.meetsNeeds(); !ok || math.IsNaN(p.A+p.B+p.C) || math.IsInf(p.A+p.B+p.C, 0) {
		return fmt.Errorf("%v needs %s", p, need)
	}
	if low, high := p.Support(); p.truncated() && (p.Bounded() || !(p.Low < p.High && low < high && p.cut().mass > 1e-100)) {
		return fmt.Errorf("%v leaves nothing of the distribution: move the bounds to where it has mass", p)
	}
	low, high := p.Range()
	switch {
	case p.Bounded() && !p.Whole() && high-low <= 1e-6*math.Abs(low):
		return fmt.Errorf("%v is too narrow for the single precision of simulations, about seven digits: count from %s instead, in the data too", p, strconv.FormatFloat(low, 'f', -1, 64))
	case p.vague():
		low, high = 0, p.Typical()
	}
	if !(math.Abs(low) < 1e15 && math.Abs(high) < 1e15 && high-low > tiniest) {
		return fmt.Errorf("%v reaches beyond ±1e15 or has no width: change the units", p)
	}
	return nil
}

// vague tells whether the prior spans more powers of ten than any units would mend.
func (p Prior) vague() bool {
	return p.Family == Gamma && p.A < 0.05 || p.Family == Beta && min(p.A, p.B) < 0.05 || p.Family == InverseGamma && p.A < 0.5
}
