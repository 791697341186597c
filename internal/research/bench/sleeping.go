//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/dire-go/dire/pkg/analysis"
)

const (
	sleepingModel = "name: sleeping\nparameters:\n  rho: uniform(-1, 1)\n  sigma: uniform(0.1, 2)\nexample: {rho: 0.7, sigma: 0.8}\ncolumns: [y]\nrows: 30\n"
	// A series takes nap, and an inference sleepingBudget of them.
	nap            = 10 * time.Millisecond
	sleepingBudget = 30_000
	manyWorkers    = 16
)

// simulateSlowly is the outside simulator of sleepingModel, an autoregression.
func simulateSlowly(in io.Reader, out io.Writer, nap time.Duration) error {
	lines, answers := bufio.NewScanner(in), bufio.NewWriter(out)
	for lines.Scan() { // the header
		runs := 0
		for ; lines.Scan() && lines.Text() != ""; runs++ {
			var seed uint64
			var rows int
			var rho, sigma, x float64
			if _, err := fmt.Sscanf(lines.Text(), "%d,%d,%g,%g", &seed, &rows, &rho, &sigma); err != nil {
				return err
			}
			random := rand.New(rand.NewPCG(seed, 0))
			for range rows {
				x = rho*x + sigma*random.NormFloat64()
				fmt.Fprintf(answers, "%.5g ", x)
			}
			fmt.Fprintln(answers)
		}
		time.Sleep(time.Duration(runs) * nap)
		if err := answers.Flush(); err != nil {
			return err
		}
	}
	return lines.Err()
}

// sleepingSimulator times whole inferences, training included, by the clock.
func (b *bench) sleepingSimulator() {
	simulator, file := fmt.Sprintf("%sbench -sleep %v", current, nap), b.write("sleeping.yaml", sleepingModel)
	call := []string{"infer", "--json", "--method", analysis.LFIRE, "--budget", strconv.Itoa(sleepingBudget), "--model", file, "--simulator", simulator,
		b.simulate("--model", file, "--simulator", simulator)}
	var one timings
	var want string
	measure := func(workers string, flags ...string) {
		began := time.Now()
		result, busy := b.output(dire(current, b.emptyCache(), append(flags, call...)...))
		took := timings{time.Since(began).Seconds()}
		if one == nil {
			one, want = took, string(result)
		} else if string(result) != want {
			b.fail(fmt.Errorf("%s gave another result than one worker", workers))
		}
		b.print("workers for a simulator that sleeps | by the clock | ratio | the command's processor time", "%s | %v | %s | %v", workers, took, ratio(one, took), timings{busy})
	}
	many := "--workers=" + strconv.Itoa(manyWorkers)
	measure("1", "--workers=1")
	measure(strconv.Itoa(manyWorkers), many)

	url, stopServer := b.background("Workers can join at ", "serve", "--addr", "127.0.0.1:0", "--nats-listen", "127.0.0.1:0", "--workers", "0", "--data", b.emptyCache())
	defer stopServer()
	_, stopWorker := b.background("joined the queue", "worker", "--nats", url, many, "--simulator", simulator)
	defer stopWorker()
	measure(fmt.Sprint(manyWorkers, " through NATS"), "--nats="+url)
}

// background starts the current build, waits for it to print a greeting, and returns the rest of that line.
func (b *bench) background(greeting string, arguments ...string) (rest string, stop func()) {
	command := dire(current, b.emptyCache(), arguments...)
	printed, err := command.StdoutPipe()
	if b.fail(err); b.err == nil {
		command.Stderr = command.Stdout
		b.fail(command.Start())
	}
	if b.err != nil {
		return "", func() {}
	}
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if _, rest, found := strings.Cut(lines.Text(), greeting); found {
			return rest, func() { interrupt(command) }
		}
	}
	b.fail(fmt.Errorf("%s ended without saying %q", command, greeting))
	return "", func() { interrupt(command) }
}

func interrupt(command *exec.Cmd) {
	_ = command.Process.Signal(os.Interrupt) // it may have ended
	_ = command.Wait()
}
