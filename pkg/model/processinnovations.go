package model

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// innovations is the process of a series whose next value is a prediction plus a
// normal shock. Its state is the value, the shock, and the shock before that.
type innovations struct {
	// firstSD is that of the unseen shock before the first row.
	firstSD float32
	predict func(mean, sd, theta, state []Row)

	theta       []Row
	mean, sd, z [1]Row
	work        int
}

func (p *innovations) Variables() []string  { return []string{"x", "e"} }
func (p *innovations) StateSize() int       { return 3 }
func (p *innovations) Work() int            { return p.work }
func (p *innovations) SetTheta(theta []Row) { p.theta = append(p.theta[:0], theta...) }

func (p *innovations) Advance(state []Row, row int, observed []float64, random Random, logWeight *Row) {
	x, shock, weight := state[:1], state[1:2], k.One(logWeight)
	mean, sd, z := p.mean[:], p.sd[:], p.z[:]
	if row == 0 {
		clear(state)
		random.Normal(shock)
		k.Scale(shock, shock, p.firstSD, 0)
	}
	p.work += 20
	p.predict(mean, sd, p.theta, state)
	state[2] = shock[0]
	if math.IsNaN(observed[0]) {
		random.Normal(z)
		k.Mul(shock, z, sd)
		k.Add(x, mean, shock)
		clear(weight)
		return
	}
	k.Fill(x, float32(observed[0]))
	k.Sub(shock, x, mean)
	k.Div(z, shock, sd)
	k.Mul(z, z, z)
	k.Log(weight, sd)
	k.AddScaled(weight, weight, z, 0.5)
	k.Scale(weight, weight, -1, float32(-math.Log(2*math.Pi)/2))
}

func (p *innovations) Draw(state []Row, _ int, _ Random, values []Row) { values[0] = state[0] }
