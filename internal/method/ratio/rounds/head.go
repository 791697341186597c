package rounds

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/neural/local"
)

// A head is a trained network with the weights of its two scores. Their sum
// estimates the log ratio, and so the log-likelihood within the region. It is a plain value.
type head struct {
	Network          *local.Network
	Region           region
	Normal, Flexible float32
}

// candidates are θ made ready to be scored, in batches.
type candidates struct {
	count            int
	places, embedded []k.Row
	logDensities     []float64
	// offsets turn the normal head's log density into its log ratio.
	offsets []k.Row
}

// A scorer scores candidates for one goroutine.
type scorer struct {
	*head
	heads *local.Heads
}

func (h *head) newScorer() scorer { return scorer{h, h.Network.NewHeads()} }

func (s scorer) candidates(points [][]float64) candidates {
	c := candidates{count: len(points), offsets: make([]k.Row, k.Blocks(len(points)))}
	c.places, c.logDensities = s.Region.place(points)
	c.embedded = slices.Clone(s.heads.Embed(c.places))
	for j := range k.Flat(c.offsets) {
		k.Flat(c.offsets)[j] = float32(-s.Region.logVolume() - c.logDensities[j%len(points)])
	}
	return c
}

// both sets the two heads' scores of a batch of candidates, lane by lane, and returns the normal head's deviations.
func (s scorer) both(normal, flexible *k.Row, summary []k.Row, c candidates, batch int) []k.Row {
	s.heads.Flexible(flexible, summary, c.embedded[batch*s.heads.Embedded():])
	deviations := s.heads.Normal(normal, summary, c.places[batch*s.Network.Places:])
	k.Add(k.One(normal), k.One(normal), c.offsets[batch:])
	return deviations
}

// weigh sets dst to the weighted sum of the two heads' scores.
func (h *head) weigh(dst, normal, flexible []k.Row) {
	k.Scale(dst, normal, h.Normal, 0)
	k.AddScaled(dst, dst, flexible, h.Flexible)
}

// scores returns each candidate's score for the one series that is in all of a summary's lanes.
func (s scorer) scores(summary []k.Row, c candidates) []float64 {
	scores := make([]float64, 0, c.count+k.Lanes)
	var rows [2]k.Row
	for b := range c.offsets {
		s.both(&rows[0], &rows[1], summary, c, b)
		s.weigh(rows[:1], rows[:], rows[1:])
		for _, score := range rows[0] {
			scores = append(scores, float64(score))
		}
	}
	return scores[:c.count]
}

// A trial is a simulated series scored by both heads: at rival θ from the region, and then at its own in every lane of a last row.
type trial struct {
	normal, flexible []k.Row
	// point is its own θ, estimate the normal head's mean, and deviations are that head's.
	point                []float64
	estimate, deviations []float32
	// inputs are what the trunk saw.
	inputs []float64
}

// trials scores up to most of a table's series against the rivals, which must be whole batches.
func (s scorer) trials(t *table, most int, rivals candidates) (trials []trial) {
	runner, own, one := s.Network.NewRunner(), s.candidates(t.points), make([]k.Row, s.Network.Size())
	var normal, flexible [1]k.Row
	last := len(rivals.offsets)
	for b, batch := range t.Batches[:min(len(t.Batches), k.Blocks(most))] {
		summary := runner.Summarise(batch.Values)
		deviations := slices.Clone(s.both(&normal[0], &flexible[0], summary, own, b))
		for lane := range batch.Count {
			next := trial{normal: make([]k.Row, last+1), flexible: make([]k.Row, last+1), point: t.points[b*k.Lanes+lane], inputs: runner.Seen(lane)}
			for i := range one {
				k.Fill(one[i:i+1], summary[i][lane])
			}
			for i := range deviations {
				next.estimate, next.deviations = append(next.estimate, summary[i][lane]), append(next.deviations, deviations[i][lane])
			}
			for r := range last {
				s.both(&next.normal[r], &next.flexible[r], one, rivals, r)
			}
			k.Fill(next.normal[last:], normal[0][lane])
			k.Fill(next.flexible[last:], flexible[0][lane])
			trials = append(trials, next)
		}
	}
	return trials
}

// rivalWeights sets dst to each rival's likelihood over that of the trial's own θ, and returns their sum.
func (h *head) rivalWeights(dst []k.Row, t trial) float64 {
	const mostLogRatio = 40
	var rows [2]k.Row
	own, limit := rows[:1], rows[1:]
	h.weigh(own, t.normal[len(dst):], t.flexible[len(dst):])
	h.weigh(dst, t.normal, t.flexible)
	k.SubRow(dst, dst, &own[0])
	k.Fill(limit, mostLogRatio)
	for i := range dst {
		k.Min(dst[i:i+1], dst[i:], limit)
	}
	k.Exp(dst, dst)
	k.Mix(own, k.Matrix{Values: []float32{1}}, nil, dst)
	return float64(k.Total(&own[0]))
}

// calibrate gives the scores the weights under which series that the training
// has not seen best pick their own θ. Where that is too easy to tell, the normal
// head counts, whose width can be put right however narrow it is.
func (h *head) calibrate(other *table, rivalPoints [][]float64) {
	const mostTrials = 1024
	s := h.newScorer()
	rivals := s.candidates(rivalPoints)
	trials := s.trials(other, mostTrials, rivals)
	weights := make([]k.Row, len(rivals.offsets))
	try, least := *h, math.Inf(1)
	h.Normal, h.Flexible = 1, 0
	for _, strength := range []float32{1, 0.9, 0.75, 0.5} {
		for _, share := range []float32{0, 0.25, 0.5, 0.75, 1} {
			try.Normal, try.Flexible = strength*(1-share), strength*share
			loss := 0.002*float64(share) + 0.03*float64(1-strength)
			for _, t := range trials {
				loss += min(math.Log1p(try.rivalWeights(weights, t)), 15) / float64(len(trials))
			}
			if loss < least {
				least, h.Normal, h.Flexible = loss, try.Normal, try.Flexible
			}
		}
	}
	var squares []float64
	for _, t := range trials {
		for _, z := range t.deviations {
			squares = append(squares, min(float64(z*z), 16))
		}
	}
	if excess := floats.Sum(squares) / float64(len(squares)) * float64(h.Normal); h.Flexible == 0 && excess > 1 {
		h.Network.Widen(float32(math.Log(excess) / 2))
	}
}
