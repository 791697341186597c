//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/dire-go/dire/internal/research/bench/workload"
)

// timings are in seconds.
type timings []float64

func (t timings) median() float64 {
	if len(t) == 0 {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(t))[len(t)/2]
}

func (t timings) times(factor float64) (scaled timings) {
	for _, seconds := range t {
		scaled = append(scaled, factor*seconds)
	}
	return scaled
}

func (t timings) String() string {
	text := fmt.Sprintf("%.3g s", t.median())
	if t.median() < 0.9995 {
		text = fmt.Sprintf("%.3g ms", 1000*t.median())
	}
	if len(t) > 1 {
		text += fmt.Sprintf(" ± %.0f%%", 50*(slices.Max(t)-slices.Min(t))/t.median())
	}
	return text
}

// ratio says how many times as fast the second is.
func ratio(first, second timings) string {
	return fmt.Sprintf("**%.3g×**", first.median()/second.median())
}

// processorTime is this process's so far. Unlike the clock's, it leaves out the turns of other programs.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for this process
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// pinned works on one processor. Those of a virtual machine can differ in speed.
func (b *bench) pinned(work func()) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if b.err == nil {
		b.fail(onOneProcessor(work))
	}
}

func (b *bench) native(name, input string) (t timings) {
	b.pinned(func() { t = b.inProcess(name, input, processorTime) })
	return t
}

func (b *bench) inProcess(name, input string, clock workload.Clock) timings {
	times, err := workload.Time(name, input, clock)
	b.fail(err)
	return times
}

// output runs a command to its end, and returns what it printed and its processor time.
func (b *bench) output(command *exec.Cmd) (printed []byte, seconds float64) {
	if b.err != nil {
		return nil, 0
	}
	var log bytes.Buffer
	command.Stderr = &log
	printed, err := command.Output()
	if err != nil {
		b.fail(fmt.Errorf("%s: %w\n%s", command, err, &log))
		return nil, 0
	}
	return printed, (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
}

// peerSettings give a program one thread. They also keep glibc from handing large blocks
// back to the system after every call, which has the next call fault them in again.
var peerSettings = []string{"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "MALLOC_TRIM_THRESHOLD_=1000000000", "MALLOC_MMAP_THRESHOLD_=33554432"}

// peer runs another program on one processor, and returns what it printed.
func (b *bench) peer(settings []string, program string, arguments ...string) (printed []byte) {
	b.pinned(func() {
		command := exec.Command(program, arguments...)
		command.Env = slices.Concat(os.Environ(), peerSettings, settings)
		printed, _ = b.output(command)
	})
	return printed
}

// selfTimed is peer for a program that prints its own timings.
func (b *bench) selfTimed(settings []string, program string, arguments ...string) (t timings) {
	for field := range strings.FieldsSeq(string(b.peer(settings, program, append(arguments, strconv.Itoa(workload.Repeats))...))) {
		seconds, err := strconv.ParseFloat(field, 64)
		b.fail(err)
		t = append(t, seconds)
	}
	return t
}
