package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/series"
)

// Together is [Mismatch] for series that share a posterior. It asks whether the
// model produces such a set of series, and whether one of them stands apart.
// Simulated[s].Features[i] describes series s at the posterior's draw i, and is
// empty where that simulation failed.
//
// Each feature is standardised for each series by its own simulations. The mean
// and the greatest over the series are then set against those of the simulated
// sets, which allows for any number of series.
func Together(observed []Observation, simulated []Simulations) (mismatch, odd Finding) {
	mismatch = Finding{Code: CodeMismatch, Question: "Does the model produce series like these?"}
	odd = Finding{Code: CodeOddSeries, Question: "Does each series fit with the others?"}
	members := make([]member, len(observed))
	for s, o := range observed {
		members[s] = member{Observation: o, profiler: NewProfiler(o.Gaps(), o.Counts), simulated: simulated[s].Features}
		members[s].features = members[s].profiler.Features(o.Series.Values)
	}
	var all []across
	for index := range members[0].features {
		if a := standardise(members, index); len(a.sets) >= LeastSimulations {
			all = append(all, a)
		}
	}
	if len(all) == 0 {
		return mismatch.withoutSimulations(), odd.Skip("There are no simulations to compare the series with.", "")
	}
	return commonMisfit(mismatch, members, all), oddMembers(odd, members, all)
}

// A member is one of several series, with its features and its simulations'.
type member struct {
	Observation
	profiler  *Profiler
	features  []float64
	simulated [][]float64
}

// An across is one feature over all the series.
type across struct {
	index int
	// scores has the observed standard score of each series, or 0 where it has none.
	scores   []float64
	observed pooled
	sets     []pooled
}

// A pooled sums up the standard scores of one set of series.
type pooled struct{ count, sum, sizes, greatest float64 }

func (p *pooled) add(score float64) {
	const most = 3 // one series must not pass for a misfit of all
	held := min(max(score, -most), most)
	p.count, p.sum, p.sizes, p.greatest = p.count+1, p.sum+held, p.sizes+math.Abs(held), max(p.greatest, math.Abs(score))
}

func standardise(members []member, index int) across {
	kind := index % featureCount
	a := across{index: index, scores: make([]float64, len(members)), sets: make([]pooled, len(members[0].simulated))}
	for s, m := range members {
		if !measurable(kind, len(m.profiler.present[index/featureCount])) {
			continue
		}
		sorted := []float64{m.features[index]}
		for _, features := range m.simulated {
			if len(features) > 0 {
				sorted = append(sorted, features[index])
			}
		}
		if slices.Sort(sorted); len(sorted) <= LeastSimulations {
			continue
		}
		mapped, leastSD := features[kind].scale.mapping(sorted, m.profiler.resolution), 0.1
		if features[kind].scale == inUnits {
			leastSD = 0.3
		}
		centre, sd := mapped(quantile(sorted, 0.5)), max((mapped(quantile(sorted, 0.9))-mapped(quantile(sorted, 0.1)))/2.56, leastSD)
		score := func(v float64) float64 {
			z := (mapped(v) - centre) / sd
			if math.IsNaN(z) {
				return math.MaxFloat32
			} else if isOutlier(kind) || kind == periodicity {
				return max(z, 0)
			}
			return z
		}
		a.scores[s] = score(m.features[index])
		a.observed.add(a.scores[s])
		for i, features := range m.simulated {
			if len(features) > 0 {
				a.sets[i].add(score(features[index]))
			}
		}
	}
	a.sets = slices.DeleteFunc(a.sets, func(p pooled) bool { return p.count == 0 })
	return a
}

func (a across) simulatedValues(of func(pooled) float64) []float64 {
	values := make([]float64, len(a.sets))
	for i, set := range a.sets {
		values[i] = of(set)
	}
	return values
}

const randomEffects = "If the series truly differ, give each a random effect, which is a state variable that starts with a draw, or infer them one by one."

func commonMisfit(finding Finding, members []member, all []across) Finding {
	// A difference of fewer SDs than this is no misfit, however many series show it.
	const slight = 0.25
	mean := func(p pooled) float64 { return p.sum / p.count }
	size := func(p pooled) float64 { return p.sizes / p.count }
	worst := math.Log(mismatchAlarms / float64(3*len(all)))
	finding.Passed, finding.Found = true, "In level, spread and course over time they are like the model's simulations."
	for _, a := range all {
		aspect, subject := features[a.index%featureCount].aspect, members[0].subject(a.index)
		lead := "The series differ from the model's simulations in their " + aspect + ". "
		if c := compare(mean(a.observed), a.simulatedValues(mean), standard, 0); c.logChance < worst && math.Abs(c.observed-(c.least+c.most)/2) > slight {
			side := "higher"
			if c.observed < c.least {
				side = "lower"
			}
			worst, finding.Passed = c.logChance, false
			finding.Found = fmt.Sprintf("%s%s is %s, over all series, than in each of %d sets simulated from the posterior.", lead, subject, side, len(a.sets))
			finding.Advice = "Check the columns and the units. " + randomEffects + " Else change the model or choose another."
		}
		if c := compare(size(a.observed), a.simulatedValues(size), standard, 0).onlyHigh(); c.logChance < worst && c.observed-(c.least+c.most)/2 > slight && finding.Passed {
			worst, finding.Passed = c.logChance, false
			finding.Found = fmt.Sprintf("%s%s varies more from series to series than in each of %d sets simulated from the posterior.", lead, subject, len(a.sets))
			finding.Advice = randomEffects
		}
	}
	return finding
}

func oddMembers(finding Finding, members []member, all []across) Finding {
	type suspect struct {
		series, index int
		logChance     float64
	}
	threshold := math.Log(mismatchAlarms / float64(len(all)))
	var suspects []suspect
	for _, a := range all {
		greatest := a.simulatedValues(func(p pooled) float64 { return p.greatest })
		most := slices.Max(greatest)
		for s, score := range a.scores {
			if math.Abs(score) <= most {
				continue
			}
			if c := compare(math.Abs(score), greatest, standard, 0); c.logChance < threshold {
				suspects = append(suspects, suspect{s, a.index, c.logChance})
			}
		}
	}
	if finding.Passed = len(suspects) == 0; finding.Passed {
		finding.Found = "No series stands apart by more than the model allows."
		return finding
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(a.logChance, b.logChance) })
	var whole []series.Series
	for _, m := range members {
		whole = append(whole, m.Series)
	}
	names, seen := series.Names(whole), map[int]bool{}
	var named []string
	for _, s := range suspects {
		if !seen[s.series] {
			seen[s.series], named = true, append(named, "“"+names[s.series]+"”")
		}
	}
	const mostNamed = 5
	if len(named) > mostNamed {
		named = append(named[:mostNamed], wording.Counted(len(named)-mostNamed, "other"))
	}
	first, m := suspects[0], members[suspects[0].series]
	var simulated []float64
	for _, features := range m.simulated {
		if len(features) > 0 {
			simulated = append(simulated, features[first.index])
		}
	}
	_, detail := oddity{compare(m.features[first.index], simulated, standard, 0), first.index, "posterior", len(simulated)}.describe(m.Observation, m.profiler, m.features)
	finding.Found = fmt.Sprintf("Not every series fits the others: look at %s. For %s, %s%s",
		wording.Listed(named), named[0], strings.ToLower(detail[:1]), detail[1:])
	finding.Advice = "Check that series for errors, and infer again without it to see how much it moves the answer. If it truly differs, give the model a random effect or an input for that."
	return finding
}
