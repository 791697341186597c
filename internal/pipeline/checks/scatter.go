package checks

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// The series is set among repeats simulations at each of at least leastDraws draws from the posterior.
	repeats, leastDraws = 32, 4
	// leastRepeats must succeed at a draw for it to count.
	leastRepeats = 10
)

// A scatter says how the series lies among simulations at single draws from the
// posterior. If model and posterior are right, it is one more such simulation,
// whatever is measured. That takes no likelihood.
type scatter struct {
	values, neighbours int
	// noiseless says that no two simulations at one draw differ.
	noiseless bool
	// distance is the logarithm of the mean squared score. Streaks is the
	// correlation of neighbouring scores, in all columns and then in each.
	distance measure
	streaks  []measure
	// bySeries has the scores of each column of each series, to say where a misfit lies.
	bySeries [][]memory
}

// A measure has a statistic at each draw, for the series and for a stranger: a
// simulation at another draw. Own has the standard scores of the draws' own simulations.
type measure struct {
	series, stranger standing
	own              []float64
}

// A standing is how far a statistic lies above the mean of each draw's own simulations, as it is and in their SDs.
type standing struct{ excess, score []float64 }

func (s *standing) add(value float64, own []float64) {
	// Among the others, the value gets a score that is bounded as theirs are.
	mean, sd := stat.PopMeanStdDev(append(slices.Clip(own), value), nil)
	s.excess, s.score = append(s.excess, value-stat.Mean(own, nil)), append(s.score, (value-mean)/max(sd, 1e-9))
}

func (m *measure) add(members []memory, of func(memory) float64) {
	var own []float64
	for _, member := range members[:repeats] {
		if member.count > 0 {
			own = append(own, of(member))
		}
	}
	if len(own) < leastRepeats || members[theSeries].count == 0 {
		return
	}
	if m.series.add(of(members[theSeries]), own); members[theStranger].count > 0 {
		m.stranger.add(of(members[theStranger]), own)
	}
	mean, sd := stat.PopMeanStdDev(own, nil)
	for _, value := range own {
		m.own = append(m.own, (value-mean)/max(sd, 1e-9))
	}
}

// beyond tells whether the series, at the median draw, exceeds the simulations
// by more than slight, and by more than all but the share alarms of them do.
// A negative slight asks the same of falling short.
func (m measure) beyond(slight, alarms float64) bool {
	if len(m.series.score) < leastDraws {
		return false
	}
	own := slices.Sorted(slices.Values(m.own))
	rank, least := int(alarms*float64(len(own))), math.Sqrt(-2*math.Log(alarms))-0.75 // about the normal's quantile
	if slight < 0 {
		return median(m.series.excess) < slight && median(m.series.score) < min(own[rank], -least)
	}
	return median(m.series.excess) > slight && median(m.series.score) > max(own[len(own)-1-rank], least)
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

func newScatter(observed []series.Series, columns int, simulated *checkOutput) *scatter {
	draws := len(simulated.Thetas) / repeats
	s := &scatter{streaks: make([]measure, 1+columns)}
	for range observed {
		s.bySeries = append(s.bySeries, make([]memory, columns))
	}
	r := ranker{observed: s.bySeries}
	for draw := range draws {
		members := r.score(observed, columns, simulated, draw, (draw+1)%draws)
		all := members[0]
		s.values, s.neighbours = max(s.values, int(all[theSeries].count)), max(s.neighbours, int(all[theSeries].pairs))
		s.distance.add(all, func(m memory) float64 { return math.Log(m.squares/m.count + 0.05) })
		for i := range s.streaks {
			s.streaks[i].add(members[i], memory.correlation)
		}
	}
	s.noiseless = s.values > 0 && !r.varied
	return s
}

// tooWide tells whether simulations at different draws differ by more than any
// true posterior allows. There, d parameters add about 2d/n to the squared
// distance between two series of n values.
func (s *scatter) tooWide(parameters int) bool {
	const clearly = 3 // SDs
	added := min(4*float64(parameters)/float64(max(s.values, 1)), 2)
	exceeds := func(m measure, limit float64) bool {
		return median(m.stranger.score) > clearly && median(m.stranger.excess) > limit
	}
	return exceeds(s.distance, math.Log1p(added+0.3)) || exceeds(s.streaks[0], added/(1+added)+slightStreak)
}

func (s *scatter) findings(c *checker) []diagnose.Finding {
	if c.plan.repeats == 0 {
		return []diagnose.Finding{overBudget(surprisesCheck)}
	}
	if len(s.distance.series.score) < leastDraws {
		return []diagnose.Finding{surprisesCheck.Skip("Too few simulations from the posterior succeeded to measure their noise.", "Mend the model where it overflows or hits a limit.")}
	}
	if s.neighbours < leastNeighbours {
		return []diagnose.Finding{s.distanceFinding(c)}
	}
	return []diagnose.Finding{s.streaksFinding(c), s.distanceFinding(c)}
}

// mostIn returns a sentence that names the series with the greatest share in a misfit, when there are several.
func (s *scatter) mostIn(c *checker, share func(columns []memory) float64) string {
	if len(c.all) == 1 {
		return ""
	}
	most := 0
	for i, columns := range s.bySeries {
		if share(columns) > share(s.bySeries[most]) {
			most = i
		}
	}
	return " That holds most for the values" + ofSeries(c.all, most) + "."
}

func (s *scatter) streaksFinding(c *checker) diagnose.Finding {
	// The median over the draws varies less than one draw does, so it may take a wider level.
	const alarms = 2 * residualAlarms
	finding, columns, worst := streaksCheck, s.streaks[1:], 0
	for column, m := range columns {
		if median(m.series.score) > median(columns[worst].series.score) {
			worst = column
		}
	}
	if finding.Passed = !s.streaks[0].beyond(slightStreak, alarms) && !columns[worst].beyond(slightStreak, alarms/float64(2*len(columns))); finding.Passed {
		finding.Found = "It stays on one side of the simulations no longer than they do themselves."
		return finding
	}
	finding.Found = fmt.Sprintf("The residuals run in streaks: neighbouring ones of %s have a correlation %.2f above that of the model's own simulations.",
		c.label(worst), median(columns[worst].series.excess))
	finding.Found += s.mostIn(c, func(columns []memory) float64 { return columns[worst].products })
	finding.Advice = streaksAdvice
	return finding
}

func (s *scatter) distanceFinding(c *checker) diagnose.Finding {
	const slight = 0.3
	finding, times := surprisesCheck, math.Exp(median(s.distance.series.excess)/2)
	switch {
	case s.distance.beyond(slight, residualAlarms):
		finding.Found = fmt.Sprintf("The series lies at least %.1f times as far from simulations at the posterior's draws as their noise allows.", times)
		finding.Found += s.mostIn(c, func(columns []memory) (excess float64) {
			for _, m := range columns {
				excess += m.squares - m.count
			}
			return excess
		})
	case s.distance.beyond(-slight, residualAlarms/2):
		finding.Found = fmt.Sprintf("The series lies only %.1f times as far from simulations at the posterior's draws as their noise would put it.", times)
	default:
		finding.Passed, finding.Found = true, "At single draws from the posterior, it lies about as far from the simulations as they do from one another."
		return finding
	}
	finding.Advice = "Either the model's noise does not suit the series, or DIRE's posterior is off. Look at the fit, and make the size of the noise a parameter if it is not."
	return finding
}
