//go:build js

// Command browser offers the benchmark's work to the web worker that runs it.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/dire-go/dire/internal/research/bench/workload"
)

func main() {
	asked := make(chan [2]string)
	js.Global().Set("onmessage", js.FuncOf(func(_ js.Value, args []js.Value) any {
		data := args[0].Get("data")
		go func() { asked <- [2]string{data.Index(0).String(), data.Index(1).String()} }()
		return nil
	}))
	js.Global().Call("postMessage", "ready")
	for work := range asked {
		times, err := workload.Time(work[0], work[1], workload.WallClock)
		reply, _ := json.Marshal(times)
		if err != nil {
			reply, _ = json.Marshal(err.Error())
		}
		js.Global().Call("postMessage", string(reply))
	}
}
