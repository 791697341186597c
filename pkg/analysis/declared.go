package analysis

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Stored is a kind of result that is kept between runs.
type Stored string

// The kinds of stored results.
const (
	Fits         Stored = "fits" // with the networks of their rounds
	Calibrations Stored = "calibrations"
)

// A Form is the kind of value that a setting takes.
type Form string

// The forms of settings.
const (
	Count  Form = "count"  // a whole number from Least to Most
	Choice Form = "choice" // a name from a list of the model's Description
	Number Form = "number" // any whole number that is not negative
	Switch Form = "switch" // on or off
)

// A Setting declares a field of Settings. The page, the command line, the
// server and the report all take its name, limits and default from here.
type Setting struct {
	// Flag is its name on the command line, and Label its name for people.
	Flag, Label string
	About       string
	Form        Form
	// Least and Most bound a Count.
	Least, Most int
	// Default says what is used when it is left out.
	Default string
	// Shapes lists the stored results that depend on it.
	Shapes []Stored

	// Exactly one of these points at its field.
	count  func(*Settings) *int
	choice func(*Settings) *string
	number func(*Settings) *uint64
	on     func(*Settings) *bool
	// alwaysInKeys marks the settings that released keys spell out even when they are left out.
	alwaysInKeys bool
}

// Declared returns every setting besides the model, its priors and constants, and the network file.
// Their order is part of the keys of stored results, so a new one goes last.
func Declared() []Setting { return slices.Clone(declared) }

var declared = []Setting{{
	Flag: "method", Label: "Method", About: "How the posterior is found.", Form: Choice, Default: Verified,
	Shapes: []Stored{Calibrations}, alwaysInKeys: true, choice: func(s *Settings) *string { return &s.Method },
}, {
	Flag: "summary", Label: "Summary", About: "The few numbers that a series is boiled down to.", Form: Choice, Default: "automatic",
	Shapes: []Stored{Fits, Calibrations}, alwaysInKeys: true, choice: func(s *Settings) *string { return &s.Summary },
}, {
	Flag: "grid", Label: "Grid", About: "Fits on the paper's plain grid with this many points a side, not where the posterior lies.",
	Form: Count, Least: 2, Most: 100_000, Default: "automatic",
	Shapes: []Stored{Fits, Calibrations}, alwaysInKeys: true, count: func(s *Settings) *int { return &s.Grid },
}, {
	Flag: "simulations", Label: "Simulations", About: "Series simulated for each fit. More give less noise.",
	Form: Count, Least: 100, Most: 100_000, Default: "1000",
	Shapes: []Stored{Fits, Calibrations}, alwaysInKeys: true, count: func(s *Settings) *int { return &s.Simulations },
}, {
	Flag: "seed", Label: "Seed", About: "One seed always gives one result.", Form: Number, Default: strconv.Itoa(DefaultSeed),
	Shapes: []Stored{Fits, Calibrations}, alwaysInKeys: true, number: func(s *Settings) *uint64 { return &s.Seed },
}, {
	Flag: "fresh", Label: "Fit afresh", About: "Ignores stored fits.", Form: Switch, Default: "off",
	Shapes: []Stored{Calibrations}, alwaysInKeys: true, on: func(s *Settings) *bool { return &s.Fresh },
}, {
	Flag: "training-steps", Label: "Training steps", About: "Steps of training in each round. A built-in model then trains its first network anew.",
	Form: Count, Least: 1, Most: 2_000_000, Default: "automatic",
	Shapes: []Stored{Fits, Calibrations}, count: func(s *Settings) *int { return &s.TrainingSteps },
}, {
	Flag: "budget", Label: "Budget", About: "Simulations in all, at most: for training, fits and checks.",
	Form: Count, Least: 1000, Most: math.MaxInt32, Default: "no limit",
	Shapes: []Stored{Fits, Calibrations}, count: func(s *Settings) *int { return &s.Budget },
}, {
	Flag: "horizon", Label: "Horizon", About: "Rows to forecast.",
	Form: Count, Least: 1, Most: 1000, Default: "a fifth of the series", count: func(s *Settings) *int { return &s.Horizon },
}}

// Text returns the setting's value as a flag takes it, or "" where it is left out.
func (d Setting) Text(s Settings) string {
	switch text := d.spelt(s); {
	case d.Form == Count && text == "0", d.Form == Switch && text == "false":
		return ""
	default:
		return text
	}
}

func (d Setting) spelt(s Settings) string {
	switch d.Form {
	case Count:
		return strconv.Itoa(*d.count(&s))
	case Choice:
		return *d.choice(&s)
	case Number:
		return strconv.FormatUint(*d.number(&s), 10)
	default:
		return strconv.FormatBool(*d.on(&s))
	}
}

// Set reads what Text writes. It leaves the settings alone when it refuses the value.
func (d Setting) Set(s *Settings, text string) (err error) {
	changed, text := *s, strings.TrimSpace(text)
	switch d.Form {
	case Count:
		if *d.count(&changed) = 0; text != "" {
			*d.count(&changed), err = strconv.Atoi(text)
		}
		if err != nil {
			return d.outOfRange(strconv.Quote(text))
		}
	case Choice:
		*d.choice(&changed) = text
	case Number:
		if *d.number(&changed), err = strconv.ParseUint(text, 0, 64); err != nil {
			return fmt.Errorf("the %s cannot be %q: give a whole number that is not negative", strings.ToLower(d.Label), text)
		}
	default:
		if *d.on(&changed), err = strconv.ParseBool(text); err != nil && text != "" {
			return fmt.Errorf("%s cannot be %q: give true or false", d.Flag, text)
		}
	}
	if err = d.check(changed); err == nil {
		*s = changed
	}
	return err
}

func (d Setting) check(s Settings) error {
	if d.Form != Count {
		return nil
	}
	if count := *d.count(&s); count != 0 && (count < d.Least || count > d.Most) {
		return d.outOfRange(strconv.Itoa(count))
	}
	return nil
}

func (d Setting) outOfRange(value string) error {
	return fmt.Errorf("the %s cannot be %s: ask for %d to %d", strings.ToLower(d.Label), value, d.Least, d.Most)
}

// Check reports the first setting that is beyond its limits.
func (s Settings) Check() error {
	for _, d := range declared {
		if err := d.check(s); err != nil {
			return err
		}
	}
	return nil
}

// Key spells out the settings that a kind of stored result depends on. One that
// is left out does not show, so that declaring another moves no key.
func (s Settings) Key(kind Stored) string {
	var parts []string
	for _, d := range declared {
		switch {
		case !slices.Contains(d.Shapes, kind):
		case d.alwaysInKeys:
			parts = append(parts, d.spelt(s))
		case d.Text(s) != "":
			parts = append(parts, d.Flag+"="+d.Text(s))
		}
	}
	return strings.Join(parts, " ")
}
