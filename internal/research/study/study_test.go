package study

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pretrained"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tiny(t *testing.T) Options {
	return Options{
		Environment: pipeline.Environment{Executor: job.Local{}, Pretrained: pretrained.Read},
		Scale:       Tiny, Seed: 1, Folder: t.TempDir(), Output: io.Discard,
	}
}

func named(name string) Study {
	return registry[slices.IndexFunc(registry, func(s Study) bool { return s.Name == name })]
}

func TestEveryStudyRunsAtTinyScale(t *testing.T) {
	options := tiny(t)
	for _, s := range All() {
		t.Run(s.Name, func(t *testing.T) {
			if err := s.Run(t.Context(), options); err != nil {
				t.Fatal(err)
			}
			kinds := map[string]int{}
			for _, path := range must(filepath.Glob(filepath.Join(options.Folder, s.Name, "*"))) {
				data := must(os.ReadFile(path))
				kinds[filepath.Ext(path)]++
				switch filepath.Ext(path) {
				case ".csv":
					if rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll(); err != nil || len(rows) < 2 {
						t.Errorf("%s has %d rows: %v", path, len(rows), err)
					}
				case ".svg":
					if err := xml.Unmarshal(data, new(struct{})); err != nil {
						t.Errorf("%s: %v", path, err)
					}
				}
			}
			if kinds[".csv"] == 0 || kinds[".md"] == 0 {
				t.Errorf("the files are %v, want a table as CSV and Markdown", kinds)
			}
		})
	}
}

// counting counts the jobs that it runs, and ends the run after a limit.
type counting struct{ jobs, limit int }

var errEnded = errors.New("ended")

func (c *counting) Run(ctx context.Context, jobs []job.Job, done func(int, job.Output) error) error {
	return job.Local{Workers: 1}.Run(ctx, jobs, func(index int, output job.Output) error {
		if c.jobs++; c.jobs == c.limit {
			return errEnded
		}
		return done(index, output)
	})
}

func TestAnEndedStudyResumes(t *testing.T) {
	run := func(options Options, limit int) (table string, jobs int, err error) {
		executor, printed := &counting{limit: limit}, new(strings.Builder)
		options.Environment.Executor, options.Output = executor, printed
		err = named("ricker-synthetic").Run(t.Context(), options)
		return printed.String(), executor.jobs, err
	}
	want, all, err := run(tiny(t), 0)
	if err != nil {
		t.Fatal(err)
	}
	options := tiny(t)
	if _, _, err := run(options, all-10); !errors.Is(err, errEnded) {
		t.Fatalf("got %v, want the run to end early", err)
	}
	if got, jobs, err := run(options, 0); err != nil || got != want || jobs == 0 || jobs > all/4 {
		t.Errorf("resuming took %d of %d jobs and gave %v\n%s\nwant\n%s", jobs, all, err, got, want)
	}

	options.Seed++
	if got, jobs, _ := run(options, 0); got == want || jobs < all {
		t.Errorf("another seed took only %d of %d jobs", jobs, all)
	}
}

// A kill gives no chance to save, so what is on disk in the middle of a run must serve.
func TestScoresAreOnDiskDuringARun(t *testing.T) {
	usual := saveEvery
	saveEvery = 0
	t.Cleanup(func() { saveEvery = usual })
	running, killed := t.TempDir(), t.TempDir()
	run := func(folder string) (scores []float64, computed int) {
		l := &lab{Options: tiny(t)}
		l.Environment.Store = disk.Store(folder)
		tasks := must(l.draw(must(model.Named("arch")), 5))
		scores = must(solve(t.Context(), l, "test", method{Settings: l.onGrid("arch", "manual")}, tasks, func(_ *pipeline.Session, one task) (float64, error) {
			if computed++; computed == 4 && folder == running {
				return one.Theta[0], os.CopyFS(killed, os.DirFS(running))
			}
			return one.Theta[0], nil
		}))
		return scores, computed
	}
	want, _ := run(running)
	if got, computed := run(killed); computed != 2 || !slices.Equal(got, want) {
		t.Errorf("after a kill in task 4 of 5, %d were computed, giving %v for %v", computed, got, want)
	}
	for _, path := range must(filepath.Glob(filepath.Join(killed, "*.json"))) {
		if err := os.Truncate(path, 40); err != nil {
			t.Fatal(err)
		}
	}
	if got, computed := run(killed); computed != 5 || !slices.Equal(got, want) {
		t.Errorf("from a damaged file, %d were computed, giving %v for %v", computed, got, want)
	}
}

