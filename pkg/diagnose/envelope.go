package diagnose

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// An Envelope holds the whole ECDF of uniform ranks with high probability.
type Envelope struct {
	At    []float64 `json:"at"`
	Lower []float64 `json:"lower"`
	Upper []float64 `json:"upper"`
}

// newEnvelope returns the band that the ECDF of uniform ranks leaves, anywhere,
// with the probability alarms. As in Säilynoja, Bürkner and Vehtari (2022), it
// is made of binomial intervals whose common level is found by simulation.
func newEnvelope(tasks int, alarms float64) Envelope {
	const steps, trials = 50, 4000
	var e Envelope
	var tails [steps + 1][]float64
	for step := range tails {
		e.At = append(e.At, float64(step)/steps)
		tails[step] = binomialTails(tasks, e.At[step])
	}
	random := rand.New(rand.NewPCG(1, 1))
	least := make([]float64, trials)
	for trial := range least {
		var counts [steps]int
		for range tasks {
			counts[random.IntN(steps)]++
		}
		least[trial] = 1
		total := 0
		for step, count := range counts {
			total += count
			least[trial] = min(least[trial], tails[step+1][total])
		}
	}
	slices.Sort(least)
	for _, t := range tails {
		lower, upper := likelyShares(t, least[int(alarms*trials)])
		e.Lower, e.Upper = append(e.Lower, lower), append(e.Upper, upper)
	}
	return e
}

func (e Envelope) holds(ecdf []float64) bool {
	for i, share := range ecdf {
		if share < e.Lower[i] || share > e.Upper[i] {
			return false
		}
	}
	return true
}

// binomialTails returns, for each count from 0 to n, the lesser of the
// probabilities of at most and of at least that count.
func binomialTails(n int, p float64) []float64 {
	tails := make([]float64, n+1)
	if p == 0 || p == 1 {
		tails[int(p)*n] = 1
		return tails
	}
	below := 0.0
	for k := range tails {
		mass := distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
		tails[k] = min(below+mass, 1-below)
		below += mass
	}
	return tails
}

// likelyShares returns the least and the greatest count whose tail is at least
// level, as shares of the whole.
func likelyShares(tails []float64, level float64) (lower, upper float64) {
	first, last := 0, len(tails)-1
	for first < last && tails[first] < level {
		first++
	}
	for last > first && tails[last] < level {
		last--
	}
	n := float64(len(tails) - 1)
	return float64(first) / n, float64(last) / n
}
