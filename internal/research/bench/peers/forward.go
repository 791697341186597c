//go:build ignore

// Command forward prints timings, in seconds of processor time, of the pooled network on one batch of long series.
// It uses the public packages alone, so that it builds against the release too.
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"syscall"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pretrained"
)

const rows, calls = 2000, 20

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func seconds() float64 {
	var usage syscall.Rusage
	must(0, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

func main() {
	m, n := must(model.Named("arch")), must(network.Read(must(pretrained.Read("arch-pooled.network"))))
	batch, input, forward := m.NewBatch(rows), make([]model.Row, rows), n.NewForward(m, nil)
	must(0, batch.Run(1, 0, []float64{0.3, 0.7}))
	for repeat := range must(strconv.Atoi(os.Args[1])) + 1 {
		start := seconds()
		for range calls {
			copy(input, batch.Values)
			forward(input)
		}
		if repeat > 0 { // the first warms up
			fmt.Println((seconds() - start) / calls)
		}
	}
}