func TestScoresOutliveTheTrainingOfTheirNetwork(t *testing.T) {
	l, computed := &lab{Options: tiny(t)}, 0
	l.Environment.Store = disk.Store(t.TempDir())
	how := method{Settings: l.fromGallery("noisy-ar1")}
	tasks := must(l.draw(must(pipeline.Open(how.Settings)), 1))
	for range 2 {
		must(solve(t.Context(), l, "test", how, tasks, func(s *pipeline.Session, one task) (int, error) {
			computed++
			_, err := s.Estimate(t.Context(), one.Series)
			return computed, err
		}))
	}
	if computed != 1 {
		t.Errorf("the score was computed %d times", computed)
	}
}

func TestScoresOfFormat1Open(t *testing.T) {
	file := readScores[answer](must(os.ReadFile("testdata/scores-1.json")))
	if a := file.Scores["025d9b98f34357cbfc5b57ee"]; len(a.Mean) != 3 || a.Acceptance == 0 || a.EffectiveSize == 0 {
		t.Errorf("got %+v", file)
	}
}

func TestScoresOfTheFirstReleaseAreFound(t *testing.T) {
	options, executor := tiny(t), new(counting)
	options.Environment.Executor = executor
	if err := os.CopyFS(filepath.Join(options.Folder, "saved"), os.DirFS("testdata/saved-0.1.0")); err != nil {
		t.Fatal(err)
	}
	if err := named("ricker-synthetic").Run(t.Context(), options); err != nil || executor.jobs > 0 {
		t.Errorf("got %v after %d jobs, want no job", err, executor.jobs)
	}
}

func TestDivergenceOfTwoGaussians(t *testing.T) {
	m := &model.Model{LogLikelihood: func(theta, _, _ []float64) float64 { return -theta[0] * theta[0] / 2 }}
	var nodes [][]float64
	var logWeights []float64
	for _, x := range floats.Span(make([]float64, 400), -20, 20) {
		nodes, logWeights = append(nodes, []float64{x}), append(logWeights, -(x-1)*(x-1)/8)
	}
	got := divergence(m, task{Series: series.Series{Values: [][]float64{nil}}}, must(posterior.New([]string{"x"}, nodes, logWeights)))
	if want := math.Log(2) + (1+1)/8. - 0.5; math.Abs(got-want) > 1e-9 {
		t.Errorf("KL(N(0, 1) ‖ N(1, 2²)) is %v, want %v", got, want)
	}
}

func TestBootstrapOfAMeanMatchesItsStandardError(t *testing.T) {
	random, values := kernel.Rand(1), make([]float64, 500)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	lower, upper := bootstrap(values, mean, 1)
	se := stat.StdErr(stat.StdDev(values, nil), 500)
	if math.Abs(lower-mean(values)+1.96*se) > 0.5*se || math.Abs(upper-mean(values)-1.96*se) > 0.5*se {
		t.Errorf("got %.3f to %.3f for %.3f ± %.3f", lower, upper, mean(values), se)
	}
}

func TestDeltaIsNegativeWhenDireNetIsCloser(t *testing.T) {
	l, printed := &lab{tiny(t), t.TempDir()}, new(strings.Builder)
	l.Output = printed
	o := outcome{truths: [][]float64{{2}, {-4}}, ours: [][]float64{{2.2}, {-3.6}}, theirs: [][]float64{{1}, {-6}}}
	if err := (comparison{tasks: 2, published: []string{""}}).report(l, []string{"x"}, o); err != nil {
		t.Fatal(err)
	}
	if want := "| x | 0.100 | 0.500 | -0.400 |"; !strings.Contains(printed.String(), want) {
		t.Errorf("got\n%s\nwant %s", printed, want)
	}
}
