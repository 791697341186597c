package guide

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// Each function here scales one file of the gallery to a series.

const (
	uniform    = "uniform(%s, %s)"
	logUniform = "loguniform(%s, %s)"
	logNormal  = "lognormal(log(%s), %s)"
)

func sir(h shape) *draft {
	d := newDraft("sir", "It is a count that rises once and falls again, as the number of the sick does. Set N to the size of the group.", h.rows)
	// The gallery's rates suit an outbreak that stays over half its peak for five rows.
	pace := 5 / float64(len(slices.DeleteFunc(slices.Clone(h.values), func(x float64) bool { return x < h.most/2 })))
	d.prior("beta", uniform, 0.2*pace, 5*pace)
	d.prior("gamma", uniform, 0.05*pace, 2*pace)
	d.constant("N", significant(2.7*h.most, 2))
	if d.constant("I0", max(math.Round(h.values[0]/(1+2*pace)), 1)); h.most > 3000 {
		d.Text = strings.Replace(d.Text, "\ninterval:", "\nmethod: tau-leaping\ninterval:", 1)
	}
	return d.observes("B", h.name)
}

func seasonalSEIR(h shape, measures *shape) *draft {
	d := newDraft("seasonal-seir", "It is a count that comes in waves. The model takes a row for a week; set N to the size of the population.", h.rows)
	size := significant(max(200*h.most, 1000), 1)
	d.constant("N", size)
	d.constant("I0", math.Ceil(max(8*h.values[0], 1)))
	d.constant("imports", size/1e5)
	if d.drop("sample"); measures != nil {
		d.rename("measures", measures.name)
	} else {
		d.withoutIntervention()
	}
	return d.observes("cases", h.name)
}

func (d *draft) withoutIntervention() {
	d.drop("inputs")
	d.drop("derived")
	d.Text = strings.NewReplacer(" * (1 - effect * measures)", "", " with an intervention", "", ", and measures that cut transmission", "").Replace(d.Text)
	d.Text = strings.Join(slices.DeleteFunc(slices.Collect(strings.Lines(d.Text)), func(line string) bool {
		return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "  effect:")
	}), "")
}

func rickerCapacity(h shape) *draft {
	d := newDraft("ricker-capacity", "It is a count that varies around a level, as a census does.", h.rows)
	d.prior("K", logUniform, h.mean/3, h.mean*3)
	d.prior("sigma", uniform, 0.02, max(0.6, min(1.5*h.sd/h.mean, 2)))
	return d.observes("pop", h.name)
}

func weatherPopulation(h, weather shape) *draft {
	d := newDraft("weather-population", "It is a count, with a column that seems to be the weather.", h.rows)
	d.drop("sample")
	d.prior("K", logUniform, h.mean/3, h.mean*3)
	d.prior("effect", "normal(%s, %s)", 0, 0.3/weather.sd)
	if math.Abs(weather.mean) > weather.sd/2 {
		d.Text = strings.Replace(d.Text, "effect * weather", "effect * (weather - "+round(weather.mean)+")", 1)
	}
	d.rename("weather", weather.name)
	d.rename("pop", h.name)
	return d
}

func blowflies(h shape) *draft {
	d := newDraft("blowflies", "It is a count that overshoots in regular cycles.", h.rows)
	d.prior("N0", logUniform, h.mean/25, h.mean)
	d.constant("start", max(h.values[0], 1))
	d.constant("tau", min(max(math.Round(float64(h.rows)/float64(h.waves())/2.7), 1), 100))
	return d.observes("y", h.name)
}

func changePoint(h shape) *draft {
	d := newDraft("change-point", "It is a count whose level may have changed once.", h.rows)
	d.prior("last", "integer(%s, %s)", 1, float64(h.rows-1))
	d.prior("before", logUniform, h.mean/10, h.mean*10)
	d.prior("after", logUniform, h.mean/10, h.mean*10)
	return d.observes("count", h.name)
}

