//go:build browser

package e2e

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/research/modelstudy"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
)

// TestThreeMinutesOfTraining measures, for docs/accuracy-models.md, the network
// that two workers train for ARCH as a model file. It judges nothing.
func TestThreeMinutesOfTraining(t *testing.T) {
	if os.Getenv("DIRE_TRAINING") == "" {
		t.Skip("set DIRE_TRAINING=1 to run this")
	}
	b := open(t, serve(t).url)
	b.fill("select#model", "own")
	b.fill("#model-file", modelstudy.File("arch"))
	b.read("#priors", "theta2")
	b.fill("#method", "lfire")
	b.fill("#workers", "2")
	b.upload(archSeries(t))
	start, before := time.Now(), b.processorSeconds()
	b.press("Infer")
	b.read("#status", "Training")
	for value[bool](b.user, "Boolean("+query("#status")+"?.textContent.includes('Training'))") {
		if time.Sleep(time.Second); time.Since(start) > 178*time.Second {
			b.unfold("#training")
			b.press("Stop and use what you have")
			break
		}
	}
	waited, processor := time.Since(start), b.processorSeconds()-before
	b.posterior()
	weights := readFile(t, b.download("Network"))
	trained, err := network.Read(weights)
	b.must(err)
	b.close()

	arch, err := model.Named("arch")
	b.must(err)
	session, err := pipeline.NewSession(pipeline.Environment{}, analysis.Settings{ModelFile: modelstudy.File("arch"), Network: weights, Grid: 20, Seed: 1})
	b.must(err)
	random, divergences := rand.New(rand.NewPCG(1, 2)), make([]float64, 500)
	for i := range divergences {
		observed, err := arch.Simulate(arch.Draw(random), arch.Rows, random.Uint64())
		b.must(err)
		run, err := session.Estimate(t.Context(), observed)
		b.must(err)
		var exact []float64
		for _, theta := range run.Result.Nodes {
			exact = append(exact, arch.LogLikelihood(theta, arch.ConstantValues(), observed.Values[0]))
		}
		total := floats.LogSumExp(exact)
		for j, score := range exact {
			divergences[i] += math.Exp(score-total) * (score - total - run.Result.LogWeights[j])
		}
	}
	mean, sd := stat.MeanStdDev(divergences, nil)
	fmt.Printf("%d steps in %.0f s (%.0f s of CPU): KL %.3f ± %.3f\n", trained.Training.Steps, waited.Seconds(), processor, mean, stat.StdErr(sd, 500))
}

func (b tab) processorSeconds() (seconds float64) {
	b.t.Helper()
	info, err := chromedp.CallBrowser(b.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	b.must(err)
	for _, process := range info.ProcessInfo {
		if process.Type == "renderer" {
			seconds += process.CPUTime
		}
	}
	return seconds
}
