//go:build unix

package external

import (
	"context"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func twoColumns() *model.Model {
	return must(modelfile.Parse("parameters: {a: 'uniform(0, 1)'}\nconstants: {c: 7}\ncolumns: [x, y]\nrows: 2"))
}

// answering is a shell program that runs a command for each run.
func answering(command string) string {
	return `while IFS=, read -r seed rows a c; do case "$seed" in ""|seed) ;; *) ` + command + `;; esac; done`
}

func attach(t *testing.T, m *model.Model, command string) *model.Model {
	attached, stop, err := Attach(t.Context(), m, command, DefaultLimit)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	return attached
}

func TestTheExamplesHaveTheRightMoments(t *testing.T) {
	const folder, rho, sigma, noise = "../../../examples/simulator/", 0.6, 0.8, 0.3
	for program, script := range map[string]string{"python3": "simulator.py", "Rscript": "simulator.R"} {
		t.Run(program, func(t *testing.T) {
			if _, err := exec.LookPath(program); err != nil {
				t.Skip(err)
			}
			m := attach(t, must(modelfile.Parse(string(must(os.ReadFile(folder+"ar1.yaml"))))), program+" "+folder+script)
			b := must(m.With(nil, map[string]float64{"error": noise})).NewBatch(1000)
			if err := b.Run(1, 0, []float64{rho, sigma}); err != nil {
				t.Fatal(err)
			}
			var squares, products float64
			for l := range model.Lanes {
				y := b.Column(l, 0)
				for i := 1; i < len(y); i++ {
					squares, products = squares+y[i]*y[i]/(999*model.Lanes), products+y[i]*y[i-1]/(999*model.Lanes)
				}
			}
			if hidden := sigma * sigma / (1 - rho*rho); math.Abs(squares-hidden-noise*noise) > 0.035 || math.Abs(products-rho*hidden) > 0.035 {
				t.Errorf("variance %v, covariance %v", squares, products)
			}
		})
	}
}

func TestAnswersReachTheirLanesFromManyGoroutines(t *testing.T) {
	m := attach(t, twoColumns(), answering(`case $a in 0.25) echo fail;; 0.125) echo NA 1 2 3;; 0.375) echo 1e99 Inf NaN 0;; *) echo "$a, $c $rows,-1";; esac`))
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			b := m.NewBatch(2)
			for range 3 {
				err := b.Run(1, 0, []float64{0.5}, []float64{0.25}, []float64{0.125}, []float64{0.375}, []float64{0.75})
				if err != nil || !slices.Equal(b.Failed[:5], []bool{false, true, true, true, false}) ||
					!slices.Equal(b.Column(0, 0), []float64{0.5, 7}) || !slices.Equal(b.Column(4, 0), []float64{0.75, 7}) || !slices.Equal(b.Column(4, 1), []float64{2, -1}) {
					t.Errorf("error %v, failed %v, lane 4 %v %v", err, b.Failed[:5], b.Column(4, 0), b.Column(4, 1))
				}
			}
		})
	}
	group.Wait()
}

func TestBrokenProgramsAreExplained(t *testing.T) {
	for command, want := range map[string]string{
		" ":                                    "command is empty",
		"no-such-program-anywhere":             "not found",
		`printf 'bad \033[1mnews' >&2; exit 3`: "(exit status 3) before it had answered: it must keep serving batches until its input closes\nIts last messages:\nbad [1mnews",
		answering("echo 1 2 3"):                "wrote 3 values on a line, not 4: write a run's 2 rows of x, then of y",
		answering("echo '[1] 1 2 3 4'"):        `"[1]" is no number`,
		answering("echo fail"):                 "failed all of 64 runs",
		answering("n=$((n+1)); echo $n 2 3 4"): "seed its random numbers",
		"yes 1 2 3 4":                          "more than 64 lines",
		"yes 1 | tr -d '\n'":                   "far too long",
	} {
		if _, _, err := Attach(t.Context(), twoColumns(), command, DefaultLimit); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", command, err, want)
		}
	}
	if _, _, err := Attach(t.Context(), must(model.Named("arch")), "cat", DefaultLimit); err == nil || !strings.Contains(err.Error(), "simulator of its own") {
		t.Errorf("got %v", err)
	}
}

