package workload

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/pkg/model"
)

// A scalar simulator is what one would write in plain Go, a series at a time.
type scalar func(random *rand.Rand, theta, x []float64)

var scalars = map[string]scalar{"arch": plainARCH, "ma2": plainMA2, "lotka-volterra": plainLotkaVolterra, "ricker": plainRicker, "lorenz": plainLorenz}

func simulateScalar(name string) (func() error, error) {
	m, err := model.Named(name)
	if err != nil {
		return nil, err
	}
	random, theta, x := rand.New(rand.NewPCG(1, 2)), m.Example(), make([]float64, m.Rows*len(m.Columns))
	return func() error {
		for range seriesCount {
			scalars[name](random, theta, x)
		}
		return nil
	}, nil
}

func plainARCH(random *rand.Rand, theta, x []float64) {
	shock, last := random.NormFloat64(), 0.0
	for t := range x {
		shock = random.NormFloat64() * math.Sqrt(0.2+theta[1]*shock*shock)
		last = theta[0]*last + shock
		x[t] = last
	}
}

func plainMA2(random *rand.Rand, theta, x []float64) {
	last, before := random.NormFloat64(), 0.0
	for t := range x {
		shock := random.NormFloat64()
		x[t], last, before = shock+theta[0]*last+theta[1]*before, shock, last
	}
}

func plainLotkaVolterra(random *rand.Rand, theta, x []float64) {
	prey, predators, now := 50.0, 100.0, 0.0
	for row := 0; row < len(x)/2; {
		birth, meal := theta[0]*prey, theta[1]*prey*predators
		total := birth + meal + theta[2]*predators
		for now += random.ExpFloat64() / total; row < len(x)/2 && now > 0.1*float64(row+1); row++ {
			x[2*row], x[2*row+1] = prey, predators
		}
		switch pick := random.Float64() * total; {
		case pick < birth:
			prey++
		case pick < birth+meal:
			prey, predators = prey-1, predators+1
		default:
			predators--
		}
	}
}

func plainRicker(random *rand.Rand, theta, x []float64) {
	logSize, size := 0.0, 1.0
	for t := range x {
		logSize += theta[0] - size + theta[1]*random.NormFloat64()
		size = math.Exp(logSize)
		x[t] = distuv.Poisson{Lambda: theta[2] * size, Src: random}.Rand()
	}
}

func plainLorenz(random *rand.Rand, theta, x []float64) {
	const sites, step = 40, 0.025
	var state, noise, sum [sites]float64
	var ring [sites + 3]float64
	for i := range state {
		state[i] = float64(i % 7)
	}
	for row := 0; row < len(x); row += sites {
		for i := range noise {
			noise[i] = 0.4*noise[i] + math.Sqrt(1-0.4*0.4)*random.NormFloat64()
		}
		sum = state
		copy(ring[2:], state[:])
		for _, stage := range [4][2]float64{{1. / 6, 0.5}, {1. / 3, 0.5}, {1. / 3, 1}, {1. / 6, 0}} {
			ring[0], ring[1], ring[sites+2] = ring[sites], ring[sites+1], ring[2]
			at := ring
			for i := range sites {
				slope := at[i+1]*(at[i+3]-at[i]) - (1+theta[1])*at[i+2] + 10 - theta[0] + noise[i]
				sum[i], ring[i+2] = sum[i]+stage[0]*step*slope, state[i]+stage[1]*step*slope
			}
		}
		state = sum
		copy(x[row:], state[:])
	}
}
