package summary

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/statistic"
)

// sortedDifferences returns the observed series' part in Wood's summaries.
func sortedDifferences(y []float64) ([]float64, error) {
	if floats.HasNaN(y) {
		return nil, errGaps
	}
	u := floats.SubTo(make([]float64, len(y)-1), y[1:], y[:len(y)-1])
	floats.AddConst(-stat.Mean(u, nil), u)
	slices.Sort(u)
	if distinct := slices.DeleteFunc(slices.Compact(slices.Clone(u)), func(d float64) bool { return d == 0 }); len(distinct) < 3 {
		return nil, errors.New("the series takes too few different steps for the cubic in Wood's summaries: choose the pooled summary")
	}
	return u, nil
}

// cubicRegression returns the matrix that takes values to their least-squares coefficients on u, u² and u³.
func cubicRegression(u []float64) (k.Matrix, error) {
	unit := floats.Norm(u, math.Inf(1))
	design := mat.NewDense(3, len(u), nil)
	design.Apply(func(i, t int, _ float64) float64 { return math.Pow(u[t]/unit, float64(i+1)) }, design)
	var gram, solved mat.Dense
	gram.Mul(design, design.T())
	if err := solved.Solve(&gram, design); err != nil {
		return k.Matrix{}, errors.New("one step of the series dwarfs the rest, so the cubic in Wood's summaries is undefined: mend it, or choose the pooled summary")
	}
	var values []float32
	for i := range 3 {
		for _, weight := range solved.RawRowView(i) {
			values = append(values, float32(weight/math.Pow(unit, float64(i+1))))
		}
	}
	return k.ByRows(values, len(u)), nil
}

// wood gives the 13 summaries of Wood (2010): the mean, the number of zeros, the
// autocovariances from lag 0, an autoregression's two coefficients, and the
// three of the sorted differences on the observed ones.
func wood(differences []float64, rows int) (Func, error) {
	if len(differences) != rows-1 {
		return nil, fmt.Errorf("these manual summaries were made for a series of %d rows, not %d", len(differences)+1, rows)
	}
	cubic, err := cubicRegression(differences)
	if err != nil {
		return nil, err
	}
	out, work, scratch := make([]k.Row, 13), make([]k.Row, rows), make([]k.Row, rows)
	return func(y []k.Row) []k.Row {
		statistic.Mean(&out[0], y)
		statistic.Count(&out[1], y, scratch, 0)
		statistic.Centre(work, y)
		statistic.Autocovariances(out[2:8], work)

		k.Log(work, y)
		k.Scale(work, work, 0.3, 0)
		k.Exp(work, work)
		statistic.Centre(work, work)
		autoregress(out[8:10], work, scratch)

		steps := work[:rows-1]
		k.Sub(steps, y[1:], y)
		statistic.Centre(steps, steps)
		statistic.Sort(steps, scratch)
		k.Mix(out[10:], cubic, nil, steps)
		return out
	}, nil
}

// autoregress sets dst to the least-squares coefficients of z[t+1] on z[t] and z[t]².
func autoregress(dst, z, scratch []k.Row) {
	now, squares := z[:len(z)-1], scratch[:len(z)-1]
	k.Mul(squares, now, now)
	var second, third, fourth, linear, quadratic k.Row
	k.Dot(&second, now, now)
	k.Dot(&third, now, squares)
	k.Dot(&fourth, squares, squares)
	k.Dot(&linear, now, z[1:])
	k.Dot(&quadratic, squares, z[1:])
	for l := range k.Lanes {
		a, b, c, p, q := float64(second[l]), float64(third[l]), float64(fourth[l]), float64(linear[l]), float64(quadratic[l])
		determinant := a*c - b*b
		dst[0][l], dst[1][l] = float32((c*p-b*q)/determinant), float32((a*q-b*p)/determinant)
	}
}