func predatorPrey(first, second shape) *draft {
	d := newDraft("predator-prey", "It has two positive columns. The one whose peaks come first is taken for the prey.", first.rows)
	predator, prey := first, second
	if first.leads(second) {
		// The columns keep the series' order.
		predator, prey = second, first
		before, columns, _ := strings.Cut(d.Text, "\nobserve:\n")
		lynx, hare, _ := strings.Cut(columns, "\n")
		d.Text = before + "\nobserve:\n" + hare + lynx + "\n"
	}
	// The gallery's rates suit a cycle of ten rows.
	rate := 7 * float64(max(prey.waves(), 1)) / float64(prey.rows)
	d.prior("alpha", logNormal, rate, 0.5)
	d.prior("beta", logNormal, rate/predator.mean, 0.6)
	d.prior("gamma", logNormal, rate, 0.5)
	d.prior("delta", logNormal, rate/prey.mean, 0.6)
	d.prior("hare0", logNormal, prey.values[0], 0.4)
	d.prior("lynx0", logNormal, predator.values[0], 0.4)
	return d.observes("lynx", predator.name).observes("hare", prey.name)
}

func growthCurve(h shape, time string) *draft {
	d := newDraft("growth-curve", "It grows manyfold and seldom falls.", h.rows)
	first, span := h.times[0], h.times[len(h.times)-1]-h.times[0]
	d.drop("sample")
	d.prior("limit", logUniform, h.most/2, h.most*5)
	d.prior("rate", logUniform, 1/span, 40/span)
	if d.prior("midpoint", uniform, -span/2, 1.5*span); first != 0 {
		d.Text = strings.Replace(d.Text, "(t - midpoint)", "(t - "+exactly(first)+" - midpoint)", 1)
		d.Text = strings.Replace(d.Text, "# the time at which", "# the time after "+exactly(first)+" at which", 1)
	}
	d.takesTime("day", time)
	return d.observes("size", h.name)
}

func drugKinetics(h, dose shape, time string) *draft {
	d := newDraft("drug-kinetics", "It has a column of doses. Each counts as given at its row, so the other rows must hold 0.", h.rows)
	span, volume := h.times[len(h.times)-1]-h.times[0], dose.most/h.most
	peak := min(max(h.times[floats.MaxIdx(h.values)]-h.times[0], span/100), span/6)
	d.drop("sample")
	d.prior("ka", logNormal, 3/peak, 1)
	d.prior("clearance", logNormal, 2.5*volume/span, 1)
	d.prior("volume", logNormal, volume, 0.8)
	d.prior("sigma", logUniform, h.most/300, h.most/3)
	if dose.least > 0 { // the dose is repeated in every row
		d.Why = "It has a column with the same dose in every row, which is taken as given once, at the first row."
		d.drop("events")
		d.Text = strings.Replace(d.Text, "  gut: 0", "  gut: dose", 1)
		_, d.Text, _ = strings.Cut(d.Text, "other rows.\n")
	}
	d.rename("dose", dose.name)
	d.takesTime("hours", time)
	return d.observes("conc", h.name)
}

func (d *draft) takesTime(old, name string) {
	if name != "" {
		d.Text = strings.Replace(d.Text, "\ntime: "+old, "\ntime: "+yamlText(name), 1)
	}
}

func volatilities(h shape, why string, transforms ...string) []*draft {
	garch, wandering, arch := newDraft("garch", why, h.rows), newDraft("stochastic-volatility", why, h.rows), newDraft("arch-mean-scale", why, h.rows)
	garch.prior("mu", uniform, -h.sd/2, h.sd/2)
	garch.prior("scale", logUniform, h.sd/3, h.sd*4)
	wandering.prior("mu", uniform, math.Round(2*math.Log(h.sd))-4, math.Round(2*math.Log(h.sd))+2)
	arch.prior("mu", uniform, -h.sd/2, h.sd/2)
	arch.prior("scale", logUniform, h.sd/10, h.sd*3)
	all := []*draft{garch, wandering, arch}
	for _, d := range all {
		d.observes("return", h.name).Transforms = transforms
	}
	return all
}

func noisyAR1(h shape) *draft {
	d := newDraft("noisy-ar1", "It is the simplest model of values that remember their past. Set error to the SD of a measurement.", h.rows)
	if math.Abs(h.mean) > h.sd/2 {
		d.Transforms = []string{"center"}
	}
	d.prior("sigma", logUniform, h.sd/30, h.sd*2)
	d.constant("error", h.sd*math.Sqrt(1-min(h.memory*h.memory, 0.999))/3)
	return d.observes("y", h.name)
}