func TestASilentProgramIsStopped(t *testing.T) {
	if _, _, err := Attach(t.Context(), twoColumns(), "sleep 600", 50*time.Millisecond); err == nil || !strings.Contains(err.Error(), "did not answer a batch within 50ms") {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, _, err := Attach(ctx, twoColumns(), "sleep 600", time.Hour); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestStoppingLetsTheProgramFinishAndEndsItsChildren(t *testing.T) {
	folder := t.TempDir()
	m, stop, err := Attach(t.Context(), twoColumns(), "cd '"+folder+"'; sleep 600 2>&- & echo $! >child; "+answering("echo 1 2 3 4")+"; touch finished", DefaultLimit)
	if err != nil {
		t.Fatal(err)
	}
	stop()
	if _, err := os.Stat(filepath.Join(folder, "finished")); err != nil {
		t.Error(err)
	}
	if _, err := m.Simulate([]float64{0.5}, 2, 1); err == nil || !strings.Contains(err.Error(), "shut down") {
		t.Errorf("got %v", err)
	}
	child := must(strconv.Atoi(strings.TrimSpace(string(must(os.ReadFile(filepath.Join(folder, "child")))))))
	for tries := 0; ; tries++ {
		status, err := os.ReadFile("/proc/" + strconv.Itoa(child) + "/stat")
		if err != nil || strings.Contains(string(status), ") Z") {
			break
		}
		if tries == 500 {
			t.Fatalf("the child lives on: %s", status)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func TestSourceFollowsTheProgram(t *testing.T) {
	script := filepath.Join(t.TempDir(), "simulator.sh")
	source := func(remark string) [2]string {
		if err := os.WriteFile(script, []byte(answering("echo $a 2 3 4")+" # "+remark), 0o600); err != nil {
			t.Fatal(err)
		}
		m := attach(t, twoColumns(), "sh "+script)
		return [2]string{m.Source, m.Identity()}
	}
	if first, edited, again := source("one"), source("two"), source("one"); first[0] == edited[0] || first[1] == edited[1] || first != again {
		t.Errorf("sources %q, %q, %q", first, edited, again)
	}
}

func TestRequestsOfBothVersions(t *testing.T) {
	for text, want := range map[string]string{
		"": "seed,rows,a\n",
		"time: day\ninputs: [rain]\ngiven: 1\nsample: {day: [0.5, 2459000.25], rain: [3, 4], 'x, y': 9}": "protocol 2\nt,rain,\"x, y\"\n0.5,3,9\n2.45900025e+06,4,NaN\n\nseed,rows,a\n",
	} {
		m := must(modelfile.Parse("parameters: {a: uniform(0, 1)}\ncolumns: ['x, y']\n" + text))
		if got := string(exchange{m, nil, m.NewBatch(2)}.request()); !strings.HasPrefix(got, want) || !strings.HasSuffix(got, ",2,0\n\n") {
			t.Errorf("got %q", got)
		}
	}
}

func TestTheExamplesFollowTimesAndInputs(t *testing.T) {
	const folder = "../../../examples/simulator/"
	like := series.Series{
		Values: [][]float64{make([]float64, 4)}, Times: &series.Times{Values: []float64{0, 1, 1, 4}},
		Inputs: []series.Input{{Name: "dose", Values: []float64{8, 0, 4, 0}}},
	}
	for program, script := range map[string]string{"python3": "dosing.py", "Rscript": "dosing.R"} {
		t.Run(program, func(t *testing.T) {
			if _, err := exec.LookPath(program); err != nil {
				t.Skip(err)
			}
			m := attach(t, must(modelfile.Parse(string(must(os.ReadFile(folder+"dosing.yaml"))))), program+" "+folder+script)
			got := must(m.SimulateLike([]float64{math.Ln2, 1e-6}, like, 1)).Values[0]
			if !slices.EqualFunc(got, []float64{0, 4, 4, 1}, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
				t.Errorf("got %v", got)
			}
		})
	}
}

// No copy of this program answers a batch at 0.5 until sixteen have one.
func TestSixteenBatchesRunInSixteenProcessesAtOnce(t *testing.T) {
	meet := `if [ $a = 0.5 ] && [ ! -e $$ ]; then : >$$; until set -- *; [ $# -ge 16 ]; do sleep 0.05; done; fi; echo 1 2 3 4`
	m := attach(t, twoColumns(), "cd '"+t.TempDir()+"'; "+answering(meet))
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			if _, err := m.Simulate([]float64{0.5}, 2, 1); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestWindowsRunsNoCommandButOurs(t *testing.T) {
	if got := strings.Join(shellWords("windows", `"my python" a.py`), " "); got != `cmd /D /S /C ""my python" a.py"` {
		t.Errorf("got %s", got)
	}
}
