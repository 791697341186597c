package lasso

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func numbers(t testing.TB, name string) (rows [][]float64) {
	text, err := os.ReadFile("testdata/" + name + ".csv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(string(text))[1:] {
		var row []float64
		for cell := range strings.SplitSeq(line, ",") {
			x, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, x)
		}
		rows = append(rows, row)
	}
	return rows
}

func referenceProblem(t testing.TB, name string) Problem {
	rows := numbers(t, name)
	p := Problem{Features: make([][]float32, len(rows[0])-2)}
	for _, row := range rows {
		p.Positive, p.Fold = append(p.Positive, row[0] == 1), append(p.Fold, int(row[1])-1)
		for j, x := range row[2:] {
			p.Features[j] = append(p.Features[j], float32(x))
		}
	}
	return p
}

func scores(p Problem, coefficients []float64) []float64 {
	out := make([]float64, len(p.Positive))
	for row := range out {
		out[row] = coefficients[0]
		for j, feature := range p.Features {
			out[row] += coefficients[j+1] * float64(feature[row])
		}
	}
	return out
}

func solve(t testing.TB, p Problem) *Path {
	t.Helper()
	path, err := CrossValidate(t.Context(), p)
	if err != nil || path.Unconverged > 0 {
		t.Fatal(err, path)
	}
	return path
}

func deviation(feature []float32) float64 {
	wide := make([]float64, len(feature))
	for i, x := range feature {
		wide[i] = float64(x)
	}
	return stat.PopStdDev(wide, nil)
}

func objective(p Problem, coefficients []float64, lambda float64) (total float64) {
	for row, score := range scores(p, coefficients) {
		if p.Positive[row] {
			score = -score
		}
		total += math.Log1p(math.Exp(score)) / float64(len(p.Positive))
	}
	for j, feature := range p.Features {
		total += lambda * math.Abs(coefficients[j+1]) * deviation(feature)
	}
	return total
}

func TestAgreesWithGlmnet(t *testing.T) {
	for _, name := range []string{"lasso-five", "lasso-nine"} {
		p, glmnet := referenceProblem(t, name), numbers(t, name+"-glmnet")
		path := solve(t, p)
		if math.Abs(float64(len(path.Lambda)-len(glmnet))) > 1 {
			t.Fatalf("%s: %d penalties, glmnet has %d", name, len(path.Lambda), len(glmnet))
		}
		var worstScore, worstDeviance, worstObjective float64
		for i, want := range glmnet[:min(len(glmnet), len(path.Lambda))] {
			if math.Abs(path.Lambda[i]/want[0]-1) > 1e-5 {
				t.Fatalf("%s: λ %d is %v, want %v", name, i, path.Lambda[i], want[0])
			}
			theirs := scores(p, want[3:])
			for row, score := range scores(p, path.Coefficients[i]) {
				worstScore = max(worstScore, math.Abs(score-theirs[row])/(1+math.Abs(theirs[row])))
			}
			worstDeviance = max(worstDeviance, math.Abs(path.Deviance[i]-want[1]))
			worstObjective = max(worstObjective, objective(p, path.Coefficients[i], want[0])-objective(p, want[3:], want[0]))
		}
		t.Logf("%s: scores %.2g, cross-validation %.2g, objective %.2g", name, worstScore, worstDeviance, worstObjective)
		if !(worstScore < 0.01 && worstDeviance < 1e-3 && worstObjective < 1e-7) {
			t.Errorf("%s is too far from glmnet", name)
		}
	}
}

func randomProblem(rows, features int, distance float32) Problem {
	random := rand.New(rand.NewPCG(uint64(rows), uint64(features)))
	p := Problem{Features: make([][]float32, features)}
	for row := range rows {
		p.Positive = append(p.Positive, row%3 == 0)
		shared := float32(random.NormFloat64())
		for j := range p.Features {
			x := shared + float32(random.NormFloat64())
			if row%3 == 0 && j < 3 {
				x += distance
			}
			p.Features[j] = append(p.Features[j], x)
		}
	}
	return p
}

