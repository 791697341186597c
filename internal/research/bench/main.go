//go:build unix

// Command bench times DIRE beside its peers and beside its last release, natively and in
// Chromium, and then what a user waits for. Run it with `make bench`; its arguments name the rows to run.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

// The Makefile fills these folders.
const (
	peers    = "internal/research/bench/peers"
	current  = "bin/bench/current/"
	released = "bin/bench/released/"
)

// A row is a measurement that can be run alone. Some print several lines.
type row struct {
	name    string
	measure func(*bench)
}

var rows = []row{
	samplerRow("published/volatility", "JAGS"), samplerRow("published/great-tits", "JAGS"),
	samplerRow("published/lynx-hare", "Stan"), samplerRow("studies/theophylline", "JAGS"),
	{"own-model", (*bench).ownModel}, {"pooled", (*bench).pooledForward}, {"built-in", (*bench).builtIn},
	{"sleeping", (*bench).sleepingSimulator},
	{"lasso", (*bench).lasso}, {"networks", (*bench).networks}, {"simulators", (*bench).simulators}, {"model-files", (*bench).modelFiles},
	{"two-workers", (*bench).twoWorkers}, {"matrix", (*bench).matrixKernel}, {"waits", (*bench).waits},
}

func main() {
	b := new(bench)
	flag.StringVar(&b.python, "python", "python3", "a Python that has PyTorch")
	wait := flag.Int("wait", -1, "measure only this line of the waits")
	sleep := flag.Duration("sleep", 0, "be a simulator that sleeps for this long for each series")
	flag.Parse()
	var err error
	switch {
	case *wait >= 0:
		err = waits()[*wait].print()
	case *sleep > 0:
		err = simulateSlowly(os.Stdin, os.Stdout, *sleep)
	default:
		err = b.run(flag.Args())
	}
	if err != nil {
		log.Fatal(err)
	}
}

// A bench keeps its first error, after which it measures nothing.
type bench struct {
	python string
	// scratch is a folder for inputs and caches.
	scratch string
	browser *browser
	heading string
	err     error
}

func (b *bench) run(names []string) (err error) {
	var known []string
	for _, r := range rows {
		known = append(known, r.name)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return !slices.Contains(known, name) }); i >= 0 {
		return fmt.Errorf("there is no row %q: choose among %s", names[i], strings.Join(known, " "))
	}
	if b.scratch, err = os.MkdirTemp("", "dire-bench-"); err != nil {
		return err
	}
	for _, r := range rows {
		if b.err == nil && (len(names) == 0 || slices.Contains(names, r.name)) {
			r.measure(b)
		}
	}
	if b.browser != nil {
		b.browser.close()
	}
	return errors.Join(b.err, os.RemoveAll(b.scratch))
}

func (b *bench) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// print adds a line to a table, after the table's heading if it is the first. Bars separate the cells.
func (b *bench) print(heading, format string, values ...any) {
	if b.err != nil {
		return
	}
	if heading != b.heading {
		b.heading = heading
		fmt.Printf("\n| %s |\n|%s\n", heading, strings.Repeat(" --- |", strings.Count(heading, "|")+1))
	}
	fmt.Printf("| "+format+" |\n", values...)
}
