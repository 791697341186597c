package kernel

import "math"

const (
	// smallMean is where Poisson changes from inversion to rejection.
	smallMean = 24
	// Beyond hugeMean a count is past float32's integers, and the rejection's test would cancel.
	hugeMean     = 1e9
	poissonTerms = 52
	// Rounded terms may sum to a little under 1, so the far tail is cut off.
	poissonMass = 1 - 2e-6
)

// Poisson fills dst with Poisson draws: NaN where a mean is negative or not finite.
// dst and means must not overlap.
func (r *Random) Poisson(dst, means *Row) {
	p := &r.rejection
	uniform, zeroChance := p.scratch[:1], p.scratch[1:]
	r.Uniform(uniform)
	Scale(zeroChance, One(means), -1, 0)
	Exp(zeroChance, zeroChance)
	invertPoisson(dst, means, &zeroChance[0], &uniform[0])

	var others, n uint
	for l, mean := range means {
		p.lanes[others%Lanes] = uint8(l)
		others += oneIf(math.Float32bits(mean) >= math.Float32bits(smallMean))
	}
	for _, l := range p.lanes[:others] {
		switch mean, u := float64(means[l%Lanes]), float64(uniform[0][l%Lanes]); {
		case mean >= smallMean && mean <= hugeMean:
			t := &p.trials[l%Lanes]
			t.mean, t.u, t.b = mean, u, 0.931+2.53*math.Sqrt(mean)
			p.lanes[n%Lanes], n = l, n+1
		case mean > hugeMean && mean <= math.MaxFloat32:
			dst[l] = float32(mean + math.Sqrt(2*mean)*math.Erfinv(2*u-1))
		case mean != 0:
			dst[l] = notANumber
		}
	}
	if n > 0 {
		Log(p.scratch[1:], One(means))
	}
	for open := p.lanes[:n]; len(open) > 0; {
		open = p.test(p.propose(r, dst, open))
		for _, l := range open {
			p.trials[l%Lanes].u = float64(r.uniform(int(l)))
		}
	}
}

// A rejection is Hörmann's transformed rejection with squeeze, for the lanes with
// a large mean. Each stage runs over a list of lanes and shortens it without
// branching: one lane at a time, most of the time goes to mispredicted branches.
type rejection struct {
	trials          [Lanes]trial
	lanes, doubtful [Lanes]uint8
	// scratch holds the heights under the hat, and the means' logarithms.
	scratch [2]Row
}

// A trial turns the uniform draws u and v into the candidate k. b is the hat's width.
type trial struct{ mean, b, u, v, edge, k, height float64 }

// propose writes a candidate for each open lane to dst, and returns the lanes
// that the squeeze does not accept.
func (p *rejection) propose(r *Random, dst *Row, open []uint8) []uint8 {
	var n uint
	for _, l := range open {
		t := &p.trials[l%Lanes]
		u, v := t.u-0.5, float64(r.uniform(int(l)))
		a, edge := 0.02483*t.b-0.059, 0.5-math.Abs(u)
		t.v, t.edge, t.k = v, edge, math.Floor((2*a/edge+t.b)*u+t.mean+0.43)
		dst[l%Lanes], p.doubtful[n%Lanes] = float32(t.k), l
		n += 1 - oneIf(edge >= 0.07)&oneIf((0.9277-v)*(t.b-2) >= 3.6224)
	}
	return p.doubtful[:n]
}

// test returns the lanes whose candidates are rejected.
func (p *rejection) test(open []uint8) []uint8 {
	logHeight, logMean := &p.scratch[0], &p.scratch[1]
	for _, l := range open {
		t := &p.trials[l%Lanes]
		t.height = t.v * (1.1239 + 1.1328/(t.b-3.4)) / ((0.02483*t.b-0.059)/(t.edge*t.edge) + t.b)
		logHeight[l%Lanes] = float32(t.height)
	}
	Log(One(logHeight), One(logHeight))
	var n uint
	for _, l := range open {
		t := &p.trials[l%Lanes]
		factorial, power := logFactorial(math.Abs(t.k)), t.k*float64(logMean[l%Lanes])
		room := power - t.mean - factorial - float64(logHeight[l%Lanes])
		if math.Abs(room) < 1e-6*(power+100) { // too close for float32's logarithms
			room = t.k*math.Log(t.mean) - t.mean - factorial - math.Log(t.height)
		}
		p.lanes[n%Lanes] = l
		n += oneIf(room < 0) | oneIf(t.k < 0) | oneIf(t.edge < 0.013)&oneIf(t.v > t.edge)
	}
	return p.lanes[:n]
}

func oneIf(condition bool) uint {
	if condition {
		return 1
	}
	return 0
}

var logFactorials = func() (table [1024]float64) {
	for k := range table {
		table[k], _ = math.Lgamma(float64(k + 1))
	}
	return table
}()

func logFactorial(k float64) float64 {
	if k < float64(len(logFactorials)) {
		return logFactorials[int(k)]
	}
	value, _ := math.Lgamma(k + 1)
	return value
}

// reciprocals[k] is 1/(k+1).
var reciprocals = func() (table [poissonTerms]float32) {
	for k := range table {
		table[k] = 1 / float32(k+1)
	}
	return table
}()