func TestWideFitsMeetTheOptimalityConditions(t *testing.T) {
	p := randomProblem(200, 600, 1.5)
	path := solve(t, p)
	if chosen := path.Chosen(); chosen[1] <= 0 || chosen[2] <= 0 || chosen[3] <= 0 {
		t.Errorf("missed a feature that matters: %v", chosen[:4])
	}
	for i := 0; i < len(path.Lambda); i += 9 {
		fitted := scores(p, path.Coefficients[i])
		for j, feature := range p.Features {
			slope := 0.0
			for row, score := range fitted {
				residual := -1 / (1 + math.Exp(-score))
				if p.Positive[row] {
					residual++
				}
				slope += residual * float64(feature[row]) / 200
			}
			pull, b := slope/deviation(feature)/path.Lambda[i], path.Coefficients[i][j+1]
			if math.Abs(pull) > 1.01 || b != 0 && math.Abs(pull-math.Copysign(1, b)) > 0.01 {
				t.Fatalf("λ %d, feature %d: coefficient %v with pull %v", i, j, b, pull)
			}
		}
	}
}

func TestStaysFiniteOnDegenerateProblems(t *testing.T) {
	separable := randomProblem(300, 4, 100)
	separable.Features[2] = separable.Features[1]
	separable.Features[3] = make([]float32, 300)
	lonely := randomProblem(300, 2, 0)
	lonely.Features[0] = make([]float32, 300)
	lonely.Features[0][7] = 1e30
	constant := Problem{Features: separable.Features[3:], Positive: separable.Positive}
	for want, p := range map[Status]Problem{Separated: separable, Flat: lonely, Uninformative: constant} {
		path := solve(t, p)
		if path.Status != want {
			t.Errorf("ended as %s, want %s", path.Status, want)
		}
		for row, score := range scores(p, path.Chosen()) {
			if math.IsNaN(score) || math.IsInf(score, 0) || want == Separated && score > 0 != p.Positive[row] {
				t.Fatalf("%s: row %d scores %v", want, row, score)
			}
		}
	}
}

// heavyTailed tells ARCH series with a unit root from any others, by their
// autocovariances and the products of those: nearly collinear on most rows, and huge on a few.
func heavyTailed() Problem {
	const lags = 5
	random, p := rand.New(rand.NewPCG(8, 1)), Problem{Features: make([][]float32, lags*(2*lags+3))}
	for row := range 2000 {
		persistence, volatility := -1.0, 1.0
		if p.Positive = append(p.Positive, row%2 == 0); row%2 == 1 {
			persistence, volatility = 2*random.Float64()-1, random.Float64()
		}
		x, shock := make([]float64, 101), 0.0
		for t := 1; t < len(x); t++ {
			shock = random.NormFloat64() * math.Sqrt(0.2+volatility*shock*shock)
			x[t] = persistence*x[t-1] + shock
		}
		var features []float64
		for lag := 1; lag <= lags; lag++ {
			covariance := stat.Covariance(x[lag:], x[:len(x)-lag], nil)
			features = append(features, covariance, covariance/stat.Variance(x, nil))
		}
		for i := range 2 * lags {
			for j := range i + 1 {
				features = append(features, features[i]*features[j])
			}
		}
		for j, value := range features {
			p.Features[j] = append(p.Features[j], float32(value))
		}
	}
	return p
}

func TestConvergesAmongFarOutliers(t *testing.T) {
	p := heavyTailed()
	path := solve(t, p)
	for i := 1; i < len(path.Lambda); i++ {
		now, before := objective(p, path.Coefficients[i], path.Lambda[i]), objective(p, path.Coefficients[i-1], path.Lambda[i])
		if !(now <= before+1e-6) {
			t.Fatalf("λ %d: the objective is %v, and %v with the last λ's fit", i, now, before)
		}
	}
}

func TestRefusesWhatItCannotFit(t *testing.T) {
	broken := randomProblem(50, 2, 1)
	broken.Features[1][4] = float32(math.NaN())
	for want, p := range map[string]Problem{"not finite": broken, "one class": {Positive: make([]bool, 30)}} {
		if _, err := CrossValidate(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func ExampleCrossValidate() {
	problem := Problem{Features: make([][]float32, 1)}
	for row := range 100 {
		problem.Features[0] = append(problem.Features[0], float32(row))
		problem.Positive = append(problem.Positive, row >= 50)
	}
	path, _ := CrossValidate(context.Background(), problem)
	fit := path.Chosen()
	fmt.Printf("the classes meet at %.1f\n", -fit[0]/fit[1])
	// Output: the classes meet at 49.5
}

func BenchmarkCrossValidate(b *testing.B) {
	for _, name := range []string{"lasso-five", "lasso-nine"} {
		p := referenceProblem(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solve(b, p)
			}
		})
	}
}
