package verified

import (
	"errors"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
)

var line = &model.Model{Name: "line", Parameters: []model.Parameter{{Name: "a", Prior: model.Prior{Family: model.Uniform, A: -50, B: 50}}}}

// answerOf returns an answer whose posterior is a mixture of normals, each given by its mass, mean and SD.
func answerOf(t *testing.T, name string, parts ...[3]float64) *method.Answer {
	var nodes [][]float64
	for _, part := range parts {
		count := int(part[0] * 2000)
		for i := range count {
			nodes = append(nodes, []float64{distuv.Normal{Mu: part[1], Sigma: part[2]}.Quantile((float64(i) + 0.5) / float64(count))})
		}
	}
	p, err := posterior.New([]string{"a"}, nodes, make([]float64, len(nodes)))
	if err != nil {
		t.Fatal(err)
	}
	answer := method.Setup{Model: line}.NewAnswer(name)
	answer.Result.Posterior = *p
	return answer
}

func TestTheRuleOfVerification(t *testing.T) {
	one, two := [][3]float64{{1, 0, 1}}, [][3]float64{{0.5, -10, 1}, {0.5, 10, 1}}
	for _, c := range []struct {
		dire, exact [][3]float64
		status      analysis.Status
		reason      string
	}{
		{[][3]float64{{1, 0.18, 1.13}}, one, analysis.Confirmed, "within 0.2 SD"},
		{two, two, analysis.Confirmed, ""},
		{[][3]float64{{1, 0.22, 1}}, one, analysis.Corrected, "puts a 0.22 SD too high"},
		{[][3]float64{{1, -3, 1}}, one, analysis.Corrected, "fits imperfectly"},
		{[][3]float64{{1, 0, 0.83}}, one, analysis.Corrected, "0.83 times its SD"},
		{one, [][3]float64{{0.996, 0, 1}, {0.004, 45, 1}}, analysis.Corrected, "little mass far"},
		{[][3]float64{{1, 0, 10}}, two, analysis.Corrected, "modes"}, // the same mean and SD
	} {
		dire, exact := answerOf(t, analysis.LFIRE, c.dire...), answerOf(t, analysis.Exact, c.exact...)
		want, other := dire, exact
		if c.status == analysis.Corrected {
			want, other = exact, dire
		}
		got := judge(line, attempt{Answer: dire}, exact)
		v := got.Result.Verification
		if got != want || v.Status != c.status || !strings.Contains(v.Reason, c.reason) {
			t.Errorf("%v against %v: %s: %s", c.dire, c.exact, v.Status, v.Reason)
		}
		if v.Method != other.Result.Method || v.Parameters[0] != other.Result.Parameters[0] || len(v.Marginals) != 1 {
			t.Errorf("%v against %v: the other posterior is not kept", c.dire, c.exact)
		}
	}
}

func TestDIREsDoubtsStandOnlyWithoutAnExactPosterior(t *testing.T) {
	doubtful := func() attempt {
		a := attempt{Answer: answerOf(t, analysis.LFIRE, [3]float64{1, 0, 1})}
		a.Findings, a.Unresolved = []diagnose.Finding{{Code: "doubt"}}, true
		return a
	}
	if got := judge(line, doubtful(), answerOf(t, analysis.Exact, [3]float64{1, 0, 1})); len(got.Findings) > 0 || got.Unresolved {
		t.Errorf("confirmed, yet %+v", got.Findings)
	}
	got, err := alone(doubtful(), analysis.Unresolved, errors.New("the filter failed"))
	if err != nil || len(got.Findings) != 1 || !got.Unresolved || !strings.Contains(got.Result.Verification.Reason, "the filter failed") {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestWhereDIRECannotStartTheExactAnswerDoes(t *testing.T) {
	failed := attempt{err: errors.New("all simulations overflow")}
	if got := judge(line, failed, answerOf(t, analysis.Exact, [3]float64{1, 0, 1})).Result; got.Method != analysis.Exact || !strings.Contains(got.Verification.Reason, "overflow") {
		t.Errorf("%+v", got.Verification)
	}
	if _, err := alone(failed, analysis.Unresolved, errors.New("the filter failed")); err == nil || !strings.Contains(err.Error(), "overflow") || !strings.Contains(err.Error(), "filter") {
		t.Error("with neither:", err)
	}
}
